using System.Numerics;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>Each row's linear predictor, and the first two derivatives of its log likelihood there.</summary>
/// <param name="Eta">The linear predictor, with the offset.</param>
/// <param name="Scores">The first derivative.</param>
/// <param name="Curvatures">The second, with its sign changed.</param>
internal sealed record RowValues(double[] Eta, double[] Scores, double[] Curvatures)
{
    public static RowValues Of(int length) => new(new double[length], new double[length], new double[length]);
}

/// <summary>
/// The deviance as a sum over rows, and its dual. Each row's deviance d is convex in η for every binomial and Poisson
/// link. Take any u that is orthogonal to a model's columns. Then Σ 2uη is the same for all its coefficients, so its
/// deviance is nowhere below the present one less Σ gap, where a row's gap is how far d(η) + 2uη can fall from where it
/// is. Here u is the score less a change Δ. Arrays are padded to whole vectors with rows of no weight.
/// </summary>
internal abstract class RowLoss
{
    protected RowLoss(GlmProblem problem)
    {
        Problem = problem;
        Length = (problem.RowCount + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Response = Padded(problem.Design.Response);
        Weights = Padded([.. Enumerable.Range(0, problem.RowCount).Select(problem.Weight)]);
        Offset = Padded(problem.Offset);
        Rounding = problem.Rounding();
    }

    public GlmProblem Problem { get; }

    public int Length { get; }

    public double[] Weights { get; }

    public double[] Offset { get; }

    /// <summary>Far more than the rounding in a deviance.</summary>
    public double Rounding { get; }

    protected double[] Response { get; }

    public double[] Padded(double[] values) => [.. values, .. new double[Length - values.Length]];

    /// <summary>
    /// Fills in the derivatives and returns the deviance, which is not finite out of the link's range.
    /// </summary>
    /// <param name="rows">Holds the linear predictor.</param>
    /// <param name="weights">The problem's own, or zero for a deleted row.</param>
    public abstract double Evaluate(RowValues rows, double[] weights);

    /// <summary>At least the sum of the gaps for Δ = metric · shift; infinite where no bound is known.</summary>
    public abstract double Gap(RowValues rows, double[] weights, double[] metric, double[] shift);

    /// <summary>Each row's expected information.</summary>
    public abstract double[] Expected(RowValues rows, double[] weights);
}
