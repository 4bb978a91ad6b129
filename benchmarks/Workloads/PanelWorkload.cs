using MathNet.Numerics.Distributions;

namespace Influence.Benchmarks.Workloads;

/// <summary>
/// Row diagnostics with workers and firms absorbed and clustered errors, beside the same regression without them, with
/// other errors, as a Poisson model, and again with ten times the rows and workers.
/// </summary>
internal sealed class PanelWorkload : IWorkload
{
    private const int Firms = 1000;
    private const int Years = 10;
    private const string Predictors = "x1 + x2 + x3 + x4 + x5";
    private const string Slopes = $"y ~ {Predictors}";

    public string Name => "panel";

    public async IAsyncEnumerable<Figure> MeasureAsync(Bench bench)
    {
        string place = Path.Combine(bench.Folder, "panel");
        string[] folders = ["--store", Path.Combine(place, "store"), "--out", place];
        string[] absorbed = [$"{Slopes} | worker + firm", "--cluster-by", "firm"];
        Task<(double Seconds, double Megabytes)> RunAsync(string data, string[] model) =>
            Bench.WeighAsync(place, [bench.Influence, "diagnose", data, "--formula", .. model, .. folders]);

        string million = Simulate(bench, workers: 100_000);
        var plain = await RunAsync(million, [Slopes]);
        var small = await RunAsync(million, absorbed);
        yield return new("seconds", small.Seconds);
        yield return new("peak megabytes", small.Megabytes);
        yield return new("time without effects over with", plain.Seconds / small.Seconds, 0.4);
        yield return new("memory without effects over with", plain.Megabytes / small.Megabytes, 0.4);

        var counts = await RunAsync(
            million,
            [$"floor(exp(y / 8)) ~ {Predictors} | worker + firm", .. absorbed[1..], "--family", "poisson"]
        );
        yield return new("time of least squares over Poisson", small.Seconds / counts.Seconds, 0.1);
        foreach (string errors in (string[])["cr2", "cr3"])
            yield return new(
                $"time with cr1 over {errors}",
                small.Seconds / (await RunAsync(million, [.. absorbed, "--errors", errors])).Seconds
            );

        var large = await RunAsync(Simulate(bench, workers: 1_000_000), absorbed);
        yield return new("times as long with ten times the rows", large.Seconds / small.Seconds);
        yield return new("times the memory with ten times the rows", large.Megabytes / small.Megabytes);
    }

    /// <summary>Each worker changes firm in one year out of five, and the predictors correlate with skill.</summary>
    private static string Simulate(Bench bench, int workers)
    {
        string path = Path.Combine(bench.Folder, "panel.csv");
        var random = new Random(1);
        double Noise() => Normal.Sample(random, 0, 1);
        double[] pay = [.. Enumerable.Range(0, Firms).Select(_ => Noise())];
        using var file = new StreamWriter(path);
        file.WriteLine("y,x1,x2,x3,x4,x5,worker,firm");
        for (int worker = 0; worker < workers; worker++)
        {
            var (skill, firm) = (Noise(), random.Next(Firms));
            for (int year = 0; year < Years; year++)
            {
                firm = random.Next(5) == 0 ? random.Next(Firms) : firm;
                double[] x = [.. Enumerable.Range(0, 5).Select(_ => Noise() + (skill / 2))];
                double y = x.Sum() + skill + pay[firm] + (2 * Noise());
                file.WriteLine($"{string.Join(',', x.Prepend(y).Select(value => $"{value:F5}"))},{worker},{firm}");
            }
        }

        return path;
    }
}
