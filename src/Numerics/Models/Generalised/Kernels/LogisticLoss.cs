using System.Numerics;
using System.Runtime.CompilerServices;
using static Influence.Numerics.Generalised.Kernels.ColumnKernels;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>The binomial family with the logit link.</summary>
internal sealed class LogisticLoss(GlmProblem problem) : CanonicalLoss(problem, y => TimesLog(y) + TimesLog(1 - y))
{
    // So many factors of at most 2 cannot overflow.
    private const int RowsPerLogarithm = 1024;

    private readonly bool isUnweighted = problem.Design.Weights is null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(RowValues rows, double[] weights)
    {
        var one = Vector<double>.One;
        Vector<double> sum = default;
        for (int start = 0; start < Length; start += RowsPerLogarithm)
        {
            var product = one;
            for (int i = start; i < Math.Min(start + RowsPerLogarithm, Length); i += Vector<double>.Count)
            {
                var (eta, y, weight) = (At(rows.Eta, i), At(Response, i), At(weights, i));
                var odds = Exp(-Vector.Abs(eta));
                var likelier = one / (one + odds);
                var rarer = odds * likelier;
                var isPositive = Vector.GreaterThan(eta, Vector<double>.Zero);

                // The share of the outcome that the model holds to be the rarer.
                var surprise = Vector.ConditionalSelect(isPositive, one - y, y);
                var residual = Vector.ConditionalSelect(isPositive, rarer - surprise, surprise - rarer);
                Put(rows.Scores, i, weight * residual);
                Put(rows.Curvatures, i, weight * rarer * likelier);
                sum += weight * ((surprise * Vector.Abs(eta)) + At(Saturated, i));
                if (isUnweighted)
                    product *= one + (weight * odds);
                else
                    sum += weight * Vector.Log(one + odds);
            }

            sum += Vector.Log(product);
        }

        return 2 * Vector.Sum(sum);
    }
}
