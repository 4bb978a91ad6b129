using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Errors;

/// <summary>
/// How many equal clusters a coefficient's information is spread over: 1/Σs², where s is a cluster's share of the sum
/// of squares of its column, with the others partialled out (MacKinnon, Nielsen and Webb 2023).
/// </summary>
internal static class EffectiveClusters
{
    /// <summary>One for each column that the factors keep.</summary>
    public static double[] Of(QrFactors factors, Grouping clusters)
    {
        double OfCoefficient(double[] inverse, int j)
        {
            AmbientCancellation.Check();
            var partialled = new double[clusters.Codes.Length];
            Vectors.AddCombination(partialled, inverse.AsSpan(j), factors.Q.Columns, 0, j);
            Vectors.Scale(partialled, 1 / Vectors.Norm(partialled));
            return 1 / Vectors.SumOfSquares(clusters.Sums(Array.ConvertAll(partialled, value => value * value)));
        }

        return [.. factors.InverseRows().Select(OfCoefficient)];
    }
}
