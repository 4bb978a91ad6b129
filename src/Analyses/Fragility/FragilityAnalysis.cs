using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Fragility;

/// <summary>The fewest rows or groups whose removal overturns a conclusion about a coefficient of any model.</summary>
internal sealed class FragilityAnalysis(JobContext job, FragilitySettings settings) : IAnalysis
{
    private readonly CoefficientSearch search = new(job.Subject.Fitted, settings);
    private readonly Coefficient full = job.Subject.Fitted.Inference.Test(
        job.Subject.Fitted.IndexOf(settings.Coefficient)
    );

    public IReadOnlyList<Pipeline> Pipelines => [search.Steps];

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = search.Conclude(outcomes);
        return new(
            new JobResult { Fragility = Result(found) },
            new FragilityChapter(job, settings, full, found).Write()
        );
    }

    private FragilityResult Result(FewestRows found)
    {
        var without =
            found.Path is [.., var last] ? last.Coefficient
            : found.UpperBound == 0 ? full
            : null;
        return new()
        {
            Coefficient = full.Name,
            Target = settings.Target.Key(),
            UpperBound = found.UpperBound,
            LowerBound = found.LowerBound,
            Proved = found.Proved,
            Rows = job.RowNumbers(found.Rows),
            Groups = job.Units.Texts(found.Groups),
            Estimate = full.Estimate,
            EstimateWithout = without?.Estimate ?? double.NaN,
            PValueWithout = without?.PValue ?? double.NaN,
            Path = [.. found.Path.Select(Result)],
        };
    }

    private RemovalStepResult Result(RemovalStep step) =>
        new()
        {
            Row = job.Model.RowNumbers[step.Row],
            Group = step.Group is int group ? settings.Groups!.NameOf(group) : null,
            Estimate = step.Coefficient.Estimate,
            StdError = step.Coefficient.StdError,
            Statistic = step.Coefficient.Statistic,
            PValue = step.Coefficient.PValue,
        };
}
