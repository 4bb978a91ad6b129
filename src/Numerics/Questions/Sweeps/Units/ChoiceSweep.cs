using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps.Units;

/// <summary>The model that a criterion chooses, and what the choice rests on.</summary>
/// <param name="Chosen">The model. Unless it is proved, nothing else was tried.</param>
/// <param name="Firmness">How firmly each term belongs.</param>
/// <param name="Stability">The units that change the choice.</param>
internal sealed record SweptChoice(ChosenModel Chosen, Firmnesses Firmness, ChangedChoices Stability)
{
    public bool IsStabilityProved => Chosen.IsProved && Stability is { IsFinished: true, HasUnfitted: false };

    public bool HasUnfitted => Chosen.HasUnfitted || Firmness.HasUnfitted || Stability.HasUnfitted;
}

/// <summary>The sweep of any model over rows or groups, which has no thresholds for acceptable models.</summary>
internal sealed class ChoiceSweep : IStagedSearch<SweptChoice>
{
    private const double ChoiceEndsBy = 0.6;
    private const double ShareOfUnits = 0.7;

    private readonly AnsweredStep<ChosenModel> chosen;
    private readonly AnsweredStep<ChangedChoices> changes;
    private readonly AnsweredStep<Firmnesses> firmness;

    public ChoiceSweep(IModelChoice choice, UnitList units)
    {
        chosen = choice.ChoiceStep();
        int[]? Proved(IOutcomes outcomes) => chosen.Conclude(outcomes) is { IsProved: true } model ? model.Terms : null;
        changes = (units.Groups is null ? choice.RowsStep(Proved) : null)
            ?? new UnitChoices(choice, units).Step(Proved);
        firmness = choice.FirmnessStep(Proved);
        Steps = new(
            [new(chosen.Step, ChoiceEndsBy), new(changes.Step, 1, ShareOfUnits), new(firmness.Step, 1)],
            choice.Settings.TimeLimit
        );
    }

    public Pipeline Steps { get; }

    public SweptChoice Conclude(IOutcomes outcomes) =>
        new(chosen.Conclude(outcomes), firmness.Conclude(outcomes), changes.Conclude(outcomes));
}
