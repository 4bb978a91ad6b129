using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// The chosen model, how many deletions were found to change it, the first of them, and whether that is all.
/// </summary>
internal sealed record Changes(int[] Chosen, long Count, ModelChange[] First, bool Proved);

/// <summary>
/// The two passes that find the deletions which change the choice. They run only once the choice is proved.
/// </summary>
internal sealed class StabilitySteps
{
    private readonly int top;
    private readonly ContenderWindow window;

    public StabilitySteps(SweepProblem problem, SetBlocks sets, ContenderWindow window)
    {
        (top, this.window) = (problem.Settings.Top, window);
        var models = new SelectedModels(problem);
        Screen = new("sweep-screen", "Choosing again without each deletion", () =>
            new ChangeSearch(problem, sets, models, false)
        )
        {
            Effort = Step.Slight,
            First = (earlier, _) =>
                ChangeState.Empty with
                {
                    Contenders = earlier.Of(window.Choice).IsFinished ? window.Conclude(earlier) : null,
                },
        };
        Own = new("sweep-own", "Searching afresh without each deletion left", () =>
            new ChangeSearch(problem, sets, models, true)
        )
        {
            First = (earlier, _) =>
                earlier.Of(Screen) is { IsFinished: true, State: { Unsettled: [_, ..] } screened }
                    ? screened with
                    {
                        Count = 0,
                        First = [],
                    }
                    : ChangeState.Empty,
        };
    }

    public Step<ChangePart, ChangeState> Screen { get; }

    public Step<ChangePart, ChangeState> Own { get; }

    public Changes Conclude(IOutcomes outcomes)
    {
        var (screened, searched) = (outcomes.Of(Screen), outcomes.Of(Own));
        var challengers = searched.State.Challengers;
        var latest = challengers.Select(challenger => new SetChange(challenger.Rows, challenger.Model.Indexes));
        var first = ChangeState.Earliest([.. latest, .. searched.State.First, .. screened.State.First], top);
        return new(
            window.Chosen(outcomes).Indexes,
            screened.State.Count + searched.State.Count + challengers.Count(challenger => challenger.IsNew),
            Array.ConvertAll(first, change => new ModelChange(change.Rows, change.Terms)),
            outcomes.Of(window.Choice).IsFinished && screened.IsFinished && searched.IsFinished
        );
    }
}
