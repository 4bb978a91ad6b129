using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Stability;

namespace Influence.Numerics.Selection;

/// <summary>The models of a least-squares fit, and the criterion that chooses among them.</summary>
internal sealed class SelectionProblem : IModelChoice
{
    public const int MaxRank = 300;

    public const string InfiniteAicc =
        "There are so few rows beside the parameters that AICc is infinite for every model. Use --criterion aic.";

    public const string InfiniteAiccWithout =
        "Once rows are deleted, so few are left beside the parameters that AICc is infinite for every model. "
        + "Use --criterion aic.";

    private const int MaxColumns = 10_000;

    // In place of a perfect fit's zero, so that its size still counts.
    private const double LeastRss = 1e-290;

    private readonly ModelTree tree = new();
    private readonly double variance;
    private Func<double, int, double>? usualForm;

    public SelectionProblem(LinearFit fit, SelectSettings settings)
        : this(fit.ForTermSearch, settings, SpaceOf(fit, settings)) { }

    private SelectionProblem(LinearFit fit, SelectSettings settings, ModelSpace space)
    {
        (Fit, Settings) = (fit, settings);
        Space = space with { Exhaustive = settings.Exhaustive, Width = settings.Width };
        Scale = ScaleWithout(deleted: 0);
        if (!Scale.CanChoose)
            throw new BadInputException(InfiniteAicc);
        variance = settings.Criterion == Criterion.Cp ? fit.Rss / fit.ResidualDegrees : fit.TotalSumOfSquares;
    }

    public LinearFit Fit { get; }

    public SelectSettings Settings { get; }

    public ModelSpace Space { get; }

    public CriterionScale Scale { get; }

    public int LargestSize => Space.LargestSize;

    public double LeastLoss => Fit.Rss;

    /// <summary>Why no model can be chosen for this fit less so many rows, or null where one can.</summary>
    public static string? Obstacle(LinearFit fit, Criterion criterion, int deleted = 0)
    {
        if (fit.FirstStage is not null)
            return "Choosing a model is not supported with instruments.";
        if (fit.ParameterCount == 0 || fit.RowCount < 2)
            return "Choosing a model needs at least two rows, and a column that is not zero.";
        if (double.IsNaN(fit.RSquared))
            return "The response is constant, so every model fits it equally well.";
        if (criterion == Criterion.Cp && fit.IsPerfect)
        {
            return "Cp needs the full model's residual variance, and that model fits perfectly. "
                + "Use --criterion bic, or fewer terms.";
        }

        if (criterion == Criterion.Aicc && fit.RowCount - deleted - Math.Max(fit.AbsorbedRank, 1) <= 2)
            return deleted == 0 ? InfiniteAicc : InfiniteAiccWithout;
        return fit.Rank > MaxRank || fit.Design.Columns.Length > MaxColumns
            ? $"Choosing a model takes at most {MaxRank} independent columns, among {MaxColumns} in all. "
                + "Use fewer terms."
            : null;
    }

    public static void RequireRoomForKept(int maxTerms, int kept)
    {
        if (maxTerms < kept)
        {
            throw new BadInputException(
                $"--max-terms is {maxTerms}, but {kept} terms are kept, "
                    + "counting those under kept interactions. Raise it, or keep fewer."
            );
        }
    }

    /// <summary>Null where the choice cannot be made.</summary>
    public static IModelChoice? UnlessRefused(Func<IModelChoice> create)
    {
        try
        {
            return create();
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>The same models and criterion, searched with pruning for other lists.</summary>
    public SelectionProblem Listing(int top, bool bestOnly) =>
        new(Fit, Settings with { Top = top, BestOnly = bestOnly, Tolerance = 0, Exhaustive = false }, Space);

    /// <summary>The criterion without so many rows, which take so many parameters of the effects with them.</summary>
    public CriterionScale ScaleWithout(int deleted, int emptied = 0) =>
        new(Settings.Criterion, Fit, Space, deleted, emptied);

    /// <summary>The criterion, lower being better. Of perfect fits it prefers the smallest.</summary>
    public double Score(double loss, int columns) => Scale.Score(Math.Max(loss, LeastRss), columns, variance);

    public double Bar(double score, int columns) => Scale.Bar(score, columns, variance);

    public bool MayHaveSize(int columns) => true;

    public (int Columns, double Loss)? Evaluate(int[] terms) => Space.Evaluate(terms);

    public double UsualForm(double loss, int columns) => (usualForm ??= Scale.UsualForm())(loss, columns);

    public double[] RowLosses(int[] terms) =>
        Array.ConvertAll(LinearFit.Of(Fit.Design.WithTerms(terms)).Residuals, residual => residual * residual);

    public FittedModel Fitted(int[] terms) => LinearFit.Of(Fit.Design.WithTerms(terms).WithoutStandIn()).Model;

    IModelChoice IModelChoice.Listing(int top, bool bestOnly) => Listing(top, bestOnly);

    public IModelChoice? Without(int[] rows) =>
        Fit.RankLoss.RefitWithout(rows) is { ResidualDegrees: > 0 } refit
            ? UnlessRefused(() => new SelectionProblem(refit, Settings))
            : null;

    public (List<Subtree> Remaining, long Nodes) Search(Subtree part, IModelJudge judge, SliceClock clock) =>
        tree.Search(Space, part, judge, clock);

    public SelectEffort Effort() => SelectEffort.Of(this);

    public IStagedSearch<BestSubsets> Selection() => new SelectPipeline(this);

    public AnsweredStep<ChosenModel> ChoiceStep()
    {
        var step = SelectPipeline.BestStep("sweep-choice", this);
        int[] Best(SelectState state) =>
            Incumbents.Overall(this, state).FirstOrDefault()?.Indexes ?? throw ChosenModel.None();
        return new(step, outcomes =>
            new(Best(outcomes.Of(step).State), outcomes.Of(step).IsFinished, HasUnfitted: false)
        );
    }

    public AnsweredStep<Firmnesses> FirmnessStep(Func<IOutcomes, int[]?> chosen) =>
        new RivalSearch(this).Step(earlier =>
            chosen(earlier) is { } terms ? new(terms, [], new double[Fit.Rank + 1]) : null
        );

    private static ModelSpace SpaceOf(LinearFit fit, SelectSettings settings)
    {
        if (Obstacle(fit, settings.Criterion) is { } obstacle)
            throw new BadInputException(obstacle);
        var space = ModelSpace.Of(fit.ForTermSearch, settings.Keep);
        int maxTerms = Math.Min(settings.MaxTerms ?? int.MaxValue, space.MaxTerms);
        RequireRoomForKept(maxTerms, space.KeptTerms.Length);
        return space.KeptRank <= space.LargestSize
            ? space with
            {
                MaxTerms = maxTerms,
            }
            : throw new BadInputException("The kept terms leave no residual degrees of freedom. Keep fewer.");
    }
}
