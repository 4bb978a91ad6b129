using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Acceptance;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>
/// What the full model says about each row, padded for the kernel, and the bounds that follow for every reduced model.
/// For a model that loses ‖z‖² with all rows, and a row with 1 − h = g, predicted residual δ and shift = |δ|‖q‖, the
/// loss without the row is at least g(‖z‖ − shift)², and at most both (‖z‖ + shift)² and ‖z‖² + gδ².
/// </summary>
internal sealed class RowFacts : IAcceptability
{
    private const int MaxTracked = 128;
    private const int CalmTracked = 8;

    private readonly SweepProblem problem;

    public RowFacts(SweepProblem problem)
    {
        this.problem = problem;
        var deletions = problem.Fit.Deletions;
        PaddedCount = (problem.Fit.RowCount + RowKernel.RowMultiple - 1) & -RowKernel.RowMultiple;
        (Residuals, Complements, JudgedRss, Variances) = (
            Filled(0),
            Filled(1),
            Filled(double.PositiveInfinity),
            Filled(0)
        );
        Deletable = [.. Enumerable.Range(0, problem.Fit.RowCount).Where(row => deletions.Complement[row] > 0)];
        foreach (int row in Deletable)
        {
            Residuals[row] = deletions.Predicted[row] * deletions.Complement[row];
            Complements[row] = deletions.Complement[row];
            Variances[row] = deletions.RssWithout[row] / problem.DeletedDegrees;
            if (problem.IsInfluential(deletions.RssWithout[row]))
                InfluentialCount++;
            else
                JudgedRss[row] = deletions.RssWithout[row];
        }

        Tracked = problem.Settings.Exhaustive ? [] : ChooseTracked();
        (AcceptableBelow, InferiorAbove) = (new double[problem.Fit.Rank + 1], new double[problem.Fit.Rank + 1]);
        for (int columns = 0; columns <= problem.Fit.Rank; columns++)
            (AcceptableBelow[columns], InferiorAbove[columns]) = problem.Settings.Exhaustive
                ? (double.NegativeInfinity, double.PositiveInfinity)
                : SettleBySize(columns);
        if (!problem.Settings.Exhaustive)
            LimitByAverage();
    }

    public double OperationsPerTest => problem.Fit.RowCount * Math.Pow(problem.Fit.Rank, 2) / 2;

    public int PaddedCount { get; }

    /// <summary>The rows whose deletion costs no rank.</summary>
    public int[] Deletable { get; }

    public int InfluentialCount { get; }

    public double[] Residuals { get; }

    public double[] Complements { get; }

    /// <summary>
    /// SS_p(i) for the rows by which models are judged, and infinity for the rest, which then fail every test.
    /// </summary>
    public double[] JudgedRss { get; }

    /// <summary>The full model's σ² without each row.</summary>
    public double[] Variances { get; }

    /// <summary>
    /// The rows followed exactly down the tree: those that the bounds hold least well, and a few calm witnesses.
    /// </summary>
    public int[] Tracked { get; }

    /// <summary>By size, the ‖z‖² below which every row finds a model acceptable.</summary>
    public double[] AcceptableBelow { get; }

    /// <summary>By size, the ‖z‖² above which some row finds a model inferior.</summary>
    public double[] InferiorAbove { get; }

    /// <summary>The ‖z‖² above which a model loses more than <paramref name="loss"/> without the row.</summary>
    private double Reach(int row, double loss)
    {
        double reach = Shift(row) + Math.Sqrt(loss / Complements[row]);
        return loss < 0 ? double.NegativeInfinity : reach * reach;
    }

    /// <summary>
    /// The largest SS(i)/SS_p(i) − 1 over the rows that judge, and the first row with it; NaN and −1 where none does.
    /// </summary>
    public (double Excess, int Row) Worst(double[] extraWithout)
    {
        var (worst, worstRow) = (double.NaN, -1);
        foreach (int row in Deletable)
        {
            double excess = extraWithout[row] / JudgedRss[row];
            if (double.IsFinite(JudgedRss[row]) && (worstRow < 0 || Ties.Round(excess) > Ties.Round(worst)))
                (worst, worstRow) = (excess, row);
        }

        return (worst, worstRow);
    }

    public bool PassesEveryDeletion(ReducedFit model) =>
        !(Worst(model.WithoutEachRow().Extra).Excess >= problem.Ratio(model.Columns) - 1);

    private double Shift(int row) =>
        Math.Abs(problem.Fit.Deletions.Predicted[row]) * Math.Sqrt(problem.Fit.Deletions.SquaredLengthInQ(row));

    private double[] Filled(double value)
    {
        var values = new double[PaddedCount];
        Array.Fill(values, value);
        return values;
    }

    private int[] ChooseTracked()
    {
        double typicalLoss = problem.Fit.Rank * problem.Fit.Sigma * problem.Fit.Sigma;
        int[] calmestFirst = [.. Deletable];
        Array.Sort(Array.ConvertAll(Deletable, row => Reach(row, typicalLoss)), calmestFirst);
        return calmestFirst.Length <= MaxTracked
            ? calmestFirst
            : [.. calmestFirst[..CalmTracked], .. calmestFirst[^(MaxTracked - CalmTracked)..]];
    }

    private (double AcceptableBelow, double InferiorAbove) SettleBySize(int columns)
    {
        double below = double.PositiveInfinity,
            above = double.PositiveInfinity;
        foreach (int row in Deletable)
        {
            double allowed = (problem.Ratio(columns) - 1) * JudgedRss[row];
            if (!double.IsFinite(allowed))
                continue;
            double root = Math.Max(Math.Sqrt(allowed) - Shift(row), 0);
            below = Math.Min(below, Math.Max(root * root, allowed - (problem.Fit.Rss - JudgedRss[row])));
            above = Math.Min(above, Reach(row, allowed));
        }

        return (below, above);
    }

    /// <summary>
    /// A second limit, which holds whatever the leverages. In a model of r columns the 1 − h of the judging rows sum to
    /// at least f = n − r − E, with E rows exempt. So one of them has e²/(1 − h) ≤ SS/f, and its SS(i) is at least
    /// SS(1 − 1/f). A limit is raised to that of any larger size, so that it bounds a whole subtree from its smallest.
    /// </summary>
    private void LimitByAverage()
    {
        var fit = problem.Fit;
        double[] judged = Array.FindAll(JudgedRss, double.IsFinite);
        double limit = double.NegativeInfinity;
        for (int columns = fit.Rank; columns >= 0 && judged.Length > 0; columns--)
        {
            double f = fit.ResidualDegrees + (fit.Rank - columns) - (fit.RowCount - judged.Length);
            double byAverage =
                f > 1 ? (problem.Ratio(columns) * judged.Max() * f / (f - 1)) - fit.Rss : double.PositiveInfinity;
            InferiorAbove[columns] = limit = Math.Max(limit, Math.Min(InferiorAbove[columns], byAverage));
        }
    }
}
