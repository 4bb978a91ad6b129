using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>What is known of the fewest rows or groups.</summary>
/// <param name="Lower">No smaller set overturns the conclusion.</param>
/// <param name="Rows">The smallest set found, rising.</param>
internal sealed record Bracket(int Lower, int[]? Rows)
{
    public static readonly Bracket Unknown = new(0, null);

    /// <summary>The higher bound and the smaller set; of two sets of one size, the earlier.</summary>
    public Bracket Merge(Bracket other)
    {
        bool IsBetter(int[] one, int[] than) =>
            one.Length == than.Length ? IndexesComparer.Instance.Compare(one, than) < 0 : one.Length < than.Length;
        bool takesOther = Rows is null || (other.Rows is not null && IsBetter(other.Rows, Rows));
        return new(Math.Max(Lower, other.Lower), takesOther ? other.Rows : Rows);
    }

    public Bracket With(int[]? rows) => Merge(new(0, rows));

    public Bracket AtLeast(int lower) => Merge(new(lower, null));

    /// <summary>The same, once its set has been confirmed by a refit.</summary>
    /// <exception cref="InvalidOperationException">The bounds cross, so one of them is false.</exception>
    public Bracket Checked() =>
        Lower > Rows?.Length
            ? throw new InvalidOperationException(
                $"A set of {Rows.Length} overturns the conclusion, though a bound ruled out all under {Lower}. "
                    + "This is a defect in Influence, so no answer is given."
            )
            : this;

    /// <summary>The size of the set, or without one, one more than can be removed.</summary>
    public int Upper(FragilityProblem problem) => Rows?.Length ?? problem.LargestSize + 1;

    public bool IsClosed(FragilityProblem problem) => Lower >= Upper(problem);
}
