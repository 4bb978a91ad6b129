using Influence.Numerics.Fitting;

namespace Influence.Numerics.Selection;

/// <summary>The models of a fit, and the criterion that chooses among them.</summary>
internal sealed class SelectionProblem
{
    public const int MaxRank = 300;

    public const string InfiniteAicc =
        "There are so few rows beside the parameters that AICc is infinite for every model. Use --criterion aic.";

    private const int MaxColumns = 10_000;

    private readonly double variance;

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
            return InfiniteAicc;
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

    /// <summary>The same models and criterion, searched with pruning for other lists.</summary>
    public SelectionProblem Listing(int top, bool bestOnly) =>
        new(Fit, Settings with { Top = top, BestOnly = bestOnly, Tolerance = 0, Exhaustive = false }, Space);

    /// <summary>The criterion without so many rows, which take so many parameters of the effects with them.</summary>
    public CriterionScale ScaleWithout(int deleted, int emptied = 0) =>
        new(Settings.Criterion, Fit, Space, deleted, emptied);

    /// <summary>A listed model's columns as the search counts them, which leaves out the absorbed parameters.</summary>
    public int SizeOf(Subset model) => model.Columns - Fit.AbsorbedRank;

    /// <summary>The criterion, lower being better. Of perfect fits it prefers the smallest.</summary>
    public double Score(double rss, int columns) => Scale.Score(Math.Max(rss, 1e-290), columns, variance);

    /// <summary>The residual sum of squares at which a model of this size has the given score.</summary>
    public double Bar(double score, int columns) => Scale.Bar(score, columns, variance);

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
