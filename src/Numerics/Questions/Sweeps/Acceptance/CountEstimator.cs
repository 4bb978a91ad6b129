using System.Collections.Concurrent;
using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Acceptance;

/// <summary>A batch of descents: the sum of their estimates, and of the squares of those.</summary>
internal sealed record Descents(long Batch, double Sum, double Squares);

/// <summary>
/// Estimates the number of acceptable models by seeded random descents of the tree (Knuth 1975). A descent keeps or
/// drops each term by chance, and counts one over its own probability if it ends in an acceptable model. That is
/// unbiased for any chances that exclude only inferior models; these favour the side that seems to hold more.
/// </summary>
internal sealed class CountEstimator(SweepProblem problem, DropTree tree, IAcceptability acceptability)
    : RangeSearch<Descents[]>(Batches)
{
    private const int Batches = 64;
    private const int FewestBatches = 8;
    private const double Operations = 1e9;
    private const double LeastChance = 0.02;
    private const double GreatestChance = 0.8;
    private const double Normal975 = 1.96;

    private readonly double variance = problem.Fit.Rss / problem.Fit.ResidualDegrees;
    private readonly ConcurrentBag<DropStack> idle = [];

    public override Descents[] Empty => [];

    private int DescentsPerBatch =>
        (int)
            Math.Clamp(
                Operations / Batches / (Math.Pow(problem.Fit.Rank, 3) + acceptability.OperationsPerTest),
                4,
                128
            );

    public override Descents[] Share(Descents[] state) => [];

    public override Descents[] Merge(Descents[] left, Descents[] right) =>
        [.. left.Concat(right).OrderBy(one => one.Batch)];

    /// <summary>
    /// The mean, within what is known for certain, and an approximate 95% interval. The estimates are skewed, so that
    /// is taken on the logarithmic scale. Null where time allowed too few descents.
    /// </summary>
    public CountEstimate? Conclude(Descents[] batches, BigInteger atLeast, BigInteger atMost)
    {
        if (batches.Length < FewestBatches)
            return null;
        int count = batches.Length * DescentsPerBatch;
        double mean = batches.Sum(batch => batch.Sum) / count;
        double spread = Math.Max((batches.Sum(batch => batch.Squares) / count) - (mean * mean), 0);
        double factor = Math.Exp(Normal975 * Math.Sqrt(spread / (count - 1)) / mean);
        BigInteger Known(double value) => BigInteger.Clamp(new(Math.Round(value)), atLeast, atMost);
        return mean > 0 ? new(Known(mean), Known(mean / factor), Known(mean * factor)) : new(atLeast, atLeast, atMost);
    }

    protected override Descents[] Run(IEnumerable<long> indexes, Descents[] known)
    {
        var stack = idle.TryTake(out var spare) ? spare : new DropStack(problem, tree, capacity: 0);
        stack.Track([]);
        Descents[] batches = [.. indexes.Select(batch => RunBatch(batch, stack))];
        idle.Add(stack);
        return batches;
    }

    private Descents RunBatch(long batch, DropStack stack)
    {
        // Generators with neighbouring seeds are correlated, so each batch's seed is drawn from the job's generator.
        var seeds = new Random(problem.Settings.Seed);
        var random = new Random(Enumerable.Range(0, (int)batch + 1).Select(_ => seeds.Next()).ToArray()[^1]);
        double[] estimates = [.. Enumerable.Range(0, DescentsPerBatch).Select(_ => Descend(stack, random))];
        return new(batch, estimates.Sum(), Vectors.SumOfSquares(estimates));
    }

    private double Descend(DropStack stack, Random random)
    {
        stack.RestoreAll();
        var held = new bool[tree.Terms.Length];
        List<int> dropped = [];
        int freeColumns = tree.Columns.Sum(columns => columns.Length);
        double weight = 1;
        for (int position = 0; position < held.Length; position++)
        {
            if (held[position])
                continue;
            freeColumns -= tree.Columns[position].Length;
            double keeping = Promise(stack, freeColumns);
            stack.Drop(position);
            double dropping = Promise(stack, freeColumns);
            bool isHopeless =
                stack.Extra - (problem.Margin * (problem.Fit.Rss + stack.Extra))
                > acceptability.InferiorAbove[stack.Columns - freeColumns];
            double chance = isHopeless ? 0 : Math.Clamp(dropping / (dropping + keeping), LeastChance, GreatestChance);
            if (random.NextDouble() < chance)
            {
                dropped.Add(position);
                weight /= chance;
                continue;
            }

            stack.Restore(position);
            weight /= 1 - chance;
            foreach (int under in tree.Under[position].Where(under => !held[under]))
                (held[under], freeColumns) = (true, freeColumns - tree.Columns[under].Length);
        }

        bool isAcceptable = acceptability.Settle(problem, stack.Columns, stack.Extra)
            ?? acceptability.PassesEveryDeletion(new(problem, tree.ModelWithout(dropped)));
        return isAcceptable ? weight : 0;
    }

    /// <summary>
    /// A rough share of the models below that are acceptable, as if half of the free columns went at σ² each and the
    /// worst deletion took 3σ² from the full model.
    /// </summary>
    private double Promise(DropStack stack, int freeColumns)
    {
        int going = freeColumns / 2;
        double allowed = (problem.Ratio(stack.Columns - going) * (problem.Fit.Rss - (3 * variance))) - problem.Fit.Rss;
        double room = ((allowed - stack.Extra) / variance) - going;
        return 1 / (1 + Math.Exp(Math.Min(-room / Math.Sqrt(freeColumns + 2), 300)));
    }
}
