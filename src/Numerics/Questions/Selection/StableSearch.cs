using Influence.Numerics.Algebra;
using Influence.Numerics.Selection.Gram;

namespace Influence.Numerics.Selection;

/// <summary>
/// A term that a subtree may add, with those of its columns that are new to the subtree's fixed model.
/// </summary>
internal sealed record FreeTerm(int Term, int[] Columns);

/// <summary>
/// Branch and bound on QR factorisations, which is right for any terms and any conditioning. It branches on whatever
/// stands in the way of the far quicker searches on cross-products (aliased or nearly collinear columns, a nearly
/// perfect fit), and hands over each subtree that is free of those. One instance searches one part.
/// </summary>
internal sealed class StableSearch(ModelSpace space, GramSearch gram, SelectWalk walk)
{
    // What a difference of sums of squares may be off by, as a share of the larger.
    private const double DifferenceRounding = 1e-6;

    // Cross-products lose digits as the variance inflation; with more error than this they would prune too little.
    private const double GramErrorPerInflation = 1e-13;
    private const double MaxGramError = 1e-5;
    private const double MaxInflation = 1e9;

    private readonly List<Projection> frames = [];
    private readonly Projection scratch = new(space);

    public void Run(Subtree part)
    {
        var root = Frame(0);
        root.Reset();
        walk.Fixed.AddRange(part.Fixed);
        FreeTerm[] free = Array.ConvertAll(part.Free, term => new FreeTerm(term, [.. space.ColumnsOf(term)]));
        root.AddAll(space.ModelColumns(part.Fixed), ColumnsOf(free));
        Solve(0, free, part.Share);
    }

    private static int[] ColumnsOf(FreeTerm[] free) => [.. free.SelectMany(term => term.Columns)];

    private static int[] TermsOf(FreeTerm[] free) => Array.ConvertAll(free, one => one.Term);

    private static double Gain(Projection model, int column) =>
        Math.Pow(Vectors.Dot(model.Remainder(column), model.Residuals), 2)
        / Vectors.SumOfSquares(model.Remainder(column));

    private void Solve(int depth, FreeTerm[] candidates, double share)
    {
        var model = Frame(depth);
        if (Math.Pow(Math.Max(Math.Sqrt(model.Rss) - model.Noise, 0), 2) <= walk.Cutoffs[model.Size])
            walk.Offer();

        // A term that the model already explains would be redundant in every model below.
        var free = Array.ConvertAll(candidates, term => term with { Columns = NewColumns(model, term.Columns) });
        free = Without(free, [.. free.Where(term => term.Columns.Length == 0).Select(term => term.Term)]);
        while (ChooseTerm(model, free, share) is { } chosen)
        {
            var others = Array.FindAll(free, other => other != chosen);
            walk.Fixed.Add(chosen.Term);
            double mayEnter = Math.Min(0.7, (double)(space.MaxTerms - walk.Fixed.Count) / free.Length);
            double childShare = share * SelectWalk.ShareWithTerm(mayEnter);
            if (walk.IsStopped)
            {
                walk.Postpone(TermsOf(others), childShare);
            }
            else
            {
                Frame(depth + 1).CopyFrom(model, ColumnsOf(free));
                Frame(depth + 1).AddAll(chosen.Columns, ColumnsOf(others));
                Solve(depth + 1, others, childShare);
            }

            walk.Fixed.RemoveAt(walk.Fixed.Count - 1);
            (free, share) = (Without(free, [chosen.Term]), share - childShare);
            if (walk.IsStopped)
            {
                walk.Postpone(TermsOf(free), share);
                return;
            }
        }

        walk.LeaveLeaf();
    }

    /// <summary>The term to branch on, or null once the subtree has been pruned, searched or postponed.</summary>
    private FreeTerm? ChooseTerm(Projection model, FreeTerm[] free, double share)
    {
        walk.Nodes++;
        int maxTerms = Math.Min(space.MaxTerms - walk.Fixed.Count, free.Length);
        if (maxTerms == 0 || model.Size >= space.LargestSize)
            return null;
        bool perfect = Math.Sqrt(model.Rss) <= model.Noise;
        if (maxTerms == 1 && !perfect && Array.TrueForAll(free, term => term.Columns.Length == 1))
            return OfferEachAddition(model, free);

        walk.NoteDearStep();
        var block = new FreeBlock(space, model, free, scratch);
        int maxColumns = LargestOpenSize(block, free, maxTerms) - model.Size;
        if (maxColumns <= 0)
            return null;
        if (perfect)
            return FirstUnder(free[0], free);
        if (maxColumns == 1)
            return OfferEachAddition(model, free);
        var obstacle = block.HasFullRank
            ? TryGram(model, block, free, maxColumns, share)
            : TryScan(model, block, free, maxColumns, share);
        return obstacle is null ? null : FirstUnder(obstacle, free);
    }

    /// <summary>
    /// Searches independent columns on their cross-products, or returns the term that makes those too inexact.
    /// </summary>
    private FreeTerm? TryGram(Projection model, FreeBlock block, FreeTerm[] free, int maxColumns, double share)
    {
        var (inflation, gain) = (block.Inflations.Sum(), model.Rss - block.Rss);
        double error = (GramErrorPerInflation * inflation * gain) + (2 * block.Noise * Math.Sqrt(model.Rss));
        FreeTerm[] owners = [.. free.SelectMany(term => term.Columns, (term, _) => term)];
        if (inflation > MaxInflation || error > MaxGramError * block.Rss)
        {
            return inflation * block.Rss > gain
                ? owners[Array.IndexOf(block.Inflations, block.Inflations.Max())]
                : free[Array.IndexOf(block.DropCosts, block.DropCosts.Max())];
        }

        gram.Run(new GramStart(model, block, TermsOf(owners), ColumnsOf(free), maxColumns, error, share), walk);
        return null;
    }

    /// <summary>
    /// Scans dependent columns where few may enter, or returns a term whose choice brings that nearer.
    /// </summary>
    private FreeTerm? TryScan(Projection model, FreeBlock block, FreeTerm[] free, int maxColumns, double share)
    {
        if (block.AliasedColumn is { } aliased && (block.Size < space.Rank || !space.IsSaturated))
            return Array.Find(free, term => term.Columns.Contains(aliased));
        var required = free.SelectMany(term => space.Terms[term.Term].Requires).ToHashSet();
        var compound = Array.FindAll(free, term => term.Columns.Length > 1 || required.Contains(term.Term));
        if (compound.Length == 0 && ForwardScan.Of(model, ColumnsOf(free), maxColumns) is { } scan)
        {
            scan.Run(TermsOf(free), share, walk);
            return null;
        }

        return (compound.Length > 0 ? compound : free).MaxBy(term => term.Columns.Sum(column => Gain(model, column)));
    }

    private int LargestOpenSize(FreeBlock block, FreeTerm[] free, int maxTerms)
    {
        double[] bounds = block.LowerBounds(maxTerms);
        int[] all = space.IsPerfect ? [.. walk.Fixed.Concat(TermsOf(free)).Order()] : [];
        bool IsOpen(int size) =>
            space.Exhaustive
                ? !double.IsNaN(bounds[size])
                : bounds[size] <= walk.Cutoffs[size] && !walk.Judge.LosesEveryTie(size, all);
        int largest = Math.Min(block.Size, space.LargestSize);
        while (largest > 0 && !IsOpen(largest))
            largest--;
        return largest;
    }

    /// <summary>
    /// Settles a subtree in which one more column at most may enter, so that no term is left to branch on.
    /// </summary>
    private FreeTerm? OfferEachAddition(Projection model, FreeTerm[] free)
    {
        // The difference cancels where the fit is nearly perfect, so the margin is a share of the sum before it.
        double margin = (DifferenceRounding * model.Rss) + (2 * model.Noise * Math.Sqrt(model.Rss));
        double rss = model.Rss - margin;
        foreach (var term in free.Where(term => term.Columns.Length == 1 && FirstUnder(term, free) == term))
        {
            if (rss - (1.01 * Gain(model, term.Columns[0])) <= walk.Cutoffs[model.Size + 1])
                walk.Offer(term.Term);
        }

        return null;
    }

    /// <summary>The columns of a term that neither the model nor the term's earlier columns explain.</summary>
    private int[] NewColumns(Projection model, int[] columns)
    {
        if (columns is [int only])
            return model.IsAliased(only) ? [] : columns;
        scratch.CopyFrom(model, columns);
        return scratch.AddAll(columns, []);
    }

    /// <summary>The term itself if it waits for no free term, and otherwise the first that it waits for.</summary>
    private FreeTerm FirstUnder(FreeTerm term, FreeTerm[] free) =>
        space.Terms[term.Term].Requires is [_, ..] under
            ? Array.Find(free, other => under.Contains(other.Term)) ?? term
            : term;

    /// <summary>The free terms without some, and without the interactions above those.</summary>
    private FreeTerm[] Without(FreeTerm[] free, int[] dropped) =>
        Array.FindAll(free, one =>
            !dropped.Contains(one.Term) && !space.Terms[one.Term].Requires.Any(dropped.Contains)
        );

    private Projection Frame(int depth)
    {
        if (depth == frames.Count)
            frames.Add(new Projection(space));
        return frames[depth];
    }
}
