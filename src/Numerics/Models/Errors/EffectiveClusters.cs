using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Errors;

/// <summary>
/// How many equal clusters a coefficient's information is spread over: 1/Σs², where s is a cluster's share of the sum
/// of squares of its column, with the others partialled out (MacKinnon, Nielsen and Webb 2023).
/// </summary>
internal static class EffectiveClusters
{
    /// <summary>One for each coefficient; of two-way clusters, the fewer.</summary>
    public static double[] Of(FittedModel model)
    {
        double OfCoefficient(int j)
        {
            double[] partialled = model.Tangent.Sensitivities(j);
            Vectors.Scale(partialled, 1 / Vectors.Norm(partialled));
            double[] shares = Array.ConvertAll(partialled, value => value * value);
            return model.Design.Clusterings.Min(clusters => 1 / Vectors.SumOfSquares(clusters.Sums(shares)));
        }

        return Columns.Tabulate(model.Estimates.Length, OfCoefficient);
    }
}
