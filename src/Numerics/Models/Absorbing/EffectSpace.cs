using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// The projection onto a design's absorbed effects, with no dummy built. Rows are scaled by the roots of their weights.
/// The effect with most levels, the major one, is a mean in each level, with any <see cref="LevelSlopes"/>; the others
/// are <see cref="MinorEffects"/>. The model's hat matrix is this one's plus QQ′, for the Q of the slopes from which
/// the effects are removed.
/// </summary>
internal sealed class EffectSpace
{
    /// <summary>
    /// The levels of all effects but the largest. Time grows with the cube of that, memory with its square.
    /// </summary>
    public const int MaxMinorLevels = 10_000;

    /// <summary>
    /// With like weights, the pivot of I − H up to which a deleted row only takes a parameter with it.
    /// </summary>
    public const double LeastPivot = 1e-10;

    // With like weights, the share of the terms that cancel in 1 − h, up to which it is zero.
    private const double LeverageRounding = 1e-11;

    // Weights within this ratio are alike: no real 1 − h or pivot is then small enough to pass for rounding.
    private const double LikeWeights = 1e3;

    // Products of dummies that cancel by the first factor keep ten digits, and by the second six.
    private const double UsualCancellation = 1e6;
    private const double MostCancellation = 1e10;

    private readonly double[]? roots;
    private readonly double totalWeight;
    private readonly LevelSlopes slopes;
    private readonly MinorBasis? minorBasis;
    private readonly Lazy<EffectSpace>? unweighted;
    private readonly Lazy<double[]> complement;

    /// <param name="effects">The levels of each.</param>
    /// <param name="weights">The rows' weights.</param>
    /// <param name="withoutWeights">Gives the same with no weights, where that may be at hand.</param>
    public EffectSpace(IReadOnlyList<Grouping> effects, double[]? weights, Func<EffectSpace>? withoutWeights = null)
    {
        Major = effects.MaxBy(effect => effect.Count * (1 + effect.Slopes.Count))!;
        MajorWeights = Major.Sums(weights);
        totalWeight = MajorWeights.Sum();
        roots = weights is null ? null : Array.ConvertAll(weights, Math.Sqrt);
        if (weights is [_, ..] && weights.Max() > LikeWeights * weights.Min())
            unweighted = new(withoutWeights ?? (() => new(effects, null)));
        slopes = new(Major, weights, Centred);
        MinorTerm[] terms = [.. effects.SelectMany(effect => MinorTerm.Of(effect, Major))];
        Grouping[] others = [.. terms.Select(term => term.Levels).Distinct()];
        MinorLevelCount = terms.Sum(term => term.Levels.Count);
        RequireFewLevels(others);
        Minor = terms.Length == 0 ? null : new(new MinorCells(Major, MajorWeights, slopes.Columns, terms, weights));
        Cancellation = Minor is not null && HasUnlikeWeights ? CancellationIn(Minor) : 1;
        if (Cancellation > UsualCancellation && (double)MinorLevelCount * Major.Codes.Length <= MinorBasis.MaxCells)
        {
            minorBasis = new(Structure.Minor!.IndependentColumns().Select(Weighted), RemoveMajor);
            (Minor, Cancellation) = (null, Math.Sqrt(weights!.Max() / weights!.Min()));
        }
        else if (Cancellation > MostCancellation)
        {
            throw TooUnlike(weights!, others);
        }
        complement = new(FindComplements);
    }

    public Grouping Major { get; }

    /// <summary>The weight of each major level.</summary>
    public double[] MajorWeights { get; }

    /// <summary>Null where there are none, or where they are <see cref="IsWrittenOut"/>.</summary>
    public MinorEffects? Minor { get; }

    public int MinorLevelCount { get; }

    /// <summary>Whether the minor effects are a <see cref="MinorBasis"/>.</summary>
    public bool IsWrittenOut => minorBasis is not null;

    /// <summary>The orthonormal columns of that basis, if there is one.</summary>
    public IReadOnlyList<double[]> WrittenOut => minorBasis?.Columns ?? [];

    /// <summary>The parameters of a major level: its mean and its slopes.</summary>
    public int MajorWidth => 1 + slopes.Columns.Count;

    public int Rank => Major.Count + slopes.Rank + (Minor?.Rank ?? WrittenOut.Count);

    /// <summary>Whether a heavy row can have a leverage within rounding of 1 without being a singleton.</summary>
    public bool HasUnlikeWeights => unweighted is not null;

    /// <summary>Roughly how many times unlike weights magnify rounding in the hat matrix.</summary>
    public double Cancellation { get; }

    /// <summary>
    /// The same effects with like weights. Rank, singletons and emptied levels do not depend on the weights, so they
    /// are decided there.
    /// </summary>
    public EffectSpace Structure => unweighted?.Value ?? this;

    /// <summary>
    /// 1 less each row's leverage in the effects. It is exactly 0 for a singleton: a row that the effects fit whatever
    /// its values, since it is alone in a level or is the only link between two sets of levels.
    /// </summary>
    public double[] Complement => complement.Value;

    public double Root(int row) => roots is null ? 1 : roots[row];

    /// <summary>A row's share of the total weight.</summary>
    public double ShareOfMean(int row) => Root(row) * Root(row) / totalWeight;

    /// <summary>Writes a row of the orthonormal basis of its major level.</summary>
    public void MajorBasis(int row, Span<double> basis)
    {
        basis[0] = Root(row) / Math.Sqrt(MajorWeights[Major.Codes[row]]);
        for (int j = 1; j < basis.Length; j++)
            basis[j] = slopes.Columns[j - 1][row];
    }

    /// <summary>What the major effect's slopes add to a row's leverage.</summary>
    public double SlopeLeverage(int row) => slopes.Entry(row, row);

    /// <summary>An entry of the hat matrix.</summary>
    public double Entry(int row, int other)
    {
        int level = Major.Codes[row];
        double shared = level == Major.Codes[other] ? 1 / MajorWeights[level] : 0;
        return (Root(row) * Root(other) * (shared + (Minor?.Product(row, other) ?? 0)))
            + (minorBasis?.Entry(row, other) ?? 0)
            + (shared > 0 ? slopes.Entry(row, other) : 0);
    }

    /// <summary>An entry of I − H among some rows, by their places.</summary>
    public Func<int, int, double> ComplementAmong(int[] rows) =>
        (i, k) => i == k ? Complement[rows[i]] : -Entry(rows[i], rows[k]);

    /// <summary>
    /// A few rows, less those that are singletons once the ones before them are gone. Deleting either set leaves the
    /// same slopes and sums of squares.
    /// </summary>
    public int[] ExceptSingletons(int[] rows)
    {
        bool EmptiesNothing(int[] some) =>
            Cholesky.Of(some.Length, Structure.ComplementAmong(some), LeastPivot) is not null;
        return rows.Aggregate(Array.Empty<int>(), (taken, row) =>
            EmptiesNothing([.. taken, row]) ? [.. taken, row] : taken
        );
    }

    /// <summary>A column's weighted value in a row, less what the effects predict of it from the other rows.</summary>
    public double Predicted(double[] values, int row)
    {
        var column = new double[values.Length];
        Shift(values, column);
        Remove(column);
        Remove(column);
        return column[row] / Complement[row];
    }

    /// <summary>
    /// Weights a column less its first value in each major level, which is exact where levels dwarf the spread.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(double[] values, double[] target)
    {
        var origins = new double[Major.Count];
        int[] codes = Major.Codes;
        for (int row = 0, seen = 0; row < values.Length; row++)
        {
            if (codes[row] == seen)
                origins[seen++] = values[row];
            target[row] = (values[row] - origins[codes[row]]) * Root(row);
        }
    }

    /// <summary>
    /// Takes the effects out of a weighted column. A second call takes out the rounding of the first.
    /// </summary>
    public void Remove(double[] column)
    {
        RemoveMajor(column);
        Minor?.Remove(column, roots);
        if (Minor is not null)
            slopes.Remove(column);
        minorBasis?.Remove(column);
    }

    private void RemoveMajor(double[] column)
    {
        RemoveMeans(column);
        slopes.Remove(column);
    }

    private double[] Centred(double[] values)
    {
        var column = new double[values.Length];
        Shift(values, column);
        RemoveMeans(column);
        RemoveMeans(column);
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveMeans(double[] column)
    {
        var means = new double[Major.Count];
        int[] codes = Major.Codes;
        for (int row = 0; row < column.Length; row++)
            means[codes[row]] += Root(row) * column[row];
        for (int level = 0; level < means.Length; level++)
            means[level] /= MajorWeights[level];
        for (int row = 0; row < column.Length; row++)
            column[row] -= Root(row) * means[codes[row]];
    }

    private double[] Weighted(double[] values) => [.. values.Select((value, row) => value * Root(row))];

    private double CancellationIn(MinorEffects minor) =>
        minor.HasMostRank || minor.Rank == Structure.Minor!.Rank
            ? Math.Max(1, minor.Cancellation())
            : double.PositiveInfinity;

    private BadInputException TooUnlike(double[] weights, Grouping[] others)
    {
        var (least, usual, most) = (weights.Min(), weights.Order().ElementAt(weights.Length / 2), weights.Max());
        string extreme = most / usual > usual / least ? "heaviest" : "lightest";
        return new(
            FormattableString.Invariant($"The weights run from {least:G3} to {most:G3}, round a median of {usual:G3}. ")
                + $"That is too far to absorb {string.Join(" + ", others.Select(one => one.Name))} beside {Major.Name} "
                + $"accurately in a table this large. Leave out the {extreme} rows with --where, or absorb one effect."
        );
    }

    private void RequireFewLevels(Grouping[] others)
    {
        int levels = MinorLevelCount;
        if (levels <= MaxMinorLevels)
            return;
        string names = string.Join(" + ", others.Select(effect => effect.Name));
        throw new BadInputException(
            FormattableString.Invariant($"Beside {Major.Name}, the effects ({names}) have {levels:N0} levels. ")
                + FormattableString.Invariant($"One effect may have any number, and the others {MaxMinorLevels:N0} ")
                + "in all. Use coarser levels, or combine two effects with ^."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FindComplements()
    {
        var values = new double[Major.Codes.Length];
        for (int row = 0; row < values.Length; row++)
        {
            int level = Major.Codes[row];
            double share = Root(row) * Root(row) / MajorWeights[level];
            values[row] = share <= 1 - (1 / LikeWeights) ? 1 - share : WeightBeside(row) / MajorWeights[level];
        }

        void Subtract(int row, double leverage, double cancelled)
        {
            double left = values[row] - leverage;
            if (!HasUnlikeWeights)
                values[row] = left <= LeverageRounding * cancelled ? 0 : left;
            else if (values[row] > 0)
                values[row] = left * UsualCancellation <= cancelled ? SumDirectly(row) : left;
        }

        for (int row = 0; MajorWidth > 1 && row < values.Length; row++)
            Subtract(row, SlopeLeverage(row), values[row]);
        Minor?.ForSquares(
            (row, square, cancelled) => Subtract(row, Root(row) * Root(row) * square, Root(row) * Root(row) * cancelled)
        );
        for (int row = 0; minorBasis is not null && row < values.Length; row++)
            Subtract(row, minorBasis.Entry(row, row), values[row]);
        return values;
    }

    /// <summary>The weight of the other rows of a row's major level.</summary>
    private double WeightBeside(int row)
    {
        double sum = 0;
        foreach (int other in Major.RowsOf(Major.Codes[row]))
            sum += other == row ? 0 : Root(other) * Root(other);
        return sum;
    }

    /// <summary>1 − h as what the effects leave of the row's indicator.</summary>
    private double SumDirectly(int row)
    {
        if (Structure.Complement[row] == 0)
            return 0;
        AmbientCancellation.Check();
        var indicator = new double[Major.Codes.Length];
        indicator[row] = 1;
        Remove(indicator);
        Remove(indicator);
        return Vectors.SumOfSquares(indicator);
    }
}
