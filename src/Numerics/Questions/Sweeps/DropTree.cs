using System.Numerics;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// The models that lack the terms at the positions <paramref name="Dropped"/>, hold the others before
/// <paramref name="Next"/>, and are free from there on.
/// </summary>
internal sealed record Branch(int[] Dropped, int Next)
{
    public static readonly Branch Root = new([], 0);

    /// <summary>Its share of the tree, taking every term as free.</summary>
    public double Share() => Math.ScaleB(1, -Next);
}

/// <summary>
/// The order in which a sweep decides to keep or drop terms: the reverse of backward elimination. The terms that matter
/// come first, so the largest subtrees lack one and are soonest condemned, and an interaction precedes the terms under
/// it.
/// </summary>
internal sealed class DropTree
{
    private readonly SweepProblem problem;

    public DropTree(SweepProblem problem)
    {
        this.problem = problem;
        var (eliminated, chosenCount) = Eliminate();
        var terms = problem.Fit.Design.Terms;
        List<int> order = [];
        foreach (int term in eliminated.AsEnumerable().Reverse())
            order.AddRange(
                eliminated
                    .Where(above => terms[above].Requires.Contains(term))
                    .OrderDescending()
                    .Append(term)
                    .Except(order)
                    .ToArray()
            );
        Terms = [.. order];
        Columns = Array.ConvertAll(Terms, term => problem.TermColumns[term]);
        Under = Array.ConvertAll(Terms, term =>
            terms[term].Requires.Select(under => order.IndexOf(under)).Where(position => position >= 0).ToArray()
        );
        Seed = [.. problem.Terms.Except(eliminated.Take(chosenCount))];
        InSeed = Array.ConvertAll(Terms, Seed.Contains);
    }

    /// <summary>The term at each position.</summary>
    public int[] Terms { get; }

    /// <summary>The fit's columns for each position.</summary>
    public int[][] Columns { get; }

    /// <summary>For each position, the later positions that it requires.</summary>
    public int[][] Under { get; }

    /// <summary>The best model that backward elimination met, from which the search for the best starts.</summary>
    public int[] Seed { get; }

    public bool[] InSeed { get; }

    /// <summary>The terms of the model that lacks the given positions.</summary>
    public int[] ModelWithout(IEnumerable<int> dropped) =>
        [.. problem.Terms.Except(dropped.Select(position => Terms[position]))];

    /// <summary>The number of reduced models of each size in the branches.</summary>
    public BigInteger[] CountReduced(IEnumerable<Branch> branches)
    {
        var counter = problem.NewCounter();
        var total = new BigInteger[problem.Fit.Rank + 1];
        foreach (var branch in branches)
        {
            var held = Enumerable.Range(0, branch.Next).Except(branch.Dropped).SelectMany(position => Under[position]);
            int[] free = [.. Enumerable.Range(branch.Next, Terms.Length - branch.Next).Except(held)];
            int smallest = problem.Fit.Rank - free.Concat(branch.Dropped).Sum(position => Columns[position].Length);
            var counts = counter.Count(free.Select(position => Terms[position]));
            for (int added = 0; added < counts.Length; added++)
                total[smallest + added] += problem.IsReduced(smallest + added) ? counts[added] : 0;
        }

        return total;
    }

    /// <summary>
    /// Drops the term that costs least per column until none is free, and says after how many the criterion was best.
    /// </summary>
    private (List<int> Eliminated, int ChosenCount) Eliminate()
    {
        var fit = problem.Fit;
        List<int> free = [.. problem.Terms.Except(problem.KeptTerms)],
            eliminated = [];
        var duals = Array.ConvertAll(problem.Duals, dual => dual.ToArray());
        double rss = fit.Rss,
            variance = fit.Rss / fit.ResidualDegrees,
            best = problem.WholeScale.Score(rss, fit.Rank, variance);
        int columns = fit.Rank,
            chosenCount = 0;
        while (free.Count > 0)
        {
            var (term, lost, cost) = free.Except(free.SelectMany(above => fit.Design.Terms[above].Requires))
                .Select(candidate => Price(candidate, duals))
                .MinBy(priced => priced.Cost / priced.Lost.Columns.Count);
            free.Remove(term);
            eliminated.Add(term);
            foreach (int column in free.SelectMany(other => problem.TermColumns[other]))
                lost.Remove(duals[column]);
            rss += cost;
            columns -= lost.Columns.Count;
            double score = problem.WholeScale.Score(rss, columns, variance);
            if (columns > 0 && score < best)
                (best, chosenCount) = (score, eliminated.Count);
        }

        return (eliminated, chosenCount);
    }

    private (int Term, OrthonormalBasis Lost, double Cost) Price(int term, double[][] duals)
    {
        var lost = new OrthonormalBasis();
        foreach (int column in problem.TermColumns[term])
            lost.Extend(duals[column]);

        return (term, lost, Vectors.SumOfSquares(lost.Remove([.. problem.Fit.Effects])));
    }
}
