using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Cases;

/// <summary>Belsley, Kuh and Welsch's ways to call a value large.</summary>
internal enum FlagRule
{
    SizeAdjusted,
    Absolute,
    Internal,
    Gap,
}

/// <summary>Which rows cross which cutoffs. A row is flagged on dfbetas when any of its coefficients is.</summary>
internal sealed class CaseFlags
{
    /// <summary>Above this many rows, quartiles come from this many, evenly spaced.</summary>
    public const int QuartileRows = 10_000;

    private const double InterquartileRanges = 3.5;
    private const int Rules = 4;
    private const int Singleton = 1 << 27,
        LeverageOne = 1 << 28,
        Outlier = 1 << 29,
        Influential = 1 << 30;

    private static readonly string[] Suffixes = ["", ":absolute", ":internal", ":gap"];

    private readonly CaseTable table;
    private readonly MeasureColumns columns;
    private readonly Series[] series;
    private readonly int[] bits;
    private readonly ConcurrentDictionary<int, string> texts = new();

    public CaseFlags(CaseTable table)
    {
        this.table = table;
        columns = new MeasureColumns(table, Measures);
        bits = new int[table.Fit.RowCount];
        series = [.. Sample().Select((values, column) => Describe(Math.Min(column, Measures.Count - 1), values))];
        var tops = Parallelism.MapChunks(bits.Length, Screen);
        foreach (var (one, column) in series.Select((one, column) => (one, column)))
        {
            var top = TopRows.Merge(tops.Select(chunk => chunk[column]));
            foreach (int row in top.AboveGap(one.Usual.Upper - one.Centre, bits.Length))
                bits[row] |= Bit(one.Measure, FlagRule.Gap);
        }
    }

    public static IReadOnlyList<Measure> Measures { get; } =
    [
        CaseMeasures.Leverage,
        CaseMeasures.Studentized,
        CaseMeasures.Cook,
        CaseMeasures.Dffits,
        CaseMeasures.Covratio,
        CoefficientMeasures.Dfbetas,
    ];

    /// <summary>How many rows a rule flags on one of <see cref="Measures"/>.</summary>
    public int Count(int measure, FlagRule rule)
    {
        int count = 0,
            shift = (Rules * measure) + (int)rule;
        foreach (int set in bits)
            count += (set >> shift) & 1;
        return count;
    }

    /// <summary>The row's flags, separated by spaces.</summary>
    public string Text(int row) => bits[row] == 0 ? "" : texts.GetOrAdd(bits[row], Spell);

    private static int Bit(int measure, FlagRule rule) => 1 << ((Rules * measure) + (int)rule);

    private static string Spell(int set)
    {
        (int Bit, string Word)[] words =
        [
            (Singleton, "singleton"),
            (LeverageOne, "leverageOne"),
            (Influential, "influential"),
            (Outlier, "outlier"),
            .. Measures.SelectMany(
                (measure, index) =>
                    Suffixes.Select((suffix, rule) => (Bit(index, (FlagRule)rule), measure.Name + suffix))
            ),
        ];
        return string.Join(' ', words.Where(word => (set & word.Bit) != 0).Select(word => word.Word));
    }

    private static double Quantile(double[] sorted, double level)
    {
        double place = level * (sorted.Length - 1);
        return sorted.Length == 0
            ? double.NaN
            : sorted[(int)place] + ((place - (int)place) * (sorted[(int)Math.Ceiling(place)] - sorted[(int)place]));
    }

    private double[][] Sample()
    {
        // Short runs of rows, so that the blocked kernels serve.
        const int Run = 8;
        double[][] sample = columns.Allocate(Math.Min(bits.Length, QuartileRows));
        if (bits.Length <= QuartileRows)
            columns.Fill(0, bits.Length, sample);
        for (int place = 0; bits.Length > QuartileRows && place < QuartileRows; place += Run)
            columns.Fill((int)((long)place * bits.Length / QuartileRows), Run, sample, place);
        return sample;
    }

    private Series Describe(int measure, double[] sample)
    {
        double[] sorted = Array.FindAll(sample, double.IsFinite);
        Array.Sort(sorted);
        double median = Quantile(sorted, 0.5),
            range = Quantile(sorted, 0.75) - Quantile(sorted, 0.25);
        var usual = Measures[measure].CutoffIn(table);

        // Where the middle half is one value, as leverages are in a balanced design, there is no internal scale.
        var inner =
            range > (1e-9 * Math.Abs(median)) + 1e-14
                ? Cutoff.Around(median, InterquartileRanges * range)
                : Cutoff.None;
        return double.IsFinite(usual.Lower)
            ? new Series(measure, (usual.Lower + usual.Upper) / 2, usual, inner)
            : new Series(measure, 0, usual, Cutoff.Above(inner.Upper));
    }

    private TopRows[] Screen(int first, int rows)
    {
        var tops = Array.ConvertAll(series, _ => new TopRows(TopRows.GapDepth));
        double[][] values = columns.Allocate(Parallelism.BlockRows);
        var marks = new long[Parallelism.BlockRows];
        foreach (var (start, count) in Parallelism.Blocks(first, rows))
        {
            columns.Fill(start, count, values);
            Array.Clear(marks);
            for (int column = 0; column < series.Length; column++)
            {
                values[column].AsSpan(count).Fill(double.NaN);
                Mark(series[column], values[column], start, marks, tops[column]);
            }

            for (int i = 0; i < count; i++)
            {
                var row = table[start + i];
                bits[start + i] =
                    (int)marks[i]
                    | (
                        row.Complement != 0 ? 0
                        : row.IsSingleton ? Singleton
                        : LeverageOne
                    )
                    | (row.IsOutlier ? Outlier : 0)
                    | (row.IsInfluential ? Influential : 0);
            }
        }

        return tops;
    }

    /// <summary>Takes a whole block, in which NaN stands for the rows that are not there.</summary>
    private static void Mark(Series one, double[] values, int start, long[] marks, TopRows top)
    {
        var (measure, centre, usual, inner) = one;
        var absolute = Measures[measure].Absolute;
        for (int i = 0; i < values.Length; i += Vector<double>.Count)
        {
            var some = new Vector<double>(values, i);
            var crossed =
                Crossing(some, usual, Bit(measure, FlagRule.SizeAdjusted))
                | Crossing(some, absolute, Bit(measure, FlagRule.Absolute))
                | Crossing(some, inner, Bit(measure, FlagRule.Internal));
            (new Vector<long>(marks, i) | crossed).CopyTo(marks, i);
            var distances = Vector.Abs(some - new Vector<double>(centre));
            if (!Vector.GreaterThanOrEqualAny(distances, new Vector<double>(top.Floor)))
                continue;
            for (int lane = i; lane < i + Vector<double>.Count; lane++)
                top.Offer(start + lane, Math.Abs(values[lane] - centre));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Crossing(Vector<double> values, Cutoff cutoff, long bit) =>
        (
            Vector.LessThan(values, new Vector<double>(cutoff.Lower))
            | Vector.GreaterThan(values, new Vector<double>(cutoff.Upper))
        ) & new Vector<long>(bit);

    /// <summary>One column of values, with its size-adjusted and internal cutoffs.</summary>
    private sealed record Series(int Measure, double Centre, Cutoff Usual, Cutoff Inner);
}
