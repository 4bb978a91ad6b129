using Influence.Contracts.Options;
using Influence.Numerics.Selection;

namespace Influence.Analyses.Select;

internal static class SelectCommand
{
    public static IEnumerable<IAnalysis> Analyses(JobContext job) =>
        [job.Subject, new SelectAnalysis(job, isBrief: false)];

    public static SelectSettings Settings(JobContext job) =>
        new()
        {
            Criterion = OptionChecks.Criterion(job.Spec),
            Keep = job.KeptTerms(),
            Top = job.Spec.Top ?? JobOptions.Common.TopOfEachSize,
            MaxTerms = job.Spec.Select.MaxTerms,
            BestOnly = job.Spec.Select.BestOnly,
            Tolerance = job.Spec.Select.Tolerance,
            Exhaustive = job.Spec.Exhaustive,
            TimeLimit = job.TimeLimit,
        };
}
