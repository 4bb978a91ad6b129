using Influence.Numerics.Searching;
using Influence.Numerics.Selection.Stepwise;

namespace Influence.Numerics.Selection;

/// <summary>The best models of each size, or by the criterion alone, as a search over subtrees.</summary>
internal sealed class SelectSearch(SelectionProblem problem) : ISearch<Subtree, SelectState>
{
    private const double SeedThoroughness = 0.3;
    private const int SeedLeaves = 3000;

    private readonly ModelTree tree = new();

    public SelectionProblem Problem => problem;

    public SelectState Empty => SelectState.Empty;

    /// <summary>Adds the models of the stepwise searches to those known.</summary>
    public SelectState WithStepwise(SelectState known, SliceClock clock)
    {
        var incumbents = new Incumbents(problem, known);
        StepwiseSeeds.Offer(
            StepwiseSeeds.Of(problem.Space, problem.Score, !problem.Settings.BestOnly, clock),
            incumbents,
            clock
        );
        var seeds = Merge(known, incumbents.Found());

        // Too many columns, or too little time, leave the stepwise searches with none. The tree's first leaf has one.
        bool hasModel = Array.Exists(seeds.BySize, models => models.Length > 0);
        return hasModel ? seeds : Run(problem.Space.Root, seeds, SliceClock.AfterReadings(0)).Found;
    }

    /// <summary>
    /// Good models from quick, repeatable searches that prove nothing. A tolerance is measured from these and not from
    /// the best so far, so that what it finds does not depend on the order of the search.
    /// </summary>
    public SelectState Seed(SelectState known, SliceClock clock)
    {
        var seeds = WithStepwise(known, clock);
        seeds = Merge(seeds, Run(problem.Space.Root, seeds, clock.OrAfterReadings(SeedLeaves), SeedThoroughness).Found);
        if (problem.Settings.Tolerance == 0)
            return seeds;
        double[] cutoffs = new Incumbents(problem, seeds).Cutoffs;
        return seeds with { Ceilings = Array.ConvertAll(cutoffs, cutoff => cutoff / (1 + problem.Settings.Tolerance)) };
    }

    public IReadOnlyList<Subtree> Split(SelectState start) => [problem.Space.Root];

    public double Weigh(Subtree part) => part.Share;

    public Slice<Subtree, SelectState> Run(Subtree part, SelectState known, SliceClock clock) =>
        Run(part, known, clock, thoroughness: 1);

    public SelectState Merge(SelectState left, SelectState right) =>
        SelectState.Merge(left, right, problem.Settings.Top);

    private Slice<Subtree, SelectState> Run(Subtree part, SelectState known, SliceClock clock, double thoroughness)
    {
        var incumbents = new Incumbents(problem, known);
        var (remaining, nodes) = tree.Search(problem.Space, part, incumbents, clock, thoroughness);
        return new(incumbents.Found(), remaining, nodes);
    }
}
