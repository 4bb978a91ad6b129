using System.Collections.Concurrent;
using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// The full model, its terms and the thresholds: what every part of a sweep shares.
/// A reduced model is reached from the full one by moving directions from the fitted space to the residual space. The
/// direction for a column is its row of R⁻¹, its dual. Sums of squares and 1 − h then only gain squares, and never
/// cancel.
/// </summary>
internal sealed class SweepProblem
{
    // The kernels' error in a sum of squares: at least the first, and the second for each column and unit of condition.
    private const double LeastMargin = 1e-10;
    private const double MarginPerCondition = 1e-13;

    public const double LargestDelta = 10_000;

    private const double MaxRefitEntriesKept = 4e7;

    private readonly double[] ratios;
    private readonly CriterionScale[] deletedScales;
    private readonly ConcurrentDictionary<int[], RefittedSet> refits = new(IndexesComparer.Instance);

    public SweepProblem(LinearFit fit, SweepSettings settings)
    {
        if (Obstacle(fit, settings.DeleteSize, settings.Criterion) is { } obstacle)
            throw new BadInputException(obstacle);
        Fit = fit = fit.ForTermSearch;
        Settings = settings;
        TermColumns = [.. fit.Design.Terms.Select(fit.CoefficientsOf)];
        Terms = [.. Enumerable.Range(0, TermColumns.Length).Where(term => TermColumns[term].Length > 0)];
        KeptTerms =
        [
            .. settings.Keep.SelectMany(term => fit.Design.Terms[term].Requires.Append(term)).Intersect(Terms).Order(),
        ];
        Duals = Array.ConvertAll(fit.InverseRows, row =>
        {
            double[] dual = [.. row];
            Vectors.Scale(dual, 1 / Vectors.Norm(row));
            return dual;
        });
        Selection = new(
            fit,
            new()
            {
                Criterion = settings.Criterion,
                Keep = settings.Keep,
                Exhaustive = settings.Exhaustive,
                Width = settings.Width,
            }
        );
        deletedScales =
        [
            .. Enumerable
                .Range(0, settings.DeleteSize + 1)
                .Select(emptied => Selection.ScaleWithout(settings.DeleteSize, emptied)),
        ];
        if (!DeletedScale.CanChoose)
            throw new BadInputException(SelectionProblem.InfiniteAiccWithout);
        InfluenceCritical = FisherF.Critical(settings.Alpha, settings.DeleteSize, DeletedDegrees);
        ratios = [.. Enumerable.Range(0, fit.Rank + 1).Select(CriticalRatio)];
    }

    public LinearFit Fit { get; }

    public SweepSettings Settings { get; }

    /// <summary>For each term of the design, its columns in the fit. A wholly aliased term has none.</summary>
    public int[][] TermColumns { get; }

    /// <summary>The terms of the full model: those with a column in the fit.</summary>
    public int[] Terms { get; }

    /// <summary>The terms in every model, with those under them.</summary>
    public int[] KeptTerms { get; }

    /// <summary>
    /// For each column, the coordinates in Q of the unit vector that dropping it takes from the fitted space.
    /// </summary>
    public double[][] Duals { get; }

    /// <summary>
    /// The models among which the criterion chooses. Unlike the reduced models, they may hold aliased columns.
    /// </summary>
    public SelectionProblem Selection { get; }

    public bool HasAliasing => Fit.Rank < Fit.Design.Columns.Length;

    /// <summary>The number of reduced models of each size.</summary>
    public BigInteger[] ModelsBySize => field ??= CountModels();

    public BigInteger ModelCount => ModelsBySize.Aggregate(BigInteger.Add);

    public CriterionScale WholeScale => Selection.Scale;

    /// <summary>The criterion without a set that empties no level.</summary>
    public CriterionScale DeletedScale => deletedScales[0];

    /// <summary>F(m, n − p − m; 1 − α), which an influential set's outlier statistic reaches.</summary>
    public double InfluenceCritical { get; }

    /// <summary>n − p − m.</summary>
    public int DeletedDegrees => Fit.ResidualDegrees - Settings.DeleteSize;

    /// <summary>The fewest columns in a reduced model. Absorbed effects by themselves are one.</summary>
    public int SmallestReduced => Fit.Design.HasIntercept && Fit.AbsorbedRank == 0 ? 2 : 1;

    /// <summary>
    /// A bound on the kernels' error in a sum of squares, as a share of it. Closer calls are settled by QR.
    /// </summary>
    public double Margin => LeastMargin + (MarginPerCondition * Fit.Conditioning * Fit.Rank);

    /// <summary>Why this fit cannot be swept, or null where it can.</summary>
    public static string? Obstacle(LinearFit fit, int deleteSize, Criterion criterion)
    {
        if (fit.ResidualDegrees <= deleteSize)
            return $"A sweep of {fit.ParameterCount} columns needs at least "
                + $"{fit.ParameterCount + deleteSize + 1} rows, "
                + $"and there are {fit.RowCount}. Use fewer terms.";
        if (fit.IsPerfect)
            return "The full model fits perfectly, so there is no residual variance against which "
                + "to judge reduced models. Check that no predictor restates the response.";
        if (fit.ParameterCount == 0)
            return "The model has no columns to sweep. Add a term or the intercept.";
        return SelectionProblem.Obstacle(fit, criterion, deleteSize);
    }

    public ModelCounter NewCounter() =>
        new(
            Array.ConvertAll(TermColumns, columns => columns.Length),
            [.. Fit.Design.Terms.Select(term => term.Requires)]
        );

    public int ColumnsOf(int[] terms) =>
        (Fit.Design.HasIntercept ? 1 : 0) + terms.Sum(term => TermColumns[term].Length);

    public bool IsReduced(int columns) => columns >= SmallestReduced && columns < Fit.Rank;

    /// <summary>The SS(I)/SS_p(I) at which D(I) reaches its threshold. It falls as the size rises.</summary>
    public double Ratio(int columns) => ratios[Math.Max(columns, 0)];

    /// <summary>D(I) from SS(I)/SS_p(I) − 1 (Gupta and Huang, equation 25).</summary>
    public double D(double excess, int columns) => ((DeletedDegrees * excess) - (Fit.Rank - columns)) / 2;

    public double Threshold(int columns) => D(Ratio(columns) - 1, columns);

    /// <summary>
    /// Gamma + p, which orders models as gamma does and is never near zero, so that ties have a scale.
    /// </summary>
    public double GammaKey(double extra, int columns) => ((Fit.ResidualDegrees - 2) * extra / Fit.Rss) + (2 * columns);

    /// <summary>The ‖z‖² up to which a model of this size has no higher key.</summary>
    public double ExtraAt(double gammaKey, int columns) =>
        gammaKey < 2 * columns ? double.NegativeInfinity
        : Fit.ResidualDegrees > 2 ? (gammaKey - (2 * columns)) * Fit.Rss / (Fit.ResidualDegrees - 2)
        : double.PositiveInfinity;

    public Ranked RankWithAllRows(ReducedFit model) =>
        new(model.Terms, WholeScale.Score(model.Rss, model.Columns, Fit.Rss / Fit.ResidualDegrees));

    /// <summary>
    /// The criterion without a set. Fits that are perfect to rounding count as equally good, so that the smallest wins.
    /// </summary>
    public double ScoreWithout(in DeletedSet set, double extra, int columns) =>
        deletedScales[set.Emptied]
            .Score(Math.Max(set.Rss + extra, RssFloorWithout(set)), columns, VarianceWithout(set));

    /// <summary>
    /// The sum of squares without a set at which a model of this size has a score; −∞ where none has.
    /// </summary>
    public double BarWithout(in DeletedSet set, double score, int columns)
    {
        double bar = deletedScales[set.Emptied].Bar(score, columns, VarianceWithout(set));
        return bar < Math.Max(set.Rss, RssFloorWithout(set)) ? double.NegativeInfinity : bar;
    }

    /// <summary>Null where the rows cost the full model rank.</summary>
    public RefittedSet? RefitWithout(int[] rows)
    {
        if (refits.TryGetValue(rows, out var known))
            return known;
        if (Fit.RankLoss.RefitWithout(rows) is not { } refit)
            return null;
        bool hasRoom = (Fit.Rank + 1.0) * Fit.Design.Columns.Length * refits.Count < MaxRefitEntriesKept;
        return hasRoom ? refits[rows] = new(refit) : new(refit);
    }

    /// <summary>Whether deleting rows that leave the full model this sum of squares is influential.</summary>
    public bool IsInfluential(double rssWithout) =>
        (Fit.Rss - rssWithout) * DeletedDegrees >= InfluenceCritical * Settings.DeleteSize * rssWithout;

    private double RssFloorWithout(in DeletedSet set) => set.Refit?.RssFloor ?? Fit.RssFloor;

    /// <summary>The full model's σ².</summary>
    private double VarianceWithout(in DeletedSet set) =>
        Math.Max(set.Rss / (DeletedDegrees + set.Emptied), RssFloorWithout(set));

    private BigInteger[] CountModels()
    {
        var byAdded = NewCounter().Count(Terms.Except(KeptTerms));
        BigInteger OfSize(int columns) =>
            IsReduced(columns) ? byAdded.ElementAtOrDefault(columns - ColumnsOf(KeptTerms)) : 0;
        return [.. Enumerable.Range(0, Fit.Rank + 1).Select(OfSize)];
    }

    private double CriticalRatio(int columns)
    {
        int dropped = Fit.Rank - columns;
        if (dropped == 0)
            return 1;
        double critical = Settings.Patnaik
            ? FisherF.PatnaikCritical(Settings.Alpha, dropped, DeletedDegrees, 2 * Settings.Delta)
            : FisherF.NoncentralCritical(Settings.Alpha, dropped, DeletedDegrees, 2 * Settings.Delta);
        return 1 + (dropped * critical / DeletedDegrees);
    }
}
