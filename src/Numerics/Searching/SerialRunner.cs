using Influence.Numerics.Algebra;

namespace Influence.Numerics.Searching;

/// <summary>
/// Runs a search on this thread, as one piece of a larger one. What it finds depends on no wall clock.
/// </summary>
internal static class SerialRunner
{
    private const int ReadingsPerSlice = 500;

    public static IOutcomes Run(Pipeline pipeline)
    {
        StepOutcomes outcomes = new();
        foreach (var turn in pipeline.Turns)
            outcomes.Add(turn.Step, turn.Step.Accept(new StepRun(outcomes, turn.Readings)));
        return outcomes;
    }

    /// <summary>Stops once the search has read its clock about so many times.</summary>
    public static Outcome<TPart, TState> Run<TPart, TState>(
        ISearch<TPart, TState> search,
        TState state,
        long readings = long.MaxValue,
        IReadOnlyList<TPart>? parts = null
    )
    {
        var pending = new Stack<TPart>(parts ?? search.Split(state));
        while (readings > 0 && pending.TryPop(out var part))
        {
            AmbientCancellation.Check();
            long allowed = Math.Min(readings, ReadingsPerSlice);
            var clock = SliceClock.AfterReadings(allowed);
            var slice = search.Run(part, search.Share(state), clock);
            readings -= 1 + allowed - clock.ReadingsLeft;
            state = search.Merge(state, slice.Found);
            foreach (var left in slice.Remaining)
                pending.Push(left);
        }

        return new(state, [.. pending.Reverse()]);
    }

    private sealed class StepRun(IOutcomes earlier, long readings) : IStepVisitor<object>
    {
        public object Visit<TPart, TState>(Step<TPart, TState> step)
        {
            var (state, parts) = step.Start(earlier, SliceClock.Unlimited);
            return Run(step.Search, state, readings, parts);
        }
    }
}
