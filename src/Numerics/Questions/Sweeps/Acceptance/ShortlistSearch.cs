using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Stepwise;

namespace Influence.Numerics.Sweeps.Acceptance;

/// <summary>Acceptable models, each with its gamma key, in the order that they are listed.</summary>
internal sealed record Shortlist(Ranked[] Models);

/// <summary>
/// The acceptable models of lowest gamma, or the smallest, without visiting the others. Gamma is linear in SS at each
/// size, and no acceptable model is above its size's <see cref="IAcceptability.InferiorAbove"/>. So the list so far
/// gives a cutoff for each size, under which the tree of models misses nothing; only its nominees meet the deletions.
/// </summary>
internal sealed class ShortlistSearch(SweepProblem problem, IAcceptability acceptability, bool smallest)
    : ISearch<Subtree, Shortlist>
{
    private readonly ModelSpace space = ModelSpace.OfFittedColumns(problem.Fit, problem.KeptTerms) with
    {
        Width = problem.Settings.Width,
    };
    private readonly ModelTree tree = new();

    public Shortlist Empty => new([]);

    /// <summary>The best models of a list by gamma, or with <paramref name="smallest"/> its one smallest.</summary>
    public static Ranked[] Best(SweepProblem problem, IEnumerable<Ranked> models, bool smallest) =>
        smallest
            ? [.. models.Order(Ranked.Order).OrderBy(model => problem.ColumnsOf(model.Indexes)).Take(1)]
            : Ranked.Best(models, problem.Settings.Top);

    public Shortlist Seed(SliceClock clock)
    {
        double Key(double rss, int columns) => problem.GammaKey(Math.Max(rss - problem.Fit.Rss, 0), columns);
        var seeds = StepwiseSeeds.Of(space, Key, everySize: true, clock);
        var judge = new Judge(problem, acceptability, smallest, []);
        StepwiseSeeds.Offer(smallest ? seeds.OrderBy(seed => seed.Columns) : seeds, judge, clock);
        return new(judge.Listed);
    }

    public IReadOnlyList<Subtree> Split(Shortlist start) => [space.Root];

    public double Weigh(Subtree part) => part.Share;

    public Shortlist Merge(Shortlist left, Shortlist right) =>
        new(Best(problem, [.. left.Models, .. right.Models], smallest));

    public Slice<Subtree, Shortlist> Run(Subtree part, Shortlist known, SliceClock clock)
    {
        var judge = new Judge(problem, acceptability, smallest, known.Models);
        var (remaining, nodes) = tree.Search(space, part, judge, clock);
        return new(new([.. judge.Listed.Except(known.Models)]), remaining, nodes);
    }

    private sealed class Judge : IModelJudge
    {
        private readonly SweepProblem problem;
        private readonly IAcceptability acceptability;
        private readonly bool smallest;
        private Leaderboard board;
        private int fewestColumns;

        public Judge(SweepProblem problem, IAcceptability acceptability, bool smallest, Ranked[] known)
        {
            (this.problem, this.acceptability, this.smallest) = (problem, acceptability, smallest);
            board = new(smallest ? 1 : problem.Settings.Top, known);
            fewestColumns = known is [var first, ..] ? problem.ColumnsOf(first.Indexes) : int.MaxValue;
            Cutoffs = new double[problem.Fit.Rank + 2];
            UpdateCutoffs();
        }

        public double[] Cutoffs { get; }

        public Ranked[] Listed => [.. board.Entries];

        public void Offer(int[] terms)
        {
            var model = new ReducedFit(problem, terms);
            var entry = new Ranked(terms, problem.GammaKey(model.Extra, model.Columns));
            if (!(model.Rss <= Cutoffs[model.Columns]) || board.Holds(entry))
                return;
            if (
                !(acceptability.Settle(problem, model.Columns, model.Extra) ?? acceptability.PassesEveryDeletion(model))
            )
                return;
            if (smallest && model.Columns < fewestColumns)
                (fewestColumns, board) = (model.Columns, new(1, []));
            board.Offer(entry);
            UpdateCutoffs();
        }

        private void UpdateCutoffs()
        {
            for (int columns = 0; columns < Cutoffs.Length; columns++)
            {
                bool isWanted = problem.IsReduced(columns) && (!smallest || columns <= fewestColumns);
                double byGamma =
                    smallest && columns < fewestColumns
                        ? double.PositiveInfinity
                        : problem.ExtraAt(board.Cutoff, columns);
                double extra = isWanted
                    ? Math.Min(byGamma, acceptability.InferiorAbove[columns])
                    : double.NegativeInfinity;
                Cutoffs[columns] = (problem.Fit.Rss + extra) * (1 + problem.Margin);
            }
        }
    }
}
