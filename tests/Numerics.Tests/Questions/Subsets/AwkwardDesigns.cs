using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;

namespace Influence.Numerics.Tests.Subsets;

internal static class AwkwardDesigns
{
    /// <summary>
    /// A full-rank design that may have copied rows, a distant cluster, whole numbers, and indicators of
    /// one to three rows.
    /// </summary>
    public static Design Draw(Random random, int rows, int terms)
    {
        while (true)
        {
            var design = Spoil(RandomDesigns.Mixed(random, rows, terms), random);
            if (LinearFit.Of(design) is { Aliased.Count: 0, IsPerfect: false, ResidualDegrees: > 4 })
                return design;
        }
    }

    public static IEnumerable<int[]> Sets(int rows, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Sets(rows, size - 1)
                .SelectMany(set =>
                    Enumerable.Range(0, rows).Skip(set.LastOrDefault(-1) + 1).Select(row => (int[])[.. set, row])
                );

    public static bool LosesRank(Design design, int[] rows) => LinearFit.Of(design.WithoutRows(rows)).Aliased.Count > 0;

    private static Design Spoil(Design design, Random random)
    {
        int rows = design.RowCount;
        double[] last = design.Columns[^1];
        double[][] all = [design.Response, .. design.Columns];
        if (random.Next(4) == 0)
        {
            foreach (double[] column in all)
                Array.ConvertAll(column, value => Math.Round(value)).CopyTo(column, 0);
        }

        if (random.Next(3) == 0)
        {
            double distance = Math.Pow(10, random.Next(1, 4));
            for (int member = random.Next(1, 4); member > 0; member--)
                last[random.Next(rows)] += distance;
        }

        if (random.Next(4) == 0)
        {
            Array.Clear(last);
            for (int member = random.Next(1, 4); member > 0; member--)
                last[random.Next(rows)] = 1;
        }

        for (int copies = random.Next(2) * random.Next(rows / 2), source = random.Next(rows); copies > 0; copies--)
        {
            int target = random.Next(rows);
            foreach (double[] column in design.Weights is null ? all : [.. all, design.Weights])
                column[target] = column[source];
        }

        return design;
    }
}
