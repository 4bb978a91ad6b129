using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// Finds the best model without each set of rows. The best of the contenders settles a set if, at every size, the
/// contenders cover all models that <see cref="Contest.WholeLimit"/> leaves a chance. A first pass tries that for all
/// sets. A second, with <paramref name="searchesUnsettled"/>, gives each remaining set a search of its own.
/// </summary>
internal sealed class ChangeSearch(SweepProblem problem, SetBlocks sets, SelectedModels models, bool searchesUnsettled)
    : ISearch<ChangePart, ChangeState>
{
    private readonly ModelTree tree = new();

    public ChangeState Empty => ChangeState.Empty;

    public IReadOnlyList<ChangePart> Split(ChangeState start)
    {
        if (start.Contenders is null)
            return [];
        bool isListed = searchesUnsettled && start.Unsettled.Length < ChangeState.MaxUnsettledListed;
        double weight = 1.0 / (isListed ? start.Unsettled.Length : sets.Count);
        var ranges = isListed ? start.Unsettled.Select(set => new IndexRange(set, set + 1)) : [new(0, sets.Count)];
        return [.. ranges.Select(range => new ChangePart(range, null, weight)).Reverse()];
    }

    public double Weigh(ChangePart part) =>
        (part.Subtree?.Share ?? 1) * (part.Sets.End - part.Sets.Start) * part.WeightPerSet;

    public ChangeState Share(ChangeState state) => state with { Count = 0, Unsettled = [], First = [] };

    public ChangeState Merge(ChangeState left, ChangeState right) =>
        ChangeState.Merge(left, right, problem.Settings.Top);

    public Slice<ChangePart, ChangeState> Run(ChangePart part, ChangeState known, SliceClock clock)
    {
        var contenders = known.Contenders
            ?? throw new InvalidOperationException("The pass started without its contenders.");
        var field = new ContenderField(problem, contenders, models);
        var found = new Findings(contenders.Chosen, problem.Settings.Top);
        List<Subtree> unsearched = [];
        long next = part.Sets.Start;
        foreach (int[] rows in sets.From(next))
        {
            next++;
            if (sets.Describe(rows) is { } set && field.Hold(set) is var (contest, isSettled))
            {
                if (!searchesUnsettled)
                    found.Screened(next - 1, contest, isSettled);
                else if (!isSettled)
                    unsearched = SearchOwn(contest, part.Subtree, known, found, clock);
            }

            if (next == part.Sets.End || unsearched.Count > 0 || clock.IsOver)
                break;
        }

        var untouched = (part.Sets with { Start = next }).Halves().Select(range => part with { Sets = range });
        var begun = unsearched.Select(subtree => part with { Sets = new(next - 1, next), Subtree = subtree });
        return new(found.ToState(), [.. untouched, .. begun], next - part.Sets.Start + found.Nodes);
    }

    private List<Subtree> SearchOwn(
        Contest contest,
        Subtree? piece,
        ChangeState known,
        Findings found,
        SliceClock clock
    )
    {
        var screened = contest.Best;
        if (Array.Find(known.Challengers, one => one.Rows.SequenceEqual(contest.Set.Rows)) is { } challenger)
            contest.Challenge(models.Of(challenger.Model.Indexes));
        var space = DeletedSpace.Of(problem.Selection.Space, problem.Fit, contest.Set);
        var judge = new DeletionJudge(problem, contest, known.Contenders!.Covered, models.IfCandidate);
        var (remaining, nodes) = tree.Search(space, piece ?? space.Root, judge, clock);
        found.Nodes += nodes;
        if (contest.Best != screened)
            found.Improved(contest, screened, isWhole: piece is null && remaining.Count == 0);
        return remaining;
    }

    private sealed class Findings(int[] chosen, int top)
    {
        private readonly List<SetChange> first = [];
        private readonly List<Challenger> challengers = [];
        private readonly List<long> unsettled = [];
        private long count;

        public long Nodes { get; set; }

        public void Screened(long number, Contest contest, bool isSettled)
        {
            if (!isSettled && unsettled.Count < ChangeState.MaxUnsettledListed)
                unsettled.Add(number);
            if (!contest.Best.Indexes.SequenceEqual(chosen))
                Note(contest, isNew: true);
        }

        /// <summary>
        /// An own search beat the contenders. Only one that was done in one piece is sure to be counted once.
        /// </summary>
        public void Improved(Contest contest, Ranked screened, bool isWhole)
        {
            bool isNew = screened.Indexes.SequenceEqual(chosen);
            if (isWhole)
                Note(contest, isNew);
            else
                challengers.Add(new(contest.Set.Rows, contest.Best, isNew));
        }

        public ChangeState ToState() => new(null, count, [.. unsettled], [.. first], [.. challengers]);

        private void Note(Contest contest, bool isNew)
        {
            count += isNew ? 1 : 0;
            if (first.Count < top)
                first.Add(new(contest.Set.Rows, contest.Best.Indexes));
        }
    }
}
