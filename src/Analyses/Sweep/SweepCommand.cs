using Influence.Analyses.Diagnose;
using Influence.Analyses.Models;
using Influence.Contracts.Options;
using Influence.Numerics.Sweeps;

namespace Influence.Analyses.Sweep;

internal static class SweepCommand
{
    public static IEnumerable<IAnalysis> Analyses(JobContext job) =>
        job.Subject is LeastSquaresModel && job.Model.Groups is null
            ? [job.Subject, new InfluentialRowsAnalysis(job), new SweepAnalysis(job)]
            : [job.Subject, new ChoiceSweepAnalysis(job, job.Model.Groups)];

    public static SweepSettings Settings(JobContext job) =>
        new()
        {
            Alpha = job.Spec.Alpha,
            Delta = job.Spec.Sweep.Delta,
            Patnaik = JobOptions.Sweep.Threshold.ValueIn(job.Spec) == "patnaik",
            DeleteSize = job.Spec.Sweep.DeleteSize,
            Criterion = OptionChecks.Criterion(job.Spec),
            Keep = job.KeptTerms(),
            Top = job.Top,
            Exhaustive = job.Spec.Exhaustive,
            TimeLimit = job.TimeLimit,
            Count = job.Spec.Sweep.Count is null ? null : JobOptions.Sweep.Count.ValueIn<SweepCount>(job.Spec),
            Seed = job.Spec.Seed,
        };
}
