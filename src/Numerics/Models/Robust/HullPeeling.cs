namespace Influence.Numerics.Robust;

/// <summary>Convex hulls of points in a plane, each of what the last one left, by Andrew's monotone chain.</summary>
internal static class HullPeeling
{
    // Points that are in line as decimals are only nearly so as doubles.
    private const double Rounding = 4 * Algebra.Vectors.Epsilon;

    /// <summary>
    /// The rows at each hull's corners, anticlockwise, from the outside in. Rows at one point go together; a row inside
    /// an edge is no corner.
    /// </summary>
    public static IEnumerable<int[]> Layers(double[] x, double[] y)
    {
        List<int[]> points =
        [
            .. Enumerable
                .Range(0, x.Length)
                .GroupBy(row => (x[row], y[row]))
                .OrderBy(rows => rows.Key)
                .Select(rows => rows.ToArray()),
        ];
        while (points.Count > 0)
        {
            int[][] corners =
                points.Count == 1 ? [points[0]] : [.. Chain(points, x, y), .. Chain(Enumerable.Reverse(points), x, y)];
            yield return [.. corners.Distinct().SelectMany(rows => rows)];
            points.RemoveAll(corners.ToHashSet().Contains);
        }
    }

    private static List<int[]> Chain(IEnumerable<int[]> points, double[] x, double[] y)
    {
        bool TurnsLeft(int a, int b, int c)
        {
            double bx = x[b] - x[a],
                by = y[b] - y[a],
                cx = x[c] - x[a],
                cy = y[c] - y[a];
            double noise =
                ((Math.Abs(x[a]) + Math.Abs(bx) + Math.Abs(cx)) * (Math.Abs(by) + Math.Abs(cy)))
                + ((Math.Abs(y[a]) + Math.Abs(by) + Math.Abs(cy)) * (Math.Abs(bx) + Math.Abs(cx)));
            return (bx * cy) - (by * cx) > Rounding * noise;
        }

        List<int[]> chain = [];
        foreach (int[] point in points)
        {
            while (chain.Count >= 2 && !TurnsLeft(chain[^2][0], chain[^1][0], point[0]))
                chain.RemoveAt(chain.Count - 1);
            chain.Add(point);
        }

        return chain[..^1];
    }
}
