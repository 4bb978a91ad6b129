using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>
/// A conclusion as the sign of one sum. Let x and y be the coefficient's column and the response, each given the other
/// columns in the rows that are kept. The estimate has the sign of Σxy. It is significant while Σxy > ρ√(Σx²Σy²), and
/// that root is at most (sΣx² + Σy²/s)/2 for any scale ratio s. With ρ = 2ε/(1 + ε²) the difference is a multiple of
/// Σab, for a = x√s − εy/√s and b = y/√s − εx√s. So a set can overturn either conclusion only if it makes Σab ≤ 0.
/// </summary>
internal sealed class CrossProduct
{
    /// <param name="focus">The coefficient.</param>
    /// <param name="largest">The most rows removed, at which ρ is highest.</param>
    /// <param name="scaleRatio">s, which loses nothing where it is √(Σy²/Σx²) over its value with every row.</param>
    public CrossProduct(Focus focus, int largest, double scaleRatio)
    {
        double criticalFactor = focus.Problem.CriticalFactor(largest),
            share = criticalFactor / (1 + double.Hypot(1, criticalFactor));
        double scaleOfX = Math.Sqrt(scaleRatio),
            scaleOfY = 1 / scaleOfX / double.Hypot(1, focus.Estimate);
        (Left, Right) = (new double[focus.Column.Length], new double[focus.Column.Length]);
        for (int row = 0; row < Left.Length; row++)
        {
            double x = scaleOfX * focus.Column[row],
                y = scaleOfY * (focus.Residuals[row] + (focus.Estimate * focus.Column[row]));
            (Left[row], Right[row]) = (x - (share * y), y - (share * x));
        }

        Noise = focus.Noise * scaleOfY * Math.Max(1, scaleRatio);
    }

    /// <summary>a, with every row.</summary>
    public double[] Left { get; }

    /// <summary>b, with every row.</summary>
    public double[] Right { get; }

    /// <summary>The length of the rounding error in each.</summary>
    public double Noise { get; }

    public double Total => Vectors.Dot(Left, Right);

    /// <summary>a·left + b·right.</summary>
    public double[] Mix(double left, double right)
    {
        var mix = new double[Left.Length];
        Vectors.AddScaled(mix, left, Left);
        Vectors.AddScaled(mix, right, Right);
        return mix;
    }
}
