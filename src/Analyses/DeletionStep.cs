using Influence.Numerics.Deletion;
using Influence.Numerics.Searching;

namespace Influence.Analyses;

/// <summary>Finds something without each row. Workers store pieces, and the conclusion joins them.</summary>
internal sealed class DeletionStep<T>
{
    private readonly JobContext job;
    private readonly DeletionSearch<T> search;
    private readonly Step<IndexRange, long> step;

    public DeletionStep(JobContext job, IPerRowWork<T> work, string name, string title, int version)
    {
        this.job = job;
        search = new(work, (piece, bytes) => job.Scratch.Write(FileOf(piece), stream => stream.Write(bytes)));
        step = new(name, title, () => search) { Version = version };
    }

    public Pipeline Pipeline => Pipeline.Of(step, job.TimeLimit);

    public bool IsFinished(IOutcomes outcomes) => outcomes.Of(step).IsFinished;

    /// <summary>A result for each row, and <paramref name="notReached"/> where the time limit came first.</summary>
    public T[] Join(IOutcomes outcomes, T notReached, CancellationToken cancellation = default) =>
        search.Join(
            piece => job.Scratch.OpenRead(FileOf(piece)),
            outcomes.Of(step).Remaining,
            notReached,
            cancellation
        );

    private string FileOf(long piece) => FormattableString.Invariant($"{step.Name}-{piece}.bin");
}
