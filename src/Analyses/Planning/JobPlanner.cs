using Influence.Analyses.Input;
using Influence.Analyses.Models;
using Influence.Contracts.Jobs;
using Influence.Data.Tables;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Reports.Documents;

namespace Influence.Analyses.Planning;

internal sealed class JobPlanner : IJobPlanner
{
    // A fit has no partial answer, so it may overrun a little, and a very short limit does not refuse an ordinary one.
    private const double GraceSeconds = 2;
    private const double LeastFitSeconds = 5;
    private const double LongestTimerSeconds = 30 * 86_400;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public void Validate(JobSpec spec)
    {
        var command = Commands.Find(spec.Command);
        OptionChecks.CheckShared(spec);
        ModelKinds.Check(spec);
        var kind = ModelKinds.Of(spec);
        Combinations.Check(spec, kind);
        AppliedOptions.Check(spec);
        kind.Check(spec);
        command.Check?.Invoke(spec);
    }

    public IJobPlan Plan(JobSpec spec, Func<Stream> openData, IJobFiles scratch, CancellationToken cancellation)
    {
        Validate(spec);
        var table = TableReader.Read(openData, InputSettings.ForReading(spec), cancellation);
        var job = new JobContext(spec, table, scratch);
        long began = Time.GetTimestamp();
        var analyses = FitInTime(job, cancellation);
        var fitting = Time.GetElapsedTime(began);
        return AmbientCancellation.Run(() => new JobPlan(job, analyses, fitting, cancellation), cancellation);
    }

    /// <summary>Builds the job's analyses, which fit their models.</summary>
    private IAnalysis[] FitInTime(JobContext job, CancellationToken cancellation)
    {
        var allowed = job.Spec.TimeLimit is { } limit and < LongestTimerSeconds
            ? TimeSpan.FromSeconds(Math.Max(limit + GraceSeconds, LeastFitSeconds))
            : Timeout.InfiniteTimeSpan;
        using var late = new CancellationTokenSource(allowed, Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, late.Token);

        try
        {
            return AmbientCancellation.Run(() => Commands.Find(job.Spec.Command).Analyses(job).ToArray(), either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            string size = job.ModelIfBuilt?.Design is { } design
                ? $" of {Prose.Count(design.RowCount, "row")} and {Prose.Count(design.Columns.Length, "column")}"
                : "";
            throw new BadInputException(
                $"The fit{size} was stopped after {Prose.Duration(allowed.TotalSeconds)}, "
                    + "so there is nothing to report. "
                    + (
                        job.ModelIfBuilt?.Design.Errors is ErrorKind.Cr2 or ErrorKind.Cr3
                            ? "Give a longer --time-limit, or use --errors cr1, which is far quicker."
                            : "Give a longer --time-limit, or use fewer columns."
                    )
            );
        }
    }
}
