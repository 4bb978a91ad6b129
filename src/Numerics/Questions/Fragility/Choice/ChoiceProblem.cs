using System.Collections.Concurrent;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>
/// A rival beats the chosen model when Ratio · its sum of squares + Penalty · the full model's is below the chosen
/// one's.
/// </summary>
internal readonly record struct CriterionGap(double Ratio, double Penalty);

/// <summary>
/// The model that a criterion chooses by plain least squares, as rows are removed. Only removals that keep the full
/// rank count.
/// </summary>
internal sealed class ChoiceProblem
{
    private readonly ConcurrentDictionary<int, CriterionScale> scales = new();

    public ChoiceProblem(LinearFit fit, SelectSettings settings)
    {
        if (fit.IsPerfect || fit.ResidualDegrees < 2)
            throw new BadInputException("--target choice needs residual variation in the full model. Use fewer terms.");
        Selection = new(fit, settings with { Top = 1, BestOnly = true, Exhaustive = false });
        IsExhaustive = settings.Exhaustive;
    }

    public SelectionProblem Selection { get; }

    public LinearFit Fit => Selection.Fit;

    public bool IsExhaustive { get; }

    /// <summary>
    /// The most rows that can go and leave a choice. AICc needs three more than its smallest model's columns.
    /// </summary>
    public int LargestSize =>
        Selection.Settings.Criterion == Criterion.Aicc
            ? Math.Min(Fit.ResidualDegrees - 1, Fit.RowCount - Selection.Space.SmallestSize - 3)
            : Fit.ResidualDegrees - 1;

    public ReducedModel Full => field ??= Model([.. Enumerable.Range(0, Fit.Design.Terms.Count)]);

    public ReducedModel Model(int[] terms) => new(Selection, terms);

    /// <summary>The least gap of a rival of some size, over a range of numbers of rows removed.</summary>
    public CriterionGap CriterionGapOf(int columns, int chosenColumns, int fewest, int most)
    {
        var least = new CriterionGap(double.PositiveInfinity, double.PositiveInfinity);
        for (int removed = fewest; removed <= most; removed++)
        {
            var scale = scales.GetOrAdd(removed, count => Selection.ScaleWithout(count));
            double own = scale.Factor(chosenColumns),
                penalty = (scale.Penalty(columns) - scale.Penalty(chosenColumns)) / (Fit.ResidualDegrees - removed);
            least = new(Math.Min(least.Ratio, scale.Factor(columns) / own), Math.Min(least.Penalty, penalty / own));
        }

        return least;
    }

    /// <summary>The terms that a selection on the other rows chooses, or null where it can make no choice.</summary>
    public int[]? ChooseWithout(int[] rows)
    {
        var refit = Fit.RankLoss.RefitWithout(rows);
        if (refit is null || SelectionProblem.Obstacle(refit, Selection.Settings.Criterion) is not null)
            return null;
        var search = new SelectSearch(new(refit, Selection.Settings));
        var start = search.WithStepwise(search.Empty, SliceClock.Unlimited);
        return Incumbents.Overall(search.Problem, SerialRunner.Run(search, start).State)[0].Indexes;
    }
}
