using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Influence.Contracts.Results;
using Influence.Reports.Csv;
using Influence.Reports.Text;

namespace Influence.Grains.Jobs;

/// <summary>
/// What is true of every whole file in a report of release 1.0 or 1.1, which has no checksums. It finds a file that is
/// cut short or overwritten, but not a changed digit.
/// </summary>
internal static class ReportShape
{
    private const int BufferBytes = 64 << 10;

    // A disk that loses a write gives whole sectors of zeros. A few may be the user's own text.
    private const int SectorBytes = 512;

    /// <summary><paramref name="result"/> is the report's own, unless that cannot be read.</summary>
    public static bool IsWhole(string file, Stream content, JobResult? result) =>
        Path.GetExtension(file) switch
        {
            ".json" => IsJson(content),
            ".html" => EndsWith(content, "</html>\n"u8) && IsText(ReadAll(content)),
            ".parquet" => EndsWith(content, "PAR1"u8),
            ".csv" => EndsWith(content, "\n"u8) && CountLines(content) > LeastRecords(file, result),
            _ => EndsWith(content, "\n"u8) && IsSummaryOf(ReadAll(content), result),
        };

    private static long LeastRecords(string file, JobResult? result) =>
        (file, result) switch
        {
            (CasesFile.Name, { Fit: { } fit }) => fit.N,
            ("groups.csv", { Groups: { } groups }) => groups.By.Count,
            ("cells.csv", { TwoWay: { } table }) => (long)table.Rows.Levels.Count * table.Columns.Levels.Count,
            ("models.csv", { Sweep: { } sweep })
                when !result.Warnings.Any(warning => warning.Contains(file, StringComparison.Ordinal)) => (long)
                sweep.ModelCount,
            _ => 0,
        };

    private static bool IsSummaryOf(byte[] summary, JobResult? result) =>
        IsText(summary)
        && (result?.Findings ?? []).All(finding =>
            summary.AsSpan().IndexOf(Encoding.UTF8.GetBytes(TerminalText.Clean(finding))) >= 0
        );

    private static bool IsText(byte[] content) =>
        Utf8.IsValid(content) && content.AsSpan().IndexOf(new byte[SectorBytes]) < 0;

    private static bool IsJson(Stream content)
    {
        try
        {
            JsonDocument.Parse(content).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static bool EndsWith(Stream content, ReadOnlySpan<byte> ending)
    {
        Span<byte> last = stackalloc byte[(int)Math.Min(ending.Length, content.Length)];
        content.Seek(-last.Length, SeekOrigin.End);
        content.ReadExactly(last);
        content.Position = 0;
        return last.SequenceEqual(ending);
    }

    private static long CountLines(Stream content)
    {
        var (buffer, lines) = (new byte[BufferBytes], 0L);
        while (content.Read(buffer) is > 0 and var read)
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
        return lines;
    }

    private static byte[] ReadAll(Stream content)
    {
        var bytes = new byte[content.Length];
        content.ReadExactly(bytes);
        return bytes;
    }
}
