using System.Numerics;
using System.Runtime.CompilerServices;
using static Influence.Numerics.Generalised.Kernels.ColumnKernels;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>The Poisson family with the log link.</summary>
internal sealed class PoissonLoss(GlmProblem problem) : CanonicalLoss(problem, y => TimesLog(y) - y)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(RowValues rows, double[] weights)
    {
        Vector<double> sum = default;
        for (int i = 0; i < Length; i += Vector<double>.Count)
        {
            var (eta, y, weight) = (At(rows.Eta, i), At(Response, i), At(weights, i));
            var mean = Exp(eta);
            Put(rows.Scores, i, weight * (y - mean));
            Put(rows.Curvatures, i, weight * mean);
            sum += weight * (mean - (y * eta) + At(Saturated, i));
        }

        return 2 * Vector.Sum(sum);
    }
}
