using Influence.Numerics.Algebra;

namespace Influence.Numerics.Transformations;

/// <summary>
/// Interpolation on an interval. Sixteen nodes give about 13 digits of exp(x) where x changes by 4 across it.
/// </summary>
internal sealed record ChebyshevWindow(double Centre, double HalfWidth)
{
    public const int Nodes = 16;

    private static readonly double[][] Cosines =
    [
        .. Enumerable
            .Range(0, Nodes)
            .Select(degree =>
                Enumerable
                    .Range(0, Nodes)
                    .Select(node => (degree == 0 ? 1.0 : 2.0) / Nodes * Math.Cos(degree * Angle(node)))
                    .ToArray()
            ),
    ];

    public double Node(int node) => Centre + (HalfWidth * Math.Cos(Angle(node)));

    /// <summary>Writes the series that takes the given values at the nodes.</summary>
    public static void Fit(ReadOnlySpan<double> values, Span<double> series)
    {
        for (int degree = 0; degree < Nodes; degree++)
            series[degree] = Vectors.Dot(Cosines[degree], values);
    }

    /// <summary>A series and its derivative, by Clenshaw's recurrence.</summary>
    public (double Value, double Slope) Evaluate(double[] series, double at)
    {
        double x = (at - Centre) / HalfWidth,
            next = 0,
            later = 0,
            nextSlope = 0,
            laterSlope = 0;
        for (int degree = Nodes - 1; degree > 0; degree--)
        {
            (nextSlope, laterSlope) = ((2 * next) + (2 * x * nextSlope) - laterSlope, nextSlope);
            (next, later) = (series[degree] + (2 * x * next) - later, next);
        }

        return (series[0] + (x * next) - later, (next + (x * nextSlope) - laterSlope) / HalfWidth);
    }

    private static double Angle(int node) => Math.PI * (node + 0.5) / Nodes;
}
