using System.Numerics;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Acceptance;
using Influence.Numerics.Sweeps.Rows;
using Influence.Numerics.Sweeps.Sets;
using Influence.Numerics.Sweeps.Stability;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// The searches behind a sweep: the choice, the best and the smallest acceptable models, the deletions that change the
/// choice, each term's firmness, and the count. Each takes a share of the time that is left, so none starves the rest.
/// </summary>
internal sealed class SweepPipeline
{
    private readonly SweepProblem problem;
    private readonly ContenderWindow window;
    private readonly AcceptableSteps acceptable;
    private readonly AnsweredStep<Firmnesses> firmness;

    // Null where an exhaustive count meets every model of the selection without every row anyway.
    private readonly StabilitySteps? stability;

    public SweepPipeline(SweepProblem problem)
    {
        this.problem = problem;
        var (settings, sets) = (problem.Settings, new SetBlocks(problem));
        // The count passes over singletons, and its kernel cannot judge a row that takes a refit. A checkpoint of
        // version 1 is good only for single rows of which none is either.
        bool updatesEveryRow =
            problem.Fit.Deletions.Refitted.Count == 0
            && problem.Fit.Factors.Absorbed?.Complement.Contains(0) is not true;
        int version = updatesEveryRow && settings.DeleteSize == 1 ? 1 : 2;
        window = new(problem, sets, SelectPipeline.BestStep("sweep-choice", problem.Selection, version));
        acceptable = new(problem, sets);
        firmness = new RivalSearch(problem.Selection).Step(earlier =>
            earlier.Of(window.Choice).IsFinished ? window.Conclude(earlier) : null
        );

        bool countFindsChanges =
            settings is { Exhaustive: true, DeleteSize: 1, Count: not SweepCount.Estimate }
            && !problem.HasAliasing
            && updatesEveryRow;
        stability = countFindsChanges ? null : new(problem, sets, window);
        Turn[] changes = stability is null ? [] : [new(stability.Screen, 1, 0.6), new(stability.Own, 1, 0.85)];
        Turn[] turns =
        [
            new(window.Choice, 1, ShareOfRest: 0.6),
            .. acceptable.Searches,
            new(window.Step, 1, ShareOfRest: 0.2),
            .. changes,
            new(firmness.Step, 1, ShareOfRest: 0.7),
            .. acceptable.Count,
        ];
        Steps = new(turns, settings.TimeLimit);
    }

    public Pipeline Steps { get; }

    /// <summary>One model's figures, by QR.</summary>
    public SweptModel Describe(int[] terms) => acceptable.Counting.Describe(terms);

    public SweepSummary Conclude(IOutcomes outcomes)
    {
        var (found, tally) = (acceptable.Conclude(outcomes), acceptable.Counting.Conclude(outcomes));
        var changes = stability?.Conclude(outcomes)
            ?? ((RowCounting)acceptable.Counting).ChangesMet(outcomes, window.Chosen(outcomes).Indexes);
        var described = acceptable.Counting.Describe(found.Listed, outcomes);
        var bySize = BySize(tally, found);
        var known = bySize.Aggregate(BigInteger.Zero, (sum, size) => sum + size.AcceptableCount);
        bool counts = acceptable.Counts(outcomes);
        var inferior = counts ? problem.ModelCount - tally.Decided.AcceptableBySize.Sum() - tally.Undecided : 0;

        // A proved list that is not full holds every acceptable model.
        var atMost = found.TopProved && found.Top.Length < problem.Settings.Top ? known : problem.ModelCount - inferior;
        return new()
        {
            IsCounted = counts && tally.IsFinished,
            ModelCount = problem.ModelCount,
            AcceptableCount = known,
            InferiorCount = inferior,
            AcceptableEstimate = counts && tally.IsFinished ? null : acceptable.Estimate(outcomes, known, atMost),
            InfluentialCount = tally.Influential,
            SkippedCount = tally.Skipped,
            BySize = bySize,
            Models = described[..found.Top.Length],
            ModelsProved = found.TopProved,
            Smallest = described.LastOrDefault(),
            SmallestProved = found.SmallestProved,
            Variables = Variables(),
            Chosen = changes.Chosen,
            ChosenProved = changes.Proved || outcomes.Of(window.Choice).IsFinished,
            ChangeCount = changes.Count,
            Changes = changes.First,
            StabilityProved = changes.Proved,
            Firmness = firmness.Conclude(outcomes).Terms,
        };
    }

    private SweptSize[] BySize(Tally tally, Acceptable found)
    {
        var listed = found.Listed.Distinct(IndexesComparer.Instance).CountBy(problem.ColumnsOf).ToDictionary();
        SweptSize Size(BigInteger models, int columns)
        {
            long known = Math.Max(
                tally.Decided.AcceptableBySize.ElementAtOrDefault(columns),
                listed.GetValueOrDefault(columns)
            );
            return new(columns + problem.Fit.AbsorbedRank, problem.Threshold(columns), models, known);
        }

        return [.. problem.ModelsBySize.Select(Size).Where(size => size.ModelCount > 0)];
    }

    private (int Term, double Lambda)[] Variables()
    {
        var terms = problem.Fit.Design.Terms;
        (int, double) Loss(int term)
        {
            int[] rest = [.. problem.Terms.Where(other => other != term && !terms[other].Requires.Contains(term))];
            return (term, SweptModel.LambdaOf(problem, new ReducedFit(problem, rest)));
        }

        return
        [
            .. problem.Terms.Select(Loss).OrderByDescending(variable => Ties.Round(variable.Item2 + problem.Fit.Rank)),
        ];
    }
}
