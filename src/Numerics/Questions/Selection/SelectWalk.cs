using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>
/// What all kinds of node share while one part is searched: where the walk is, and what it has left behind.
/// </summary>
internal sealed class SelectWalk(IModelJudge judge, SliceClock clock)
{
    private const int DearStepsPerReading = 8;

    private int dearSteps;

    public IModelJudge Judge => judge;

    public double[] Cutoffs { get; } = judge.Cutoffs;

    /// <summary>The terms fixed on the way here.</summary>
    public List<int> Fixed { get; } = [];

    /// <summary>Unfinished subtrees, the nearest first.</summary>
    public List<Subtree> Remaining { get; } = [];

    /// <summary>Below 1, subtrees are dropped that merely look unpromising: quick, and no proof.</summary>
    public double Thoroughness { get; init; } = 1;

    public long Nodes { get; set; }

    public bool IsStopped { get; private set; }

    /// <summary>
    /// The share of a node's work that lies with the chosen term in, for progress. On hard problems it is about half
    /// where few of the free terms may still enter, and nine tenths where nearly all may.
    /// </summary>
    public static double ShareWithTerm(double mayEnter) => 0.5 + (0.4 * mayEnter * mayEnter);

    /// <summary>The clock is read at leaves, so that a slice usually finishes something.</summary>
    public void LeaveLeaf() => IsStopped |= clock.IsOver;

    /// <summary>
    /// Notes a QR factorisation. The first leaf can lie behind hundreds, so the clock is read after every few.
    /// </summary>
    public void NoteDearStep() => IsStopped |= ++dearSteps % DearStepsPerReading == 0 && clock.IsOver;

    /// <summary>Nominates the model with the fixed terms and these.</summary>
    public void Offer(params ReadOnlySpan<int> added)
    {
        int[] terms = [.. Fixed, .. added];
        Array.Sort(terms);
        judge.Offer(terms);
        NoteDearStep();
    }

    /// <summary>
    /// Leaves the subtree of the fixed terms and these for a later slice. A term may be listed more than once.
    /// </summary>
    public void Postpone(ReadOnlySpan<int> free, double share) =>
        Remaining.Add(new Subtree([.. Fixed], [.. free.ToArray().Distinct().Order()], share));
}
