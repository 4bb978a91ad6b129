using System.Buffers;
using System.Globalization;
using System.Text;

namespace Influence.Reports.Csv;

/// <summary>Builds lines of CSV as UTF-8. Numbers round-trip, undefined is empty, and text cannot become a spreadsheet formula.</summary>
internal sealed class CsvWriter
{
    private const int LongestNumber = 32;

    // Semicolons and tabs are quoted too, since spreadsheets in some locales split on them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly ArrayBufferWriter<byte> buffer = new();
    private bool lineStarted;

    public int Length => buffer.WrittenCount;

    public void Number(double value)
    {
        Separate();
        if (double.IsFinite(value))
        {
            _ = (value + 0.0).TryFormat(buffer.GetSpan(LongestNumber), out int written, default, CultureInfo.InvariantCulture);
            buffer.Advance(written);
        }
        else if (!double.IsNaN(value))
        {
            buffer.Write(value > 0 ? "Inf"u8 : "-Inf"u8);
        }
    }

    public void Text(string text)
    {
        Separate();
        if (text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            text = "'" + text;
        if (text.AsSpan().ContainsAny(NeedQuotes))
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        Encoding.UTF8.GetBytes(text, buffer);
    }

    public void EndLine()
    {
        buffer.Write("\n"u8);
        lineStarted = false;
    }

    public void Line(IEnumerable<string> cells)
    {
        foreach (string cell in cells)
            Text(cell);
        EndLine();
    }

    /// <summary>Moves what has been built to the stream.</summary>
    public void Flush(Stream stream)
    {
        stream.Write(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
    }

    private void Separate()
    {
        if (lineStarted)
            buffer.Write(","u8);
        lineStarted = true;
    }
}
