using Influence.Numerics.Deletion;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Refits any model without each row.</summary>
internal sealed class RefitSearch
{
    private const double OperationsPerSecond = 3e9;
    private const double LongSeconds = 300;

    private readonly JobContext job;
    private readonly IRefittable model;
    private readonly DeletionStep<Refit> step;

    public RefitSearch(JobContext job, IRefittable model)
    {
        (this.job, this.model) = (job, model);
        step = new(job, new RefitWork(model), "refits", "Refitting without each row", version: 2);
    }

    public IReadOnlyList<Pipeline> Pipelines => [step.Pipeline];

    public IEnumerable<string> Notices
    {
        get
        {
            double seconds = model.RefitCost * model.RowCount / OperationsPerSecond;
            if (seconds <= LongSeconds || job.TimeLimit is not null)
                yield break;
            yield return $"{Prose.Count(model.RowCount, "refit")} may take {Prose.Duration(seconds)} of one core. "
                + "--time-limit stops sooner, and --cluster shares the work.";
        }
    }

    public Refits Conclude(IOutcomes outcomes, CancellationToken cancellation) =>
        new(job, step.Join(outcomes, Refit.Failed(FitStatus.NotRefitted), cancellation));
}
