using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>What the full model says about all the sets.</summary>
/// <param name="Influential">How many are influential.</param>
/// <param name="Skipped">How many cost it rank.</param>
/// <param name="AcceptableBelow">
/// By size, the ‖z‖² below which every set finds a model acceptable; empty where not known.
/// </param>
/// <param name="Witnesses">The judging sets most likely to condemn a model.</param>
internal sealed record Census(long Influential, long Skipped, double[] AcceptableBelow, Ranked[] Witnesses);

/// <summary>
/// One pass over the sets. A model that loses ‖z‖² loses at most (‖z‖ + shift)², and ‖z‖² + SS_p − SS_p(I), without a
/// set.
/// </summary>
internal sealed class CensusSearch(SweepProblem problem, SetBlocks sets) : RangeSearch<Census>(sets.BlockCount)
{
    public const int MaxWitnesses = 64;

    public override Census Empty => new(0, 0, [], []);

    public override Census Share(Census state) => Empty;

    public override Census Merge(Census left, Census right) =>
        new(
            left.Influential + right.Influential,
            left.Skipped + right.Skipped,
            left.AcceptableBelow.Length == 0 || right.AcceptableBelow.Length == 0
                ? [.. left.AcceptableBelow, .. right.AcceptableBelow]
                : [.. left.AcceptableBelow.Zip(right.AcceptableBelow, Math.Min)],
            Ranked.Best([.. left.Witnesses, .. right.Witnesses], MaxWitnesses)
        );

    protected override Census Run(IEnumerable<long> indexes, Census known)
    {
        double[] allowances =
        [
            .. Enumerable.Range(0, problem.Fit.Rank + 1).Select(columns => Math.Sqrt(problem.Ratio(columns) - 1)),
        ];
        double[] below = Array.ConvertAll(allowances, _ => double.PositiveInfinity);
        var witnesses = new Leaderboard(MaxWitnesses, []);
        long influential = 0,
            skipped = 0;
        foreach (long index in indexes)
        {
            var block = sets.Block(index);
            skipped += sets.CountIn(index) - block.Count;
            influential += block.Count(set => !set.Judges);
            foreach (var set in block.Where(set => set.Judges))
            {
                double root = Math.Sqrt(set.Rss);
                for (int columns = 0; columns < below.Length; columns++)
                {
                    double allowed = allowances[columns] * root,
                        least = Math.Max(allowed - set.Shift, 0);
                    below[columns] = Math.Min(
                        below[columns],
                        Math.Max(least * least, (allowed * allowed) - (problem.Fit.Rss - set.Rss))
                    );
                }

                if (set.Refit is null && -set.Shift <= witnesses.Cutoff)
                    witnesses.Offer(new Ranked(set.Rows, -set.Shift));
            }
        }

        return new Census(influential, skipped, below, [.. witnesses.Entries]);
    }
}
