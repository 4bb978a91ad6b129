using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Sweeps.Units;

namespace Influence.Numerics.Selection;

/// <summary>
/// The subsets of a model's terms, and the criterion that chooses among them. A model's loss is its residual sum of
/// squares or its deviance, and only rises as terms leave. Its score is the criterion, lower being better, on some
/// scale that is never negative. There are two: one for any likelihood, and one with the kernels of least squares.
/// </summary>
internal interface IModelChoice
{
    SelectSettings Settings { get; }

    /// <summary>Least squares on the same columns, for what depends on them alone.</summary>
    LinearFit Fit { get; }

    /// <summary>The hierarchy, the kept terms and the rank of each model.</summary>
    ModelSpace Space { get; }

    /// <summary>The most columns in a model.</summary>
    int LargestSize { get; }

    /// <summary>A loss that no model is below.</summary>
    double LeastLoss { get; }

    /// <summary>False where no model has so many columns.</summary>
    bool MayHaveSize(int columns);

    /// <summary>
    /// A model's rank and loss, by a plain fit of its rising terms. The loss is NaN where that fails. Null where it has
    /// no column, or a term that is not kept adds nothing.
    /// </summary>
    (int Columns, double Loss)? Evaluate(int[] terms);

    double Score(double loss, int columns);

    /// <summary>The loss at which a model of this size has the given score.</summary>
    double Bar(double score, int columns);

    /// <summary>The criterion as R reports it.</summary>
    double UsualForm(double loss, int columns);

    /// <summary>Each row's part in a model's loss.</summary>
    double[] RowLosses(int[] terms);

    /// <summary>A model with its tests; null where it has no estimate.</summary>
    FittedModel? Fitted(int[] terms);

    /// <summary>The same models and criterion, searched for other lists.</summary>
    IModelChoice Listing(int top, bool bestOnly);

    /// <summary>The same on the other rows; null where those cost the full model rank, or leave no choice.</summary>
    IModelChoice? Without(int[] rows);

    /// <summary>Searches a subtree until the clock is over, and returns what is left of it, the nearest last.</summary>
    (List<Subtree> Remaining, long Nodes) Search(Subtree part, IModelJudge judge, SliceClock clock);

    SelectEffort Effort();

    /// <summary>The search for the lists that the settings ask for.</summary>
    IStagedSearch<BestSubsets> Selection();

    AnsweredStep<ChosenModel> ChoiceStep();

    /// <param name="chosen">The chosen terms; null where they are not proved, and there is no search.</param>
    AnsweredStep<Firmnesses> FirmnessStep(Func<IOutcomes, int[]?> chosen);

    /// <summary>
    /// A quicker search than <see cref="UnitChoices"/> for the deletion of single rows, if there is one.
    /// </summary>
    AnsweredStep<ChangedChoices>? RowsStep(Func<IOutcomes, int[]?> chosen) => null;
}

/// <summary>The best model found by the criterion.</summary>
/// <param name="Terms">Its terms.</param>
/// <param name="IsFinished">Whether the search ended before its time did.</param>
/// <param name="HasUnfitted">Whether a fit that mattered did not converge.</param>
internal sealed record ChosenModel(int[] Terms, bool IsFinished, bool HasUnfitted)
{
    public bool IsProved => IsFinished && !HasUnfitted;

    public static BadInputException None() =>
        new("No model has a column, meets the limits and can be fitted. Allow more terms, or add the intercept.");
}

/// <summary>
/// How firmly each term belongs, the firmest first, and whether a fit that mattered did not converge.
/// </summary>
internal sealed record Firmnesses(TermFirmness[] Terms, bool HasUnfitted);

/// <summary>The units without which another model is chosen.</summary>
/// <param name="Changes">By rising unit.</param>
/// <param name="SkippedCount">How many cannot be deleted without costing the full model rank.</param>
/// <param name="IsFinished">Whether the search ended before its time did.</param>
/// <param name="HasUnfitted">Whether a fit that mattered did not converge.</param>
internal sealed record ChangedChoices(KeyedRival[] Changes, int SkippedCount, bool IsFinished, bool HasUnfitted);
