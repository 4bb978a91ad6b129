using Influence.Data.Formats.Stored;
using Influence.Data.Tables;
using Influence.Data.Text;

namespace Influence.Data.Formats.R;

/// <summary>The columns of a data frame or of a matrix with column names, by their classes.</summary>
internal static class RTable
{
    public static bool IsTable(RObject saved) =>
        saved.Is("data.frame")
        || (saved.HasNumbers && saved["dimnames"].Items is [_, { Type: RType.Strings, Length: not 0 }]);

    public static ColumnSource Of(RObject table, Limits limits)
    {
        bool isFrame = table.Is("data.frame");
        var (rowNames, header) = isFrame
            ? (table["row.names"], table["names"])
            : (table["dimnames"].Items[0], table["dimnames"].Items[1]);
        limits.CheckColumns((int)Math.Min(header.Length ?? 0, int.MaxValue));
        string?[] names = header.Texts;
        long length = isFrame ? RowCount(table) : (table.Length ?? table.Numbers.Length) / names.Length;
        int stored = isFrame ? table.Items.Count(vector => !vector.IsCompact) : names.Length;
        int rows = ColumnSource.CheckSize(length, stored, limits);

        bool hasRowNames = rowNames.Type == RType.Strings && rowNames.Length == rows;
        List<StoredColumn> columns = hasRowNames ? [RowNames(rowNames)] : [];
        List<string> notes = [];
        bool isModelFrame = table["evaluated"].Numbers is [1];
        foreach (var (j, name) in names.Select(name => name ?? "NA").Index())
        {
            var vector = isFrame
                ? table.Items[j]
                : new RObject(RType.Reals, rows, () => table.Numbers[(j * rows)..((j + 1) * rows)]);

            // A package's state of another length is not the values.
            if (vector.UnknownPackage is { } package && vector.Length != rows)
                vector = AlternativeForms.Unreadable(vector.Type, package);
            if ((vector.HasNumbers || vector.Type == RType.Strings) && (vector.Length ?? rows) == rows)
                columns.Add(ColumnOf(name, vector));
            else if (isModelFrame && rows > 0 && vector.HasNumbers && vector.Length > 0 && vector.Length % rows == 0)
                columns.Add(new(name, make => Basis(make, [.. vector.Numbers.Chunk(rows)])));
            else
                notes.Add(ColumnSource.LeftOut(name));
        }

        return new(columns, rows) { Notes = () => notes, IsModelFrame = isModelFrame };
    }

    private static StoredColumn RowNames(RObject names) =>
        new("", make => make.Text(names.Texts) with { IsAttribute = true }) { MayNameRows = () => true };

    private static Column Basis(ColumnMaker make, double[][] parts)
    {
        var columns = Array.ConvertAll(parts, make.Numbers);
        return columns[0] with { Basis = Array.ConvertAll(columns, column => column.Numbers!) };
    }

    /// <summary>Row names that only count the rows are stored as NA and that count.</summary>
    private static long RowCount(RObject frame) =>
        frame["row.names"] switch
        {
            { Length: 2, Numbers: [double.NaN, var count] } => (long)Math.Abs(count),
            { Length: { } length, UnknownPackage: null } => length,
            _ => frame.Items.Max(vector => vector.Length) ?? 0,
        };

    private static StoredColumn ColumnOf(string name, RObject vector)
    {
        Column Build(ColumnMaker make)
        {
            var column = vector.HasNumbers
                ? Numeric(make, vector) with
                {
                    IsAttribute = name == "(weights)",
                }
                : Text(make, vector);
            return vector.UnknownPackage is not { } package
                ? column
                : column.Noting(
                    $"was saved by R's package {Spelling.Quote(package)} in a form of its own, which is taken to be "
                        + "its values. To be sure, save it again with version = 2."
                );
        }

        // Compact text is numbers, which name no rows.
        bool isWords = vector is { Type: RType.Strings, IsCompact: false } && vector["labels"].Length == 0;
        return new(name, Build) { MayNameRows = () => isWords && StoredColumn.AreDistinct(Cells(vector)) };
    }

    private static string?[] Cells(RObject vector) =>
        vector["na_values"].Texts is { Length: > 0 } missing
            ? Array.ConvertAll(vector.Texts, cell => missing.Contains(cell) ? null : cell)
            : vector.Texts;

    private static Column Text(ColumnMaker make, RObject vector) =>
        vector["labels"] is { Texts.Length: > 0 } labels
            ? make.Labelled(Cells(vector), Labels(labels.Texts.Select(code => code ?? ""), labels))
            : make.Text(Cells(vector));

    private static Column Numeric(ColumnMaker make, RObject vector)
    {
        double[] values = vector.Numbers;
        if (vector.Is("factor"))
        {
            int[] codes = Array.ConvertAll(values, code => double.IsNaN(code) ? TextCells.Missing : (int)code - 1);
            return make.Factor(vector["levels"].Texts, codes, vector.Is("ordered"));
        }

        if (vector.Type == RType.Logicals)
            return make.Logical(values);
        if (vector.Is("Date"))
            return make.Dates(values);
        if (vector.Is("POSIXct"))
            return make.Dates(values, ColumnMaker.SecondsInDay);
        if (vector.Is("hms"))
            return make.Durations(values);
        if (vector.Is("ITime"))
            return make.Times(values);
        if (vector.Is("integer64"))
            return make.Integers(Array.ConvertAll(values, Integer64));

        // The package haven keeps what Stata and SPSS declare in attributes.
        double[] missing = vector["na_values"].Numbers,
            range = vector["na_range"].Numbers;
        bool IsMissing(double value) =>
            missing.Contains(value) || (range is [var low, var high] && value >= low && value <= high);
        values = Array.ConvertAll(values, value => IsMissing(value) ? double.NaN : value);
        return vector["labels"] is { Numbers.Length: > 0 } labels
            ? make.Labelled(values, Labels(labels.Numbers, labels))
            : make.Numbers(values) with
            {
                IsSinglePrecision = vector["Csingle"].Numbers is [1],
            };
    }

    /// <summary>The package bit64 keeps a whole number in the bits of a real one.</summary>
    private static Int128? Integer64(double bits) =>
        BitConverter.DoubleToInt64Bits(bits) is not long.MinValue and var whole ? whole : null;

    private static Dictionary<T, string> Labels<T>(IEnumerable<T> codes, RObject labels)
        where T : notnull =>
        codes
            .Zip(labels["names"].Texts)
            .DistinctBy(pair => pair.First)
            .ToDictionary(pair => pair.First, pair => pair.Second ?? "");
}
