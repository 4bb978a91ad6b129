using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>The coefficient once a row, and those before it, are removed.</summary>
/// <param name="Row">The row, counted from 0.</param>
/// <param name="Coefficient">The estimate and its test.</param>
public sealed record RemovalStep(int Row, Coefficient Coefficient)
{
    /// <summary>Where groups are removed, the group, of which <see cref="Row"/> is the first row.</summary>
    public int? Group { get; init; }

    /// <summary>Those of the test.</summary>
    internal double Degrees { get; init; }
}

/// <summary>
/// Removes a set's units in turn, the one that matters most alone first, and gives the fit without them all.
/// </summary>
internal static class RemovalPath
{
    // About what a path may spend on refits for each doubling of its length.
    private const double OperationsPerDoubling = 5e8;

    /// <summary>The steps that cannot afford a refit have no values.</summary>
    public static (FittedModel Refit, RemovalStep[] Path) ByRefits(FittedModel model, int index, Claim claim, int[] set)
    {
        double[] margins = claim.Full.Forecast();
        int[] units = [.. set.OrderBy(unit => Ties.Round(margins[unit]))];
        var whole = model.FitWithout(claim.Units.RowsOf(units));
        var unknown = new Coefficient(model.Names[index], double.NaN, double.NaN, double.NaN, double.NaN);
        RemovalStep Step(int unit, int before)
        {
            var refit =
                before + 1 == units.Length ? whole
                : Affords(before + 1, model) ? model.FitWithout(claim.Units.RowsOf(units.AsSpan(0, before + 1)))
                : null;
            return new(claim.Units.RowsOf([unit])[0], refit?.Test(index) ?? unknown)
            {
                Group = claim.Units.Groups is null ? null : unit,
                Degrees = refit?.DegreesOf(index) ?? double.NaN,
            };
        }

        return (whole.Model!, [.. units.Select(Step)]);
    }

    /// <summary>
    /// For plain least squares. The steps are computed backwards from the refit, since adding a row by rotations is
    /// stable where taking one away is not. Other than classical errors still take refits.
    /// </summary>
    public static (FittedModel Refit, RemovalStep[] Path) ByUpdates(FragilityProblem problem, int[] set)
    {
        var (refit, model) = (problem.Refit(set)!, problem.Fit.Model);
        double[] margins = problem.Full.MarginsWithout();
        int[] rows = [.. refit.Removed.OrderBy(row => Ties.Round(margins[row]))];
        var steps = new RemovalStep[rows.Length];
        int rank = refit.Fit.Rank;

        // The Cholesky factor of the cross-products of [X e], in the refit's coordinates.
        var lower = new double[rank + 1][];
        for (int j = 0; j <= rank; j++)
            (lower[j] = new double[j + 1])[j] = j < rank ? 1 : Math.Sqrt(refit.Fit.Rss);
        var (coefficient, degrees) = (
            refit.Fit.Inference.Test(problem.Index),
            refit.Fit.Inference.DegreesOf(problem.Index)
        );
        for (int step = rows.Length - 1; step >= 0; step--)
        {
            steps[step] = new(rows[step], coefficient) { Degrees = degrees };
            var (point, residual) = refit.Fit.Locate(problem.Fit.Design, rows[step]);
            double[] restored = [.. point, residual];
            Cholesky.Update(lower, restored);
            double[] direction = [.. refit.Direction];
            Cholesky.Forward(lower, direction);
            double estimate = problem.Sign * (refit.Estimate + Vectors.Dot(direction, lower[rank]));
            degrees = problem.Fit.ResidualDegrees - step;
            double error = model.Inference.IsClassical
                ? lower[rank][rank] * Vectors.Norm(direction) / Math.Sqrt(degrees)
                : double.NaN;
            coefficient = Inference.Test(coefficient.Name, estimate, error, degrees);
            if (!model.Inference.IsClassical && Affords(step, model) && model.FitWithout(rows[..step]) is var fresh)
                (coefficient, degrees) = (fresh.Test(problem.Index) ?? coefficient, fresh.DegreesOf(problem.Index));
        }

        return (refit.Fit.Model, steps);
    }

    private static bool Affords(int step, FittedModel model) =>
        step
            % BitOperations.RoundUpToPowerOf2(
                (uint)Math.Min(1 + (step * model.FitCost / OperationsPerDoubling), 1 << 30)
            )
        == 0;
}
