using Influence.Analyses.Sweep;
using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Sweeps.Stability;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>The model chosen by deviance, how firmly each term belongs, and the rows that change the choice.</summary>
internal sealed class GlmSweepAnalysis(JobContext job, GlmSpace space) : IAnalysis
{
    private const string NoThresholds =
        "Gupta and Huang's thresholds rest on least squares and have no counterpart with --family, "
        + "so no model is called acceptable or inferior.";

    // --max-terms belongs to the selection, with which analyze shares the space.
    private readonly GlmSweep sweep = new(
        space.Settings.MaxTerms is null ? space : new(space.Problem, space.Settings with { MaxTerms = null })
    );

    public IReadOnlyList<Pipeline> Pipelines => [sweep.Steps];

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = sweep.Conclude(outcomes, GlmCommands.Saturated(job, space.Problem));
        var criterion = space.Settings.Criterion;
        StabilityChange Change(KeyedRival change) =>
            SweepResults.Change(job, [change.Key], change.Model.Indexes, found.Chosen);
        SweepResult result = new()
        {
            Proved = found.ChangesProved && Array.TrueForAll(found.Firmness, term => term.Proved),
            HasThresholds = false,
            DeleteSize = 1,
            ModelCount = 0,
            AcceptableCount = 0,
            InferiorCount = 0,
            InfluentialCount = 0,
            BySize = [],
            Models = [],
            Variables = [],
            Firmness = [.. found.Firmness.Select(term => SweepResults.Firmness(job, term))],
            Stability = new()
            {
                Proved = found.ChangesProved,
                ChoiceProved = found.ChosenProved,
                Criterion = criterion.Key(),
                Terms = job.TermNames(found.Chosen),
                ChangeCount = found.Changes.Length,
                Changes = [.. found.Changes.Take(job.Top).Select(Change)],
            },
        };
        var stability = StabilityChapter.Of(job, result.Stability, criterion, deleteSize: 1);
        bool isAlone = Commands.Find(job.Spec.Command) == Commands.Sweep;
        var chapter = Chapter.Join(
            found.ChosenProved ? stability.Extended(new Paragraph(NoThresholds)) : stability,
            FirmnessChapter.Of(result.Firmness, criterion),
            new() { Findings = isAlone ? [NoThresholds] : [], Warnings = [.. Warnings(found, result)] }
        );
        return new(new JobResult { Sweep = result }, chapter);
    }

    private IEnumerable<string> Warnings(SweptChoice found, SweepResult result)
    {
        foreach (string caveat in CodingCaveats.WithoutIntercept(job.Model.Design))
            yield return caveat;
        if (!space.HasEstimate(found.Chosen))
            yield return "The chosen model has no estimate, and is ranked by the least deviance that it approaches.";
        if (found.SkippedCount > 0)
            yield return $"The sweep skipped {Prose.Count(found.SkippedCount, "row")} without which "
                + "the model loses rank.";
        if (found.HasUnfitted)
            yield return GlmSelectAnalysis.Unfitted("some model");
        else if (!result.Proved)
            yield return "The sweep reached its time limit. Raise --time-limit, or use --keep or fewer terms.";
    }
}
