using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>The coefficient once a row, and those before it, are removed.</summary>
/// <param name="Row">The row, counted from 0.</param>
/// <param name="Coefficient">The estimate and its test.</param>
public sealed record RemovalStep(int Row, Coefficient Coefficient)
{
    /// <summary>Where groups are removed, the group, of which <see cref="Row"/> is the first row.</summary>
    public int? Group { get; init; }

    /// <summary>Those of the test, where they do not simply fall by one a row.</summary>
    internal double? Degrees { get; init; }
}

internal static class RemovalPath
{
    /// <summary>
    /// Removes a refit's rows in turn, the one that matters most alone first. The steps are computed backwards from the
    /// refit, since adding a row by rotations is stable where taking one away is not.
    /// </summary>
    public static RemovalStep[] Of(FragilityProblem problem, Removal refit)
    {
        double[] margins = problem.Full.MarginsWithout();
        int[] rows = [.. refit.Removed.OrderBy(row => Ties.Round(margins[row]))];
        var steps = new RemovalStep[rows.Length];
        int rank = refit.Fit.Rank;

        // The Cholesky factor of the cross-products of [X e], in the refit's coordinates.
        var lower = new double[rank + 1][];
        for (int j = 0; j <= rank; j++)
            (lower[j] = new double[j + 1])[j] = j < rank ? 1 : Math.Sqrt(refit.Fit.Rss);
        var coefficient = refit.Fit.Coefficients[problem.Index];
        for (int step = rows.Length - 1; step >= 0; step--)
        {
            steps[step] = new(rows[step], coefficient);
            var (point, residual) = refit.Fit.Locate(problem.Fit.Design, rows[step]);
            double[] restored = [.. point, residual];
            Cholesky.Update(lower, restored);
            double[] direction = [.. refit.Direction];
            Cholesky.Forward(lower, direction);
            double estimate = problem.Sign * (refit.Estimate + Vectors.Dot(direction, lower[rank]));
            coefficient = problem.Fit.Inference.TestWithout(
                problem.Index,
                rows.AsSpan(0, step),
                estimate,
                residualLength: lower[rank][rank],
                unitError: Vectors.Norm(direction)
            );
        }

        return steps;
    }
}
