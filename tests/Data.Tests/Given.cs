using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Influence.Data.Models;
using Influence.Data.Tables;
using Influence.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Data.Tests;

/// <summary>Tables and models made from text.</summary>
internal static class Given
{
    public static Table Table(byte[] bytes, ReadOptions? options = null) =>
        TableReader.Read(() => new MemoryStream(bytes), options ?? new(), CancellationToken.None);

    public static Table Table(string csv, ReadOptions? options = null) => Table(Encoding.UTF8.GetBytes(csv), options);

    /// <summary>A table in one line, such as "x=1.5|-2 g=a|b". A column of numbers shows its numbers.</summary>
    public static string Show(this Table table) =>
        string.Join(
            ' ',
            table.Columns.Select(column => $"{column.Name}={string.Join('|', Cells(column, table.RowCount))}")
        );

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Formats", "Fixtures", name));

    public static ModelData Model(string csv, string formula) => Model(csv, new ModelRequest(formula));

    public static ModelData Model(string csv, ModelRequest request) => ModelBuilder.Build(Table(csv), request);

    public static string Sample(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "samples", name));

    /// <summary>The message of the refusal, which must be one line.</summary>
    public static string Refusal(Func<object> action)
    {
        string message = Assert.Throws<BadInputException>(action).Message;
        Assert.DoesNotContain('\n', message);
        return message;
    }

    /// <summary>Text with a row for each number from 0, whose cells are printed in full unless they are text.</summary>
    public static string Csv(string header, int rows, Func<int, object[]> cellsOf) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, rows)
                .Select(row =>
                    string.Join(',', cellsOf(row).Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)))
                )
                .Prepend(header)
        );

    /// <summary>The request with the options that a message advises, each read as a shell would.</summary>
    public static ModelRequest Following(string message, ModelRequest request)
    {
        const string Value = """[ =](?:"(?<value>[^"$`\\!]*)"|'(?<value>(?:[^']|'\\'')*)'|(?<value>\w+(?:,\d+)*))""";
        string[] Values(string flag) =>
            [
                .. Regex
                    .Matches(message, $"(?<!^){flag}{Value}")
                    .Select(match => match.Groups["value"].Value.Replace(@"'\''", "'")),
            ];
        string where = Values("--where").FirstOrDefault();
        return request with
        {
            Formula = Values("--formula").FirstOrDefault(request.Formula),
            Where = where ?? request.Where,
            Drop = where is null
                ? [.. request.Drop, .. Values("--drop").SelectMany(rows => rows.Split(',')).Select(int.Parse)]
                : request.Drop,
            Factors = Values("--factor"),
            ClusterBy = Values("--cluster-by").FirstOrDefault(),
            Errors = Values("--cluster-by").Length > 0 ? ErrorKind.Cr1 : ErrorKind.Classical,
        };
    }

    private static IEnumerable<string> Cells(Column column, int rows) =>
        Enumerable.Range(0, rows).Select((column.Numbers is null ? column : column with { Text = null }).TextAt);
}
