using Influence.Analyses.Select;
using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Numerics.Sweeps.Units;
using Influence.Reports.Documents;

namespace Influence.Analyses.Sweep;

/// <summary>
/// The model that a criterion chooses, how firmly each term belongs, and the units that change the choice.
/// </summary>
internal sealed class ChoiceSweepAnalysis : IAnalysis
{
    private readonly JobContext job;
    private readonly IModelChoice choice;
    private readonly UnitList units;
    private readonly UnitNames names;
    private readonly ChoiceSweep sweep;

    public ChoiceSweepAnalysis(JobContext job, Grouping? groups)
    {
        // In analyze, the other options of the selection are not the sweep's.
        choice = job.Subject.Choice(SelectCommand.Settings(job) with { MaxTerms = null, Tolerance = 0 });
        (this.job, units, names) = (job, new(choice.Fit.RowCount, groups), new(job, groups));
        sweep = new(choice, units);
    }

    public IReadOnlyList<Pipeline> Pipelines => [sweep.Steps];

    private string NoThresholds =>
        (
            choice is LikelihoodChoice
                ? "Gupta and Huang's thresholds rest on least squares and have no counterpart with --family, "
                : "Gupta and Huang's thresholds hold for sets of one size and not for groups, "
        ) + "so no model is called acceptable or inferior.";

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = sweep.Conclude(outcomes);
        var (chosen, firmness, changes, criterion) = (
            found.Chosen,
            found.Firmness.Terms,
            found.Stability.Changes,
            choice.Settings.Criterion
        );
        StabilityChange Change(KeyedRival change) =>
            SweepResults.Change(job, units.RowsOf([change.Key]), change.Model.Indexes, chosen.Terms) with
            {
                Groups = units.Groups is null ? null : names.Texts([change.Key]),
            };
        SweepResult result = new()
        {
            Proved = found.IsStabilityProved && Array.TrueForAll(firmness, term => term.Proved),
            HasThresholds = false,
            DeleteSize = 1,
            ModelCount = 0,
            AcceptableCount = 0,
            InferiorCount = 0,
            InfluentialCount = 0,
            BySize = [],
            Models = [],
            Variables = [],
            Firmness = [.. firmness.Select(term => SweepResults.Firmness(job, term))],
            Stability = new()
            {
                Proved = found.IsStabilityProved,
                ChoiceProved = chosen.IsProved,
                Criterion = criterion.Key(),
                Terms = job.TermNames(chosen.Terms),
                ChangeCount = changes.Length,
                Changes = [.. changes.Take(job.Top).Select(Change)],
            },
        };
        var stability = StabilityChapter.Of(
            job,
            result.Stability,
            criterion,
            (names.Noun, $"{names.Noun}s"),
            hasSkipped: found.Stability.SkippedCount > 0
        );
        bool isAlone = Commands.Find(job.Spec.Command) == Commands.Sweep;
        var chapter = Chapter.Join(
            chosen.IsProved ? stability.Extended(new Paragraph(NoThresholds)) : stability,
            FirmnessChapter.Of(result.Firmness, criterion),
            new() { Findings = isAlone ? [NoThresholds] : [], Warnings = [.. Warnings(found, result)] }
        );
        return new(new JobResult { Sweep = result }, chapter);
    }

    private IEnumerable<string> Warnings(SweptChoice found, SweepResult result)
    {
        foreach (string caveat in CodingCaveats.WithoutIntercept(job.Model.Design))
            yield return caveat;
        if (choice is LikelihoodChoice likelihood && !likelihood.LeastDeviance(found.Chosen.Terms).IsReached)
            yield return "The chosen model has no estimate, and is ranked by the least deviance that it approaches.";
        if (found.Stability.SkippedCount is > 0 and int skipped)
        {
            string cure =
                skipped == units.Count ? $" If the model has a dummy for each, absorb them: | {names.Heading}." : "";
            yield return $"The sweep skipped {Prose.Count(skipped, names.Noun)} without which the model loses "
                + $"rank.{cure}";
        }
        if (found.HasUnfitted)
            yield return SelectChapter.Unfitted("some model");
        else if (!result.Proved)
            yield return "The sweep reached its time limit. Raise --time-limit, or use --keep or fewer terms.";
    }
}
