namespace Influence.Numerics.Searching;

/// <summary>One search of a <see cref="Pipeline"/>, whatever its types.</summary>
internal abstract class Step(string name, string title)
{
    /// <summary>The effort of a step that is usually brief, or has nothing to do.</summary>
    public const double Slight = 0.05;

    /// <summary>The effort of a step that usually takes nearly all of its pipeline's time.</summary>
    public const double Dominant = 20;

    /// <summary>Unique within a job, and the key of its checkpoint.</summary>
    public string Name => name;

    /// <summary>What the progress bar calls it.</summary>
    public string Title => title;

    /// <summary>Rises when the names or the meaning of its parts or state change. Older checkpoints restart.</summary>
    public int Version { get; init; } = 1;

    /// <summary>Its usual length beside the other steps, by which a job's progress weighs it.</summary>
    public double Effort { get; init; } = 1;

    public abstract T Accept<T>(IStepVisitor<T> visitor);
}

/// <summary>Does something with a step that needs the types of its parts and state.</summary>
internal interface IStepVisitor<out T>
{
    T Visit<TPart, TState>(Step<TPart, TState> step);
}

/// <summary>A search and how it starts. The search is built when first needed.</summary>
internal sealed class Step<TPart, TState>(string name, string title, Func<ISearch<TPart, TState>> create)
    : Step(name, title)
{
    private readonly Lazy<ISearch<TPart, TState>> search = new(create);

    public ISearch<TPart, TState> Search => search.Value;

    /// <summary>
    /// The first state, where it is not the empty one: what earlier steps found, or a seed that is improved until the
    /// clock is over.
    /// </summary>
    public Func<IOutcomes, SliceClock, TState>? First { get; init; }

    /// <summary>The work, where earlier steps decide what it is or that there is none.</summary>
    public Func<IOutcomes, IReadOnlyList<TPart>>? Parts { get; init; }

    public Outcome<TPart, TState> Start(IOutcomes earlier, SliceClock clock)
    {
        var state = First is null ? Search.Empty : First(earlier, clock);
        return new(state, Parts?.Invoke(earlier) ?? Search.Split(state));
    }

    public override T Accept<T>(IStepVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>What a step found, and what it left when its time ran out.</summary>
internal sealed record Outcome<TPart, TState>(TState State, IReadOnlyList<TPart> Remaining)
{
    public bool IsFinished => Remaining.Count == 0;
}

/// <summary>The outcomes of the steps that have run, in this process or on a cluster.</summary>
internal interface IOutcomes
{
    Outcome<TPart, TState> Of<TPart, TState>(Step<TPart, TState> step);
}

/// <summary>Those of steps that run in this process.</summary>
internal sealed class StepOutcomes : IOutcomes
{
    private readonly Dictionary<Step, object> outcomes = [];

    public void Add(Step step, object outcome) => outcomes[step] = outcome;

    public Outcome<TPart, TState> Of<TPart, TState>(Step<TPart, TState> step) => (Outcome<TPart, TState>)outcomes[step];
}
