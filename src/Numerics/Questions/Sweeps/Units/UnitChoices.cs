using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps.Units;

/// <summary>Some units or, with a subtree, a piece of the search without the one unit in the range.</summary>
internal sealed record UnitsPart(IndexRange Units, Subtree? Subtree);

/// <summary>
/// Chooses a model afresh without each unit, for any kind of model. A unit that cannot be deleted is listed with a
/// rival of infinite score.
/// </summary>
internal sealed class UnitChoices(IModelChoice choice, UnitList units) : ISearch<UnitsPart, KeyedRivals>
{
    private static readonly Ranked Skipped = new([], double.PositiveInfinity);

    public KeyedRivals Empty => KeyedRivals.Empty;

    public AnsweredStep<ChangedChoices> Step(Func<IOutcomes, int[]?> chosen)
    {
        Step<UnitsPart, KeyedRivals> step = new("sweep-units", "Choosing again without each deletion", () => this)
        {
            Effort = Searching.Step.Dominant,
            First = (earlier, _) => Empty with { Chosen = chosen(earlier) },
        };
        return new(step, outcomes =>
        {
            var outcome = outcomes.Of(step);
            var changes = Array.FindAll(outcome.State.Best, one => double.IsFinite(one.Model.Value));
            return new(
                changes,
                outcome.State.Best.Length - changes.Length,
                outcome.IsFinished,
                outcome.State.HasUnfitted
            );
        });
    }

    public IReadOnlyList<UnitsPart> Split(KeyedRivals start) =>
        start.Chosen is null ? [] : [new(new(0, units.Count), null)];

    public double Weigh(UnitsPart part) =>
        (part.Subtree?.Share ?? 1) * (part.Units.End - part.Units.Start) / units.Count;

    public KeyedRivals Merge(KeyedRivals left, KeyedRivals right) => KeyedRivals.Merge(left, right);

    public Slice<UnitsPart, KeyedRivals> Run(UnitsPart part, KeyedRivals known, SliceClock clock)
    {
        var (chosen, next, work, hasUnfitted) = (known.Chosen!, (int)part.Units.Start, 0L, false);
        List<KeyedRival> found = [];
        List<Subtree> unsearched = [];
        do
        {
            int unit = next++;
            if (choice.Without(units.RowsOf([unit]))?.Listing(top: 1, bestOnly: true) is not { } rest)
            {
                found.Add(new(unit, Skipped));
                continue;
            }

            var incumbents = new Incumbents(rest, SelectState.Empty);
            incumbents.Offer(chosen);
            if (incumbents.Unfitted.Count == 0)
            {
                if (known.Of(unit) is { } rival)
                    incumbents.Offer(rival.Indexes);
                (unsearched, long nodes) = rest.Search(part.Subtree ?? rest.Space.Root, incumbents, clock);
                work += nodes;
            }

            hasUnfitted |= incumbents.Unfitted.Count > 0;
            if (incumbents.Best is [var best] && !best.Indexes.SequenceEqual(chosen))
                found.Add(new(unit, best));
        } while (next < part.Units.End && unsearched.Count == 0 && !clock.IsOver);

        var untouched = (part.Units with { Start = next }).Halves().Select(range => new UnitsPart(range, null));
        var begun = unsearched.Select(subtree => new UnitsPart(new(next - 1, next), subtree));
        return new(new(chosen, [.. found], hasUnfitted), [.. untouched, .. begun], work + next - part.Units.Start);
    }
}
