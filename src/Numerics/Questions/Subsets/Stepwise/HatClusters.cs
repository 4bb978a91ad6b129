using Influence.Numerics.Algebra;

namespace Influence.Numerics.Subsets.Stepwise;

/// <summary>
/// After Gray and Ling (1984): rows that act together form a block of large entries in the hat matrix of [X y], so its
/// entries serve as similarities. A cluster grows from each row with a large diagonal entry, by average linkage.
/// </summary>
internal static class HatClusters
{
    private const int Centres = 12;

    /// <summary>
    /// Clusters of indexes into the points, by the entries themselves and by their sizes, which joins
    /// opposite rows too.
    /// </summary>
    public static IEnumerable<int[]> Grow(double[][] points, int size) =>
        Largest
            .Of(points.Length, Centres, i => Vectors.SumOfSquares(points[i]))
            .SelectMany(centre =>
                new[] { Grow(points, size, centre, signed: true), Grow(points, size, centre, signed: false) }
            );

    private static int[] Grow(double[][] points, int size, int centre, bool signed)
    {
        List<int> members = [centre];
        var similarity = new double[points.Length];
        while (members.Count < size)
        {
            AmbientCancellation.Check();
            similarity[members[^1]] = double.NegativeInfinity;
            int nearest = 0;
            for (int i = 0; i < points.Length; i++)
            {
                double entry = Vectors.Dot(points[i], points[members[^1]]);
                similarity[i] += signed ? entry : Math.Abs(entry);
                if (similarity[i] > similarity[nearest])
                    nearest = i;
            }

            members.Add(nearest);
        }

        return [.. members];
    }
}
