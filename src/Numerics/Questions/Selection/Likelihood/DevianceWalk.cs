using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>Models that are yet to be searched.</summary>
/// <param name="Models">Which.</param>
/// <param name="Floor">A deviance that none of them is below.</param>
/// <param name="FirstRow">Where rows are deleted in turn, those before this one are done.</param>
internal sealed record OpenSubtree(Subtree Models, double Floor, int FirstRow);

/// <summary>What is known of the largest model of a range, and so of them all.</summary>
/// <param name="Floor">A deviance that none of them is below.</param>
/// <param name="Fit">Its quick fit, if it has one.</param>
internal sealed record Bounded(double Floor, IQuickFit? Fit);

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

/// <summary>Asks a judge that has a cutoff for each size.</summary>
internal sealed class CutoffsBySize(IModelJudge judge) : IDevianceJudge
{
    public double Cutoff(ModelRange range)
    {
        var (cutoff, cutoffs) = (double.NegativeInfinity, judge.Cutoffs);
        for (int columns = range.LeastColumns; columns <= range.MostColumns; columns++)
        {
            if (cutoffs[columns] > cutoff && !(cutoffs[columns] == 0 && judge.LosesEveryTie(columns, range.Terms())))
                cutoff = cutoffs[columns];
        }

        return cutoff;
    }

    public void Offer(int[] terms) => judge.Offer(terms);
}

/// <summary>
/// Branch and bound by deviance. The deviance only rises as terms leave, so a floor under a range's largest model is
/// under them all. The walk fixes the strongest free term, which costs no fit, and then drops it, which costs a fit,
/// or with quick fits a step or two from the one at hand. One instance serves one slice.
/// </summary>
internal sealed class DevianceWalk(LikelihoodChoice choice, SliceClock clock)
{
    private const double ShareWithTerm = 0.6;

    // Terms' strengths do not add up exactly, so a guess at their joint loss needs this to spare.
    private const double Excess = 1.5;

    private readonly List<OpenSubtree> remaining = [];
    private readonly double?[] strengths = new double?[choice.Terms.Count];
    private long fits;

    public IQuickFits? QuickFits { get; } = choice.Models.QuickFits();

    public static OpenSubtree Root(LikelihoodChoice choice) => new(choice.Space.Root, 0, 0);

    /// <summary>Walks a part until the clock is over, and returns what is left of it, the nearest last.</summary>
    public (List<OpenSubtree> Remaining, long Fits) Run(OpenSubtree part, IDevianceJudge judge)
    {
        var range = choice.Range(part.Models.Fixed, part.Models.Free);
        double cutoff = judge.Cutoff(range);
        if (part.Floor <= cutoff || choice.Settings.Exhaustive)
            Descend(range, Bound(range, new(part.Floor, null), [], cutoff), judge, part.Models.Share);
        remaining.Reverse();
        return (remaining, fits);
    }

    /// <summary>Bounds a range from a larger one, which also had the dropped terms.</summary>
    public Bounded Bound(ModelRange range, Bounded larger, int[] dropped, double cutoff)
    {
        fits++;
        var fit = QuickFits?.Fit(range.Terms, larger.Fit, dropped, cutoff);
        double floor = fit?.Floor ?? choice.LeastDeviance(range.Terms()).Floor(choice.Models.Rounding);
        return new(Math.Max(floor, larger.Floor), fit);
    }

    /// <summary>
    /// Roughly what the deviance gains without a term. With no quick fits, what the full model's does.
    /// </summary>
    public double Strength(int term, IQuickFit? fit)
    {
        if (QuickFits is not null)
            return QuickFits.Strength(term, fit);
        int[] all = choice.Range(choice.Space.Root.Fixed, choice.Space.Root.Free).Terms();
        double Deviance(int[] terms) => choice.LeastDeviance(terms).Floor(0);
        return strengths[term] ??= Deviance([.. all.Except([term, .. choice.TermsAbove[term]])]) - Deviance(all);
    }

    private IDevianceJudge? Narrow(IDevianceJudge judge, ModelRange range, Bounded largest) =>
        choice.Settings.Exhaustive ? judge : judge.Within(range, largest);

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
        if (range.Fixed.Length >= choice.MaxTerms || Narrow(open, wider, largest) is null)
        {
            double cutoff = open.Cutoff(range with { MostColumns = range.LeastColumns });
            Drop(range, Enough(range.Free, largest.Fit, cutoff), largest, open, share);
            return;
        }

        int term = Strongest(range.Free, largest.Fit);
        var with = choice.Range([.. range.Fixed, term], Except(range.Free, [term]));
        Descend(with, largest, open, share * ShareWithTerm);
        Drop(range, Leaving(term, range.Free), largest, open, share * (1 - ShareWithTerm));
    }

    private int[] Leaving(int term, int[] free) =>
        choice.TermsAbove[term] is [_, ..] above ? [term, .. above.Intersect(free)] : [term];

    /// <summary>
    /// The strongest free terms, until their loss seems enough to pass a cutoff. The fewer they are, the nearer the fit
    /// without them is to the one at hand.
    /// </summary>
    private int[] Enough(int[] free, IQuickFit? fit, double cutoff)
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
        var rest = choice.Range(range.Fixed, Except(range.Free, dropped));
        if (Narrow(judge, rest, largest) is not { } open)
            return;
        if (remaining.Count > 0 || clock.IsOver)
            remaining.Add(new(new(rest.Fixed, rest.Free, share), largest.Floor, 0));
        else
            Descend(rest, Bound(rest, largest, dropped, open.Cutoff(rest)), open, share);
    }

    /// <summary>Of the terms with none free under them, the one that takes the most with it when it leaves.</summary>
    private int Strongest(int[] free, IQuickFit? fit)
    {
        var (strongest, most) = (-1, 0.0);
        foreach (int term in free)
        {
            if (choice.Terms[term].Requires is { Count: > 0 } under && under.Intersect(free).Any())
                continue;
            double strength = Strength(term, fit);
            foreach (int above in choice.TermsAbove[term])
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
