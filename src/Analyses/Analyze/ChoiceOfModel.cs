using Influence.Numerics.Searching;

namespace Influence.Analyses.Analyze;

/// <summary>The selection and the sweep together. Where both prove the same model, only the sweep names it.</summary>
internal sealed class ChoiceOfModel(IAnalysis selection, IAnalysis sweep) : IAnalysis
{
    public IReadOnlyList<Pipeline> Pipelines => [.. selection.Pipelines, .. sweep.Pipelines];

    public IEnumerable<string> Notices => selection.Notices.Concat(sweep.Notices);

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var selected = selection.Conclude(outcomes, cancellation);
        var swept = sweep.Conclude(outcomes, cancellation);
        bool repeats =
            selected.Result.Select is { BestProved: true } subsets
            && swept.Result.Sweep is { Stability: { ChoiceProved: true } stability }
            && subsets.Best.Terms.SequenceEqual(stability.Terms);

        // The selection's first finding names its best model.
        var chapter = selected.Chapter with { Findings = [.. selected.Chapter.Findings.Skip(repeats ? 1 : 0)] };
        return ReportPart.Join(selected with { Chapter = chapter }, swept);
    }
}
