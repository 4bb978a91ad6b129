using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;

namespace Influence.Numerics.Cases;

/// <summary>
/// A row that stands apart, and why. It matters where it moves the fit by a notable amount, which is stricter than
/// Gupta and Huang's test of influence. Coefficients count from 0.
/// </summary>
internal sealed record Standout(int Row, bool IsOutlier, bool HasLeverage, bool Matters)
{
    /// <summary>
    /// The coefficient that it moves most, the intercept only if there is no other; −1 if there is none.
    /// </summary>
    public int Coefficient { get; init; }

    /// <summary>A level of a large factor that it moves far more than that.</summary>
    public int? LevelMovedMore { get; init; }

    public int[] SignTurns { get; init; } = [];

    public int[] SignificanceTurns { get; init; } = [];
}

/// <summary>
/// Rows beyond a gap in leverage, which hide each other from single deletions, and the coefficient that they
/// move most together.
/// </summary>
internal sealed record LeverageGroup(int[] Rows, int Coefficient, double EstimateWithout);

/// <summary>
/// The few rows worth naming. A size-adjusted cutoff flags some 5% of clean rows at any n, so crossing one is never
/// enough: a row must also pass a test that allows for n, lie beyond a gap, or move the fit by an amount that matters.
/// Where effects are absorbed, leverage and moves are those of the slopes alone.
/// </summary>
internal sealed class Standouts
{
    // Moves, in standard errors. A move of dffits bounds the move of every coefficient.
    private const double SlightMove = 0.25,
        ClearMove = 0.5,
        LargeMove = 1,
        JointMove = 2;
    private const double LargeCook = 0.5;
    private const double HighLeverage = 0.2;

    // Gupta and Huang's test is for one row at a time, so it counts only while chance gives no more rows than this.
    private const double MaxByChance = 2.5;

    // Other than classical errors take a refit without each row, so the rows that move the fit most share this budget.
    private const double RefitOperations = 1e10;

    private readonly CaseTable table;
    private readonly CoefficientRole[] roles;
    private readonly HashSet<int>? refitted;
    private readonly int rows,
        firstSlope;
    private readonly double leverageCutoff,
        dffitsCutoff,
        dfbetasCutoff;
    private readonly Lazy<double> classicalCritical;
    private readonly int[] leverageGap,
        dffitsGap;

    public Standouts(CaseTable table)
    {
        this.table = table;
        rows = table.Fit.RowCount;
        roles = [.. Enumerable.Range(0, table.Fit.Rank).Select(table.Fit.RoleOf)];
        firstSlope = table.Fit.Design.HasIntercept && table.Fit.Rank > 1 ? 1 : 0;
        var ofSlopes = new Cutoffs(rows, table.Fit.Rank, table.Alpha);
        leverageCutoff = ofSlopes.Leverage.Upper;
        dffitsCutoff = ofSlopes.Dffits.Upper;
        dfbetasCutoff = table.Cutoffs.Dfbetas.Upper;
        classicalCritical = new(() => table.Fit.Inference.ClassicalCritical(table.Alpha, removed: 1));
        leverageGap = TopRows
            .Of(table, TopRows.GapDepth, (in row) => row.Complement == 0 ? double.NaN : row.SlopeLeverage)
            .AboveGap(leverageCutoff, rows);
        dffitsGap = TopRows.Of(table, TopRows.GapDepth, (in row) => row.Move).AboveGap(dffitsCutoff, rows);
        if (!table.Fit.Inference.IsClassical)
        {
            int affordable = (int)Math.Min(rows, RefitOperations / table.Fit.RefitCost);
            refitted = [.. Largest.Of(rows, affordable, row => table[row].Move)];
        }

        Group = leverageGap.Length > 1 ? DeleteTogether([.. leverageGap.Order()]) : null;
        Rows =
        [
            .. Parallelism
                .MapChunks(rows, Find)
                .SelectMany(found => found)
                .OrderBy(found => !found.Matters)
                .ThenByDescending(found => Ties.Round(table[found.Row].Move)),
        ];
    }

    /// <summary>The influential first, and then by falling |dffits|.</summary>
    public IReadOnlyList<Standout> Rows { get; }

    public LeverageGroup? Group { get; }

    private List<Standout> Find(int start, int count)
    {
        List<Standout> found = [];
        for (int index = start; index < start + count; index++)
        {
            var row = table[index];
            double dffits = row.Move;
            bool remote =
                row.SlopeLeverage > leverageCutoff
                && (leverageGap.Contains(index) || row.SlopeLeverage > Math.Max(1.5 * leverageCutoff, HighLeverage));
            bool moves = dffits > Math.Clamp(dffitsCutoff, SlightMove, ClearMove);
            if (row.Complement > 0 && (remote || row.IsOutlier || moves))
            {
                var judged = Judge(row, dffits);
                if (remote || judged.IsOutlier || judged.Matters)
                    found.Add(judged);
            }
        }

        return found;
    }

    private bool IsSignificantWithout(int row, int j, double statistic) =>
        table.Fit.Inference is { IsClassical: false } robust
            ? Inference.PValue(statistic, robust.DegreesWithout(row, j)) <= table.Alpha
            : Math.Abs(statistic) >= classicalCritical.Value;

    private Standout Judge(in Case row, double dffits)
    {
        var sensitivities = new double[table.Fit.Rank];
        table.Sensitivities(row.Row, sensitivities);
        List<int> signs = [],
            significances = [];

        var (most, largest) = (-1, -1.0);
        for (int j = firstSlope; j < sensitivities.Length; j++)
        {
            double reach = Ties.Round(Math.Abs(sensitivities[j]) / table.UnitErrors[j]);
            if (reach > largest)
                (most, largest) = (j, reach);
            double dfbetas = Math.Abs(CoefficientMeasures.Dfbetas.Value(row, j, sensitivities[j]));
            if (!(dfbetas > Math.Max(dfbetasCutoff, SlightMove)) || refitted?.Contains(row.Row) == false)
                continue;

            // The sign of a coefficient that is within a standard error of zero either way means nothing.
            double with = table.Fit.Coefficients[j].Statistic,
                without = CoefficientMeasures.StatisticWithout(row, j, sensitivities[j]);
            if (with * without < 0 && Math.Max(Math.Abs(with), Math.Abs(without)) >= 1)
                signs.Add(j);
            if (
                (refitted is null || !double.IsNaN(with + without))
                && table.Fit.Coefficients[j].PValue <= table.Alpha != IsSignificantWithout(row.Row, j, without)
            )
                significances.Add(j);
        }

        bool unusual =
            row.IsOutlier || dffitsGap.Contains(row.Row) || (row.IsInfluential && table.Alpha * rows <= MaxByChance);
        bool movesFar =
            CaseMeasures.Cook.Value(row) >= LargeCook
            || largest * Math.Abs(row.Predicted) >= LargeMove * row.SigmaDeleted;
        bool influential =
            (Group?.Rows.Contains(row.Row) ?? false)
            || (unusual && dffits > ClearMove)
            || (dffits > dffitsCutoff && (movesFar || significances.Count > 0));
        double Reach(int j) => Math.Abs(sensitivities[j]) / table.UnitErrors[j];
        int named =
            most < 0 || roles[most] == CoefficientRole.Slope
                ? most
                : CoefficientRoles.MostMoved(roles.Length, j => roles[j], Reach);
        return new Standout(row.Row, row.IsOutlier, row.SlopeLeverage > leverageCutoff, influential)
        {
            Coefficient = named,
            LevelMovedMore = named != most && largest > 2 * Reach(named) ? most : null,
            SignTurns = [.. signs.OrderBy(j => roles[j])],
            SignificanceTurns = [.. significances.OrderBy(j => roles[j])],
        };
    }

    /// <summary>Null if deleting the rows costs rank or moves little.</summary>
    private LeverageGroup? DeleteTogether(int[] group)
    {
        var fit = table.Fit;
        if (((fit.IsPlain ? MoveInTurn(group) : null) ?? MoveAtOnce(group)) is not { } move)
            return null;
        double[] change = fit.Factors.Solve(move);
        double Size(int j) => Math.Abs(change[j]) / fit.Inference.StdErrors[j];
        int most = Enumerable.Range(firstSlope, fit.Rank - firstSlope).MaxBy(Size);
        int slope = CoefficientRoles.MostMoved(roles.Length, j => roles[j], Size),
            named = Size(slope) >= LargeMove ? slope : most;
        return Size(most) >= JointMove ? new LeverageGroup(group, named, fit.Estimates[named] - change[named]) : null;
    }

    private double[]? MoveAtOnce(int[] group) =>
        table.Fit.IsPlain && table.Fit.RankLoss.RefitWithout(group) is null
            ? null
            : table.Fit.SetDeletion.Without(group).Shift;

    /// <summary>
    /// Deletes the rows in turn, updating the others' rows of Q and residuals. Null where that cancels.
    /// </summary>
    private double[]? MoveInTurn(int[] group)
    {
        var fit = table.Fit;
        double[][] q = Array.ConvertAll(group, fit.RowOfQ),
            sensitivities = Array.ConvertAll(group, fit.RowOfQ);
        var move = new double[fit.Rank];
        for (int k = 0; k < group.Length; k++)
        {
            double complement = 1 - Vectors.Dot(q[k], sensitivities[k]);
            if (complement < RankLoss.DoubtfulShare)
                return null;
            Vectors.AddScaled(move, (fit.Residuals[group[k]] + Vectors.Dot(q[k], move)) / complement, sensitivities[k]);
            for (int later = k + 1; later < group.Length; later++)
                Vectors.AddScaled(
                    sensitivities[later],
                    Vectors.Dot(q[later], sensitivities[k]) / complement,
                    sensitivities[k]
                );
        }

        return move;
    }
}
