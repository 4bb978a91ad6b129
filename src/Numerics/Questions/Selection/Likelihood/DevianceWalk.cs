using Influence.Numerics.Algebra;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>Models that are yet to be searched.</summary>
/// <param name="Models">Which.</param>
/// <param name="Floor">A deviance that none of them is below.</param>
/// <param name="FirstRow">Where rows are deleted in turn, those before this one are done.</param>
internal sealed record OpenSubtree(Subtree Models, double Floor, int FirstRow);

/// <summary>What is known of the largest model of a range, and so of them all.</summary>
/// <param name="Floor">A deviance that none of them is below.</param>
/// <param name="Fit">Its fast fit, if it has one.</param>
internal sealed record Bounded(double Floor, NearFit? Fit);

/// <summary>What a walk of the tree is for. One instance serves one thread.</summary>
internal interface IDevianceJudge
{
    /// <summary>The deviance above which no model of a range matters. It never rises.</summary>
    double Cutoff(ModelRange range);

    /// <summary>The judge of what is still open in a range; null where nothing is.</summary>
    IDevianceJudge? Within(ModelRange range, Bounded largest) => largest.Floor > Cutoff(range) ? null : this;

    /// <summary>Judges a nominated model, given as rising terms.</summary>
    void Offer(int[] terms);
}

/// <summary>
/// Branch and bound by deviance. The deviance only rises as terms leave, so a floor under a range's largest model is
/// under them all. The walk fixes the strongest free term, which costs no fit, and then drops it, which costs a step or
/// two from the fit at hand. One instance serves one slice.
/// </summary>
internal sealed class DevianceWalk(GlmSpace space, SliceClock clock)
{
    // A fit that will be branched on needs no more than a floor this close.
    private const double Tolerance = 0.2;
    private const double ShareWithTerm = 0.6;

    // Terms' strengths do not add up exactly, so a guess at their joint loss needs this to spare.
    private const double Excess = 1.5;

    private readonly List<OpenSubtree> remaining = [];
    private long fits;

    public NearFitter Fitter { get; } = new(space.Loss, space.Matrix);

    public static OpenSubtree Root(GlmSpace space) => new(space.Layout.Root, 0, 0);

    /// <summary>Walks a part until the clock is over, and returns what is left of it, the nearest last.</summary>
    public (List<OpenSubtree> Remaining, long Fits) Run(OpenSubtree part, IDevianceJudge judge)
    {
        var range = space.Range(part.Models.Fixed, part.Models.Free);
        double cutoff = judge.Cutoff(range);
        if (part.Floor <= cutoff || space.Settings.Exhaustive)
            Descend(range, Bound(range, new(part.Floor, null), [], cutoff), judge, part.Models.Share);
        remaining.Reverse();
        return (remaining, fits);
    }

    /// <summary>Bounds a range from a larger one, which also had the dropped terms.</summary>
    public Bounded Bound(ModelRange range, Bounded larger, int[] dropped, double cutoff)
    {
        fits++;
        var start = larger.Fit;
        foreach (int term in dropped)
        {
            foreach (int column in space.ColumnsOf[term])
                start = start?.Without(column);
        }

        var fit = start is null ? null : Fitter.Improve(start, cutoff, Tolerance);
        fit ??= Fitter.Improve(space.ColdStart(range.Terms()), cutoff, Tolerance);
        if (fit is not null)
            return new(Math.Max(fit.Floor, larger.Floor), fit);
        var exact = space.Evaluate(range.Terms());
        double floor = (exact.Deviance * (1 - Ties.Width)) - exact.Slack - space.Loss.Rounding;
        return new(floor > larger.Floor ? floor : larger.Floor, null);
    }

    /// <summary>
    /// Roughly what the deviance gains without a term. Lacking a fit, its bearing on the response alone.
    /// </summary>
    public double Strength(int term, NearFit? fit)
    {
        double strength = 0;
        foreach (int column in space.ColumnsOf[term])
        {
            strength += fit?.Strength(Array.BinarySearch(fit.Columns, column))
                ?? Math.Pow(Vectors.Dot(space.Problem.Design.Response, space.Matrix[column]), 2);
        }

        return strength;
    }

    private IDevianceJudge? Narrow(IDevianceJudge judge, ModelRange range, Bounded largest) =>
        space.Settings.Exhaustive ? judge : judge.Within(range, largest);

    private void Descend(ModelRange range, Bounded largest, IDevianceJudge judge, double share)
    {
        if (Narrow(judge, range, largest) is not { } open)
            return;
        if (range.Free.Length == 0)
        {
            open.Offer(range.Terms());
            return;
        }

        // Where no model with another column can matter, only that of the fixed terms is left.
        var wider = range with { LeastColumns = range.LeastColumns + 1 };
        if (range.Fixed.Length >= space.MaxTerms || Narrow(open, wider, largest) is null)
        {
            double cutoff = open.Cutoff(range with { MostColumns = range.LeastColumns });
            Drop(range, Enough(range.Free, largest.Fit, cutoff), largest, open, share);
            return;
        }

        int term = Strongest(range.Free, largest.Fit);
        var with = space.Range([.. range.Fixed, term], Except(range.Free, [term]));
        Descend(with, largest, open, share * ShareWithTerm);
        Drop(range, Leaving(term, range.Free), largest, open, share * (1 - ShareWithTerm));
    }

    private int[] Leaving(int term, int[] free) =>
        space.TermsAbove[term] is [_, ..] above ? [term, .. above.Intersect(free)] : [term];

    /// <summary>
    /// The strongest free terms, until their loss seems enough to pass a cutoff. The fewer they are, the nearer the fit
    /// without them is to the one at hand.
    /// </summary>
    private int[] Enough(int[] free, NearFit? fit, double cutoff)
    {
        if (fit is null || double.IsInfinity(cutoff))
            return free;
        double wanted = Excess * (cutoff - fit.Floor);
        int[] rest = free;
        do
        {
            int term = Strongest(rest, fit);
            wanted -= Strength(term, fit);
            rest = Except(rest, Leaving(term, rest));
        } while (wanted > 0 && rest.Length > 0);
        return Except(free, rest);
    }

    private void Drop(ModelRange range, int[] dropped, Bounded largest, IDevianceJudge judge, double share)
    {
        var rest = space.Range(range.Fixed, Except(range.Free, dropped));
        if (Narrow(judge, rest, largest) is not { } open)
            return;
        if (remaining.Count > 0 || clock.IsOver)
            remaining.Add(new(new(rest.Fixed, rest.Free, share), largest.Floor, 0));
        else
            Descend(rest, Bound(rest, largest, dropped, open.Cutoff(rest)), open, share);
    }

    /// <summary>Of the terms with none free under them, the one that takes the most with it when it leaves.</summary>
    private int Strongest(int[] free, NearFit? fit)
    {
        var (strongest, most) = (-1, 0.0);
        foreach (int term in free)
        {
            if (space.Terms[term].Requires is { Count: > 0 } under && under.Intersect(free).Any())
                continue;
            double strength = Strength(term, fit);
            foreach (int above in space.TermsAbove[term])
                strength += free.AsSpan().Contains(above) ? Strength(above, fit) : 0;
            if (strongest < 0 || strength > most)
                (strongest, most) = (term, strength);
        }

        return strongest;
    }

    /// <summary>The terms without some that are among them.</summary>
    private static int[] Except(int[] terms, ReadOnlySpan<int> dropped)
    {
        var rest = new int[terms.Length - dropped.Length];
        int count = 0;
        foreach (int term in terms)
        {
            if (!dropped.Contains(term))
                rest[count++] = term;
        }

        return rest;
    }
}
