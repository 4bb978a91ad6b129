using System.Diagnostics;
using System.Globalization;
using Influence.Data;
using Influence.Data.Tables;

namespace Influence.Benchmarks.Workloads;

/// <summary>
/// Reading alone, at two sizes a factor of ten apart, and beside data.table's <c>fread</c> on one thread.
/// </summary>
internal sealed class ReadingWorkload : IWorkload
{
    private const int Columns = 20;
    private const string Fread =
        """cat(system.time(data.table::fread(commandArgs(TRUE)[1], nThread = 1))[["elapsed"]])""";

    public string Name => "reading";

    public async IAsyncEnumerable<Figure> MeasureAsync(Bench bench)
    {
        string smallFile = bench.Simulate(100_000, Columns - 1),
            largeFile = bench.Simulate(1_000_000, Columns - 1);
        var large = Measure(largeFile);
        var small = Measure(smallFile);
        double fread = double.Parse(
            (await bench.RAsync("library(data.table)\n" + Fread, largeFile)).Output,
            CultureInfo.InvariantCulture
        );
        yield return new("seconds for 100,000 rows", small.Seconds);
        yield return new("seconds for 1,000,000 rows", large.Seconds);
        yield return new("MB allocated for 100,000 rows", small.Bytes / 1e6);
        yield return new("MB allocated for 1,000,000 rows", large.Bytes / 1e6);
        yield return new("rows a second, the larger file over the smaller", 10 * small.Seconds / large.Seconds, 0.7);
        yield return new(
            "the table's size over the memory allocated",
            1e6 * Columns * sizeof(double) / large.Bytes,
            0.9
        );
        yield return new("times fread", fread / large.Seconds);
    }

    /// <summary>The median of three readings.</summary>
    private static (double Seconds, long Bytes) Measure(string path) =>
        Enumerable
            .Range(0, 3)
            .Select(run =>
            {
                GC.Collect();
                long allocated = GC.GetAllocatedBytesForCurrentThread();
                var watch = Stopwatch.StartNew();
                _ = TableReader.Read(() => File.OpenRead(path), new ReadOptions(), CancellationToken.None);
                return (watch.Elapsed.TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - allocated);
            })
            .Order()
            .ElementAt(1);
}
