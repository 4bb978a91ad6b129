using System.Globalization;
using Influence.Data.Cells;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics.Text;

namespace Influence.Data.Formats.Stored;

/// <summary>Makes a column from the values that a file stores, in which NaN and null are missing.</summary>
internal sealed class ColumnMaker(string name, Content content, ReadOptions options)
{
    public const double SecondsInDay = 86_400;

    public Column Numbers(double[] values)
    {
        values = WithoutMissing(values);
        return new(name, values, null) { IsComplete = !Array.Exists(values, double.IsNaN) };
    }

    public Column Logical(double[] values)
    {
        int[] codes = Array.ConvertAll(values, value => double.IsNaN(value) ? TextCells.Missing
            : value == 0 ? 0
            : 1);
        return new(name, values, new(["FALSE", "TRUE"], codes)) { Kind = ColumnKind.Logical };
    }

    /// <summary>Whole numbers. Those that a double cannot tell apart keep their digits.</summary>
    public Column Integers(Int128?[] values)
    {
        const long LargestExact = 1L << 53;
        var column = Numbers(Array.ConvertAll(values, value => value is { } whole ? (double)whole : double.NaN));
        if (!Array.Exists(values, value => value > LargestExact || value < -LargestExact))
            return column;
        string? Digits(Int128? value, int row) =>
            column.IsMissing(row) ? null : value?.ToString(CultureInfo.InvariantCulture);
        return column with { Text = TextCells.Of([.. values.Select(Digits)]) };
    }

    /// <summary>
    /// Text, which is read as a text file's is: it may hold numbers, dates or words for a missing value.
    /// </summary>
    public Column Text(string?[] cells)
    {
        // Any number of cells may share one long string.
        content.Expansion.Check(cells.Sum(cell => (long)(cell?.Length ?? 0)));
        ColumnBuilder Gather(char? mark)
        {
            var builder = new ColumnBuilder(name, options, cells.Length, mark, keepsText: true);
            foreach (string? cell in cells)
            {
                content.Cancellation.ThrowIfCancellationRequested();
                builder.Add(CellText.Trim(cell));
            }

            return builder;
        }

        var first = Gather(options.DecimalMark);
        var choice = new DecimalMarks([first], separator: null).Choose(first);
        var column = choice.ApplyTo((choice.Mark is null ? first : Gather(choice.Mark)).Build(name));
        return column with { IsStoredAsText = true };
    }

    /// <summary>A factor, given each row's index into its levels.</summary>
    public Column Factor(IReadOnlyList<string?> levels, int[] codes, bool isOrdered = false)
    {
        string? Kept(string? level) => level is null || options.Missing.Contains(level) ? null : Accents.Compose(level);
        var named = TextCells.Of([.. levels.Select(Kept)]);
        int[] cells = Array.ConvertAll(codes, code => code < 0 ? TextCells.Missing : named.Codes[code]);
        return new(name, null, new(named.Values, cells)) { Kind = ColumnKind.Levels, IsOrdered = isOrdered };
    }

    /// <summary>A factor in the order of its codes if they all have labels, and otherwise numbers.</summary>
    public Column Labelled(double[] values, IReadOnlyDictionary<double, string> labels)
    {
        bool IsRefused(double value) => labels.TryGetValue(value, out string? label) && options.Missing.Contains(label);
        var column = Numbers(Array.ConvertAll(values, value => IsRefused(value) ? double.NaN : value));
        double[] codes = [.. column.Numbers!.Where(value => !double.IsNaN(value)).Distinct().Order()];
        double[] labelled = Array.FindAll(codes, labels.ContainsKey);
        if (labelled.Length == 0)
            return column;
        if (labelled.Length < codes.Length)
        {
            string code = NumberText.AsCode(labelled[^1]);
            return column.Noting(
                $"has labels for only some of its values, such as {Spelling.Quote(labels[labelled[^1]])} for {code}, "
                    + $"so it is read as numbers. Pass --missing={code} if that marks a missing value."
            );
        }

        string[] levels = LevelNames([.. codes.Select(code => (NumberText.AsCode(code), labels[code]))]);
        int[] places = Array.ConvertAll(column.Numbers!, value =>
            Math.Max(TextCells.Missing, Array.BinarySearch(codes, value))
        );
        return column with { Text = new(levels, places), Kind = ColumnKind.Levels };
    }

    /// <summary>The same, where the codes are text.</summary>
    public Column Labelled(string?[] cells, IReadOnlyDictionary<string, string> labels)
    {
        string[] codes = [.. cells.OfType<string>().Where(cell => cell != "").Distinct().Order(StringComparer.Ordinal)];
        if (codes.Length == 0 || !codes.All(labels.ContainsKey))
            return Text(cells);
        int[] places = Array.ConvertAll(cells, cell => Array.BinarySearch(codes, cell, StringComparer.Ordinal!));
        return Factor(LevelNames([.. codes.Select(code => (code, labels[code]))]), places);
    }

    /// <summary>Dates, to the microsecond.</summary>
    /// <param name="values">Times since the origin.</param>
    /// <param name="perDay">How many of their units make a day.</param>
    /// <param name="origin">The origin, in days since 1970.</param>
    public Column Dates(double[] values, double perDay = 1, double origin = 0)
    {
        string Write(double value)
        {
            double days = Math.Floor(value / perDay),
                microseconds = Math.Round((value - (days * perDay)) * (SecondsInDay * 1e6 / perDay));
            return days + origin is >= -719_162 and <= 2_932_896
                ? CellDate.Write(DateTime.UnixEpoch.AddDays(days + origin).AddTicks((long)microseconds * 10))
                : throw new InvalidDataException("a date is outside the years 1 to 9999");
        }

        return AsDates(values, Write);
    }

    /// <summary>Times of day, given how many of their units make a second.</summary>
    public Column Times(double[] values, double perSecond = 1) => AsDates(values, value => Clock(value / perSecond));

    /// <summary>Lengths of time, which are numbers of seconds. As levels they are written as times.</summary>
    public Column Durations(double[] seconds)
    {
        var column = Numbers(Array.ConvertAll(seconds, value => IsMissingTime(value) ? double.NaN : value));
        return column with { Written = new(() => Cells(column.Numbers!, Clock)) };
    }

    private static string Clock(double seconds) =>
        Math.Abs(seconds) < TimeSpan.MaxValue.TotalSeconds
            ? TimeSpan.FromSeconds(seconds).ToString("c", CultureInfo.InvariantCulture)
            : NumberText.Exact(seconds);

    /// <summary>Codes that share a label stay apart.</summary>
    private static string[] LevelNames((string Code, string Label)[] levels)
    {
        var uses = levels.CountBy(level => level.Label).ToDictionary();
        return Array.ConvertAll(levels, level =>
            Accents.Compose(uses[level.Label] > 1 || level.Label == "" ? $"{level.Label}[{level.Code}]" : level.Label)
        );
    }

    private bool IsMissingTime(double seconds) => options.Missing.Count > 0 && options.Missing.Contains(Clock(seconds));

    private Column AsDates(double[] values, Func<double, string> write) =>
        new(name, null, Cells(values, write)) { Kind = ColumnKind.Dates };

    private TextCells Cells(double[] values, Func<double, string> write)
    {
        Dictionary<double, string?> written = [];
        string? Cell(double value)
        {
            content.Cancellation.ThrowIfCancellationRequested();
            return !double.IsFinite(value) ? null
                : written.TryGetValue(value, out string? text) ? text
                : written[value] = write(value) is var made && !options.Missing.Contains(made) ? made : null;
        }

        return TextCells.Of(Array.ConvertAll(values, Cell));
    }

    /// <summary>Also gives every NaN the same bits, since those of a file have meanings of their own.</summary>
    private double[] WithoutMissing(double[] values)
    {
        double[] codes = ColumnBuilder.MissingNumbers(options, options.DecimalMark);
        for (int row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]) || codes.AsSpan().Contains(values[row]))
                values[row] = double.NaN;
        }

        return values;
    }
}
