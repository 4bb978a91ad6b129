namespace Influence.Numerics.Searching;

/// <summary>A step and its time.</summary>
/// <param name="Step">The step.</param>
/// <param name="EndsBy">The share of the pipeline's time limit that may have passed when it ends.</param>
/// <param name="ShareOfRest">The share that it may take of the time from its start until then.</param>
internal sealed record Turn(Step Step, double EndsBy, double ShareOfRest = 1)
{
    /// <summary>In place of time, for <see cref="SerialRunner"/>: how often it may read its clock.</summary>
    public long Readings { get; init; } = long.MaxValue;
}

/// <summary>
/// The searches behind one answer, in order, under one time limit. The library and jobs run the same pipeline.
/// Time that a step does not use passes to the next.
/// </summary>
internal sealed record Pipeline(IReadOnlyList<Turn> Turns, TimeSpan? TimeLimit)
{
    public static readonly Pipeline Empty = new([], null);

    public static Pipeline Of(Step step, TimeSpan? timeLimit) => new([new(step, EndsBy: 1)], timeLimit);

    /// <summary>Several pipelines one after another, with equal shares of one time limit.</summary>
    public static Pipeline InTurn(IReadOnlyList<Pipeline> parts, TimeSpan? timeLimit)
    {
        IEnumerable<Turn> Squeezed(Pipeline part, int before) =>
            part.Turns.Select(turn => turn with { EndsBy = (before + turn.EndsBy) / parts.Count });
        return new([.. parts.SelectMany(Squeezed)], timeLimit);
    }

    /// <summary>This pipeline and then another, for which a share of the time limit is kept.</summary>
    public Pipeline Then(Pipeline next, double share)
    {
        var own = Turns.Select(turn => turn with { EndsBy = turn.EndsBy * (1 - share) });
        var later = next.Turns.Select(turn => turn with { EndsBy = 1 - (share * (1 - turn.EndsBy)) });
        return this with { Turns = [.. own, .. later] };
    }

    /// <summary>How long a turn may take, given the seconds that each earlier step took, by its name.</summary>
    public TimeSpan? TimeFor(Turn turn, IReadOnlyDictionary<string, double> secondsSpent)
    {
        if (TimeLimit is not { } limit)
            return null;
        double spent = Turns.TakeWhile(other => other != turn).Sum(earlier => secondsSpent[earlier.Step.Name]);
        return TimeSpan.FromSeconds(
            Math.Clamp(turn.ShareOfRest * ((limit.TotalSeconds * turn.EndsBy) - spent), 0, int.MaxValue)
        );
    }
}
