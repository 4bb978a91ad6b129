namespace Influence.Numerics.Searching;

/// <summary>The steps behind one answer, and that answer from their outcomes.</summary>
internal interface IStagedSearch<out T>
{
    Pipeline Steps { get; }

    T Conclude(IOutcomes outcomes);
}

/// <summary>The same for a single step, whose time is for its caller to set.</summary>
internal sealed record AnsweredStep<T>(Step Step, Func<IOutcomes, T> Conclude);
