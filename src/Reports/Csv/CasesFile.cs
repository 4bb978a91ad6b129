using Influence.Data.Models;
using Influence.Reports.Documents;

namespace Influence.Reports.Csv;

/// <summary>Writes a row of the design's values, and returns its flags.</summary>
internal delegate string CaseValues(int row, Span<double> values);

/// <summary>cases.csv: a line for every record of the file, streamed.</summary>
internal static class CasesFile
{
    public const string Name = "cases.csv";

    private const int FlushBytes = 1 << 20;

    /// <summary>Writes the file; the <c>flags</c> column comes after the first <paramref name="beforeFlags"/> of the named ones.</summary>
    public static void Write(Report report, ModelData model, IReadOnlyList<string> names, int beforeFlags, CaseValues fill) => report.WriteFile(Name, stream =>
    {
        var csv = new CsvWriter();
        csv.Line(["row", "label", "status", .. names.Take(beforeFlags), "flags", .. names.Skip(beforeFlags)]);
        var values = new double[names.Count];
        for (int record = 0, row = 0; record < model.Statuses.Length; record++)
        {
            Array.Fill(values, double.NaN);
            string flags = model.Statuses[record] == RowStatus.Used ? fill(row++, values) : "";
            csv.Number(record + 1);
            csv.Text(model.Labels?[record] ?? "");
            csv.Text(Describe(model.Statuses[record]));
            for (int column = 0; column <= values.Length; column++)
            {
                if (column == beforeFlags)
                    csv.Text(flags);
                if (column < values.Length)
                    csv.Number(values[column]);
            }

            csv.EndLine();
            if (csv.Length >= FlushBytes)
            {
                report.Cancellation.ThrowIfCancellationRequested();
                csv.Flush(stream);
            }
        }

        csv.Flush(stream);
    });

    private static string Describe(RowStatus status) => status switch
    {
        RowStatus.Used => "used",
        RowStatus.Missing => "missing",
        RowStatus.ZeroWeight => "zeroWeight",
        _ => "dropped",
    };
}
