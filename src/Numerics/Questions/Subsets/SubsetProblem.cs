using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets;

/// <summary>The sets of one size: which of them count, and what is reported of each.</summary>
internal sealed class SubsetProblem
{
    public const int LargestSize = 100;

    /// <summary>Every part of a set is tested, and their number doubles with each row.</summary>
    public const int LargestMinimalSize = 10;

    // Factors in Cook's distance: over the most that the rows' single effects can add up to, and about the
    // strongest row's.
    private const double Masking = 1.5,
        Far = 2;

    private readonly double[] critical;

    public SubsetProblem(RowGeometry geometry, SubsetSettings settings)
    {
        var fit = geometry.Fit;
        if (Obstacle(fit, settings.Size) is { } obstacle)
            throw new BadInputException(obstacle);
        if (settings.Minimal && settings.Size > LargestMinimalSize)
            throw new BadInputException($"Minimal sets have at most {LargestMinimalSize} rows, not {settings.Size}.");
        (Geometry, Settings) = (geometry, settings with { });
        critical =
        [
            .. Enumerable
                .Range(1, settings.Minimal ? settings.Size : 1)
                .Select(size => FisherF.Critical(settings.Alpha, size, fit.ResidualDegrees - size)),
        ];
        SetCount = Count(fit.RowCount, settings.Size);
    }

    public RowGeometry Geometry { get; }

    public SubsetSettings Settings { get; }

    public BigInteger SetCount { get; }

    public bool IsExhaustive => Settings is { Exhaustive: true, Stepwise: false };

    /// <summary>The number of sets of a size.</summary>
    public static BigInteger Count(int among, int size) =>
        Enumerable.Range(0, size).Aggregate(BigInteger.One, (count, taken) => count * (among - taken) / (taken + 1));

    /// <summary>Why the model allows no sets of this size, if it does not.</summary>
    public static string? Obstacle(LinearFit fit, int size)
    {
        if (size is < 1 or > LargestSize)
            return $"A set has from 1 to {LargestSize} rows, not {size}.";
        if (fit.Rank == 0)
            return "The model has no coefficients for rows to influence. Add a term or the intercept.";
        if (fit.ResidualDegrees <= size)
            return $"Sets of {size} need at least {fit.ParameterCount + size + 1} rows in this model, "
                + $"and there are {fit.RowCount}. Use fewer terms or smaller sets.";
        return fit.IsPerfect
            ? "The model fits perfectly, so no deletion can move it. Check that no predictor restates the response."
            : null;
    }

    public bool IsEligible(int row) => !Settings.Minimal || Settings.Size == 1 || !IsInfluential(row);

    /// <summary>Whether no set that holds these rows counts.</summary>
    public bool Excludes(int[] rows) =>
        (Settings.Minimal && HoldsInfluential(rows)) || new SetFit(Geometry, rows).LosesRank;

    /// <summary>
    /// Takes rows in turn, passing over those with which the set would not count. Null where they run out.
    /// </summary>
    public int[]? FirstSet(IEnumerable<int> candidates)
    {
        int[] set = [];
        foreach (int row in candidates)
        {
            if (!Excludes([.. set, row]))
                set = [.. set, row];
            if (set.Length == Settings.Size)
                return [.. set.Order()];
        }

        return null;
    }

    /// <summary>The set with its key, or null where it does not count or its key is above the cutoff.</summary>
    public Ranked? Rank(int[] rows, double cutoff = double.PositiveInfinity)
    {
        var set = new SetFit(Geometry, rows);
        if (set.LosesRank)
            return null;
        double key = set.Key(Settings.Measure);
        return key <= cutoff && !(Settings.Minimal && HoldsInfluential(rows)) ? new Ranked(rows, key) : null;
    }

    public RowSet Describe(int[] rows)
    {
        var set = new SetFit(Geometry, rows);
        var measures = Enum.GetValues<SetMeasure>().ToDictionary(measure => measure, set.Value);
        double[] alone = Array.ConvertAll(rows, row =>
            Vectors.SumOfSquares(Geometry.Effect(row))
            * Geometry.Fit.ResidualDegrees
            / (Geometry.Fit.ParameterCount * Geometry.Fit.Rss)
        );
        double tail = FisherF.Tail(
            measures[SetMeasure.Outlier],
            rows.Length,
            Geometry.Fit.ResidualDegrees - rows.Length
        );
        return new RowSet
        {
            Rows = rows,
            Value = measures[Settings.Measure],
            Measures = measures,
            CookAlone = alone,
            Estimates = set.Estimates,
            BonferroniP = Math.Min(1, Math.Exp(BigInteger.Log(SetCount) + Math.Log(tail))),
            Pattern = Classify(measures[SetMeasure.Cook], alone, place => IsInfluential(rows[place])),
        };
    }

    /// <summary>Compares the Cook's distance of a set with those of its members, which count from 0.</summary>
    public static SetPattern Classify(double together, double[] alone, Predicate<int> isInfluential)
    {
        double strongest = alone.Max(),
            aligned = alone.Sum(Math.Sqrt);
        if (alone.Length == 1 || together + strongest < Vectors.Epsilon)
            return SetPattern.Plain;
        if (together > Masking * aligned * aligned)
            return SetPattern.Masked;
        if (together < strongest / Far)
            return SetPattern.Cancels;
        return together <= Far * strongest && isInfluential(Array.IndexOf(alone, strongest))
            ? SetPattern.ContainsInfluentialRow
            : SetPattern.Plain;
    }

    /// <summary>Whether some of the rows, fewer than a whole set, are influential together.</summary>
    private bool HoldsInfluential(int[] rows)
    {
        for (int mask = 1; mask < 1 << rows.Length; mask++)
        {
            int[] part = [.. rows.Where((_, i) => ((mask >> i) & 1) == 1)];
            if (part.Length < Settings.Size && AreInfluential(part))
                return true;
        }

        return false;
    }

    private bool AreInfluential(int[] rows) =>
        rows is [int row]
            ? IsInfluential(row)
            : new SetFit(Geometry, rows).Value(SetMeasure.Outlier) >= critical[rows.Length - 1];

    private bool IsInfluential(int row)
    {
        var deletions = Geometry.Fit.Deletions;
        double drop = Geometry.Residual(row) * deletions.Predicted[row];
        return drop * (Geometry.Fit.ResidualDegrees - 1) / deletions.RssWithout[row] >= critical[0];
    }
}
