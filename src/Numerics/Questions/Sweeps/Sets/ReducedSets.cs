using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>
/// One reduced model without any set of rows. Like <see cref="ReducedFit"/>, it depends on nothing else.
/// </summary>
internal sealed class ReducedSets
{
    private readonly LinearFit fit;
    private readonly int lost;

    // For each row, its entries in the lost directions, then its residual and its 1 − h in this model.
    private readonly double[]? table;

    /// <summary>
    /// A model that is <paramref name="tabled"/> is worked out for every row at once, to meet many sets.
    /// </summary>
    public ReducedSets(SweepProblem problem, ILostPart model, bool tabled = true)
    {
        (fit, Model, lost) = (problem.Fit, model, model.Effects.Length);
        if (!tabled)
            return;
        table = new double[fit.RowCount * Stride];
        for (int row = 0; row < fit.RowCount; row++)
            Fill(row, table.AsSpan(row * Stride, Stride));
    }

    public ReducedSets(SweepProblem problem, int[] terms)
        : this(problem, new ReducedFit(problem, terms)) { }

    public ILostPart Model { get; }

    private int Stride => lost + 2;

    /// <summary>
    /// The rise in the residual sum of squares over the full model's when both lack the set. With U the set's rows of
    /// the lost directions and t its predicted residuals in this model, that is ‖z − U′t‖² + (t − δ)′(I − H)(t − δ).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ExtraWithout(in DeletedSet set)
    {
        if (set.Refit is { } refit)
            return refit.ExtraOf(Model);
        if (set.Active is not [_, ..] rows)
            return Model.Extra;
        var (pair, triple) = (rows.Length > 1, rows.Length > 2);
        var a = Row(rows[0]);
        var b = pair ? Row(rows[1]) : a;
        var c = triple ? Row(rows[2]) : a;
        var full = set.Complement.Below;
        var below = new SetVector(
            pair ? full.A + Vectors.Dot(b[..lost], a) : 0,
            triple ? full.B + Vectors.Dot(c[..lost], a) : 0,
            triple ? full.C + Vectors.Dot(c[..lost], b) : 0
        );
        var diagonal = new SetVector(a[^1], pair ? b[^1] : 1, triple ? c[^1] : 1);
        var t = new SetMatrix(diagonal, below).Solve(new(a[lost], pair ? b[lost] : 0, triple ? c[lost] : 0));
        double extra = set.Complement.Square(t - set.Predicted);
        double[] effects = Model.Effects;
        for (int k = 0; k < effects.Length; k++)
        {
            double gap = effects[k] - (t.A * a[k]) - (t.B * b[k]) - (t.C * c[k]);
            extra += gap * gap;
        }

        return extra;
    }

    /// <summary>
    /// The judging set with the largest SS(I)/SS_p(I) − 1, that value negated, among these and the worst so far.
    /// </summary>
    public Ranked? Worst(List<DeletedSet> sets, Ranked? worst)
    {
        foreach (var set in sets.Where(set => set.Judges))
        {
            double negated = -ExtraWithout(set) / set.Rss;
            if (worst is null || Ties.Compare(negated, set.Rows, worst.Value, worst.Indexes) < 0)
                worst = new Ranked(set.Rows, negated);
        }

        return worst;
    }

    /// <summary>
    /// Whether one of the sets finds the model inferior. Without a set it loses at most (‖z‖ + shift)².
    /// </summary>
    public bool IsCondemnedBy(List<DeletedSet> sets, SweepProblem problem)
    {
        var (allowed, error) = (problem.Ratio(Model.Columns) - 1, problem.Margin * (fit.Rss + Model.Extra));
        double loss = problem.Settings.Exhaustive ? double.PositiveInfinity : Math.Sqrt(Model.Extra);
        foreach (var set in sets)
        {
            bool mayCondemn = set.Judges && ((loss + set.Shift) * (loss + set.Shift)) + error >= allowed * set.Rss;
            if (mayCondemn && ExtraWithout(set) / set.Rss >= allowed)
                return true;
        }

        return false;
    }

    /// <summary>
    /// At most what deleting the set takes from the model's sum of squares: e′(I − H)⁻¹e ≤ e′e/g. It is far quicker
    /// than the exact figure for a tabled model, and infinite for any other.
    /// </summary>
    public double MostExplainedBy(in DeletedSet set)
    {
        if (table is null || set.Refit is not null)
            return double.PositiveInfinity;
        double squares = 0;
        foreach (int row in set.Active)
            squares += table[(row * Stride) + lost] * table[(row * Stride) + lost];
        return squares / set.LeastEigenvalue;
    }

    private ReadOnlySpan<double> Row(int row) =>
        table is null ? Fill(row, new double[Stride]) : table.AsSpan(row * Stride, Stride);

    private Span<double> Fill(int row, Span<double> target)
    {
        var entries = target[..lost];
        Model.Entries(fit.RowOfQ(row), entries);
        target[lost] = fit.Residuals[row] + Vectors.Dot(entries, Model.Effects);
        target[^1] = fit.Deletions.Complement[row] + Vectors.SumOfSquares(entries);
        return target;
    }
}
