using Influence.Data.Formats.Stored;
using Influence.Data.Tables;

namespace Influence.Data.Formats.R;

/// <summary>The columns of a data frame or of a matrix with column names, by their classes.</summary>
internal static class RTable
{
    public static bool IsTable(RObject saved) =>
        saved.Is("data.frame") || (saved.Values is double[] && saved["dimnames"].Items is [_, { Texts.Length: > 0 }]);

    public static ColumnSource Of(RObject table, Limits limits)
    {
        bool isFrame = table.Is("data.frame");
        var (rowNames, names) = isFrame
            ? (table["row.names"], table["names"].Texts)
            : (table["dimnames"].Items[0], table["dimnames"].Items[1].Texts);
        long length = isFrame ? RowCount(rowNames) : table.Numbers.Length / names.Length;
        int rows = ColumnSource.CheckSize(length, names.Length, limits);

        List<StoredColumn> columns = rowNames.Texts.Length == rows ? [RowNames(rowNames.Texts)] : [];
        List<string> notes = [];
        bool isModelFrame = table["evaluated"].Numbers is [1];
        foreach (var (j, name) in names.Select(name => name ?? "NA").Index())
        {
            var vector = isFrame ? table.Items[j] : new RObject(table.Numbers[(j * rows)..((j + 1) * rows)]);
            if (vector.Values is double[] or string[] && vector.Values.Length == rows)
                columns.Add(ColumnOf(name, vector));
            else if (isModelFrame && rows > 0 && vector.Numbers.Length > 0 && vector.Numbers.Length % rows == 0)
                columns.Add(new(name, make => Basis(make, [.. vector.Numbers.Chunk(rows)])));
            else
                notes.Add(ColumnSource.LeftOut(name));
        }

        return new(columns, rows) { Notes = () => notes, IsModelFrame = isModelFrame };
    }

    private static StoredColumn RowNames(string?[] names) =>
        new("", make => make.Text(names) with { IsAttribute = true }) { MayNameRows = () => true };

    private static Column Basis(ColumnMaker make, double[][] parts)
    {
        var columns = Array.ConvertAll(parts, make.Numbers);
        return columns[0] with { Basis = Array.ConvertAll(columns, column => column.Numbers!) };
    }

    /// <summary>Row names that only count the rows are stored as NA and that count.</summary>
    private static long RowCount(RObject rowNames) =>
        rowNames.Numbers is [double.NaN, var count] ? (long)Math.Abs(count) : rowNames.Values?.Length ?? 0;

    private static StoredColumn ColumnOf(string name, RObject vector)
    {
        if (vector.Values is double[])
            return new(name, make => Numeric(make, vector) with { IsAttribute = name == "(weights)" });
        string?[] cells = Array.ConvertAll(vector.Texts, cell =>
            vector["na_values"].Texts.Contains(cell) ? null : cell
        );
        return vector["labels"] is { Texts.Length: > 0 } labels
            ? new(name, make => make.Labelled(cells, Labels(labels.Texts.Select(code => code ?? ""), labels)))
            : StoredColumn.OfText(name, cells);
    }

    private static Column Numeric(ColumnMaker make, RObject vector)
    {
        double[] values = vector.Numbers;
        if (vector.Is("factor"))
        {
            int[] codes = Array.ConvertAll(values, code => double.IsNaN(code) ? TextCells.Missing : (int)code - 1);
            return make.Factor(vector["levels"].Texts, codes, vector.Is("ordered"));
        }

        if (vector.IsLogical)
            return make.Logical(values);
        if (vector.Is("Date"))
            return make.Dates(values);
        if (vector.Is("POSIXct"))
            return make.Dates(values, ColumnMaker.SecondsInDay);
        if (vector.Is("hms") || vector.Is("ITime"))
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
            : make.Numbers(values);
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
