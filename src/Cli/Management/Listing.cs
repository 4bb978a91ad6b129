using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Influence.Cli.Running;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Reports.Text;

namespace Influence.Cli.Management;

/// <summary>What the management commands print: aligned columns, or JSON with <c>--json</c>.</summary>
internal static class Listing
{
    private static readonly JsonSerializerOptions Json = StatusJson.Configure(new());

    public static void Print<T>(ParseResult parsed, T value, IEnumerable<string?[]> rows)
    {
        if (parsed.GetValue(JobOutput.Json))
        {
            Console.WriteLine(JsonSerializer.Serialize(value, Json));
            return;
        }

        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, cell => TerminalText.Clean(cell ?? "")))];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        foreach (string[] row in cells)
            Console.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    public static string? Time(DateTimeOffset? time) => time?.UtcDateTime.ToString("u", CultureInfo.InvariantCulture);

    public static string State(JobState state) => state.ToString().ToLowerInvariant();
}
