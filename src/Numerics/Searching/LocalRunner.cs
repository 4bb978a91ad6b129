using System.Diagnostics;

namespace Influence.Numerics.Searching;

/// <summary>Runs a pipeline on this process's cores, for programs that use the library without a cluster.</summary>
internal sealed class LocalRunner : IStepVisitor<object>
{
    private static readonly TimeSpan SliceLength = TimeSpan.FromMilliseconds(20);

    private readonly StepOutcomes outcomes = new();
    private readonly CancellationToken cancellation;
    private SliceClock limit = SliceClock.Unlimited;

    private LocalRunner(CancellationToken cancellation) => this.cancellation = cancellation;

    public static IOutcomes Run(Pipeline pipeline, CancellationToken cancellation)
    {
        var runner = new LocalRunner(cancellation);
        Dictionary<string, double> secondsSpent = [];
        foreach (var turn in pipeline.Turns)
        {
            var elapsed = Stopwatch.StartNew();
            runner.limit = SliceClock.Within(pipeline.TimeFor(turn, secondsSpent), cancellation);
            runner.outcomes.Add(turn.Step, turn.Step.Accept(runner));
            cancellation.ThrowIfCancellationRequested();
            secondsSpent[turn.Step.Name] = elapsed.Elapsed.TotalSeconds;
        }

        return runner.outcomes;
    }

    public object Visit<TPart, TState>(Step<TPart, TState> step)
    {
        var search = step.Search;
        var (state, parts) = step.Start(outcomes, limit);
        var pending = new Stack<TPart>(parts);
        List<Task<Slice<TPart, TState>>> running = [];
        while (true)
        {
            while (running.Count < Environment.ProcessorCount && !limit.IsOver && pending.TryPop(out var part))
            {
                var known = search.Share(state);
                running.Add(Task.Run(() => search.Run(part, known, new(SliceLength, cancellation)), cancellation));
            }

            if (running.Count == 0)
                return new Outcome<TPart, TState>(state, [.. pending.Reverse()]);
            int done = Task.WaitAny([.. running], cancellation);
            var slice = running[done].GetAwaiter().GetResult();
            running.RemoveAt(done);
            state = search.Merge(state, slice.Found);
            foreach (var part in slice.Remaining)
                pending.Push(part);
        }
    }
}
