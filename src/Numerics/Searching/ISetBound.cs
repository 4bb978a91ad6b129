namespace Influence.Numerics.Searching;

/// <summary>
/// An upper bound on what deleting a set of units does. It puts the units in an order of its own, and takes sets as
/// positions in that. Where it is finite, the other rows are sure to have an estimate.
/// </summary>
internal interface ISetBound
{
    /// <summary>The unit at each position.</summary>
    int[] Order { get; }

    /// <summary>The bound for some positions and up to so many more, from <paramref name="next"/> on.</summary>
    double Of(ReadOnlySpan<int> chosen, int more = 0, int next = 0);
}
