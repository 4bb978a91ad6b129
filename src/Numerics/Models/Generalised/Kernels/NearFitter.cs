using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// Fits only as far as a question needs, with a floor under the deviance at every step. For any weights W, the step
/// δ = (X′WX)⁻¹X′s makes the scores s less WXδ orthogonal to X, which is all that <see cref="RowLoss"/> asks. So a
/// larger model's matrix serves, and a step costs O(np); a new one is computed only when the steps stop shrinking. A
/// separated or nearly singular model has no answer here, and is left to <see cref="LeastDeviance"/>. One instance
/// serves one thread.
/// </summary>
/// <param name="loss">The rows.</param>
/// <param name="matrix">Well scaled columns, padded as the rows are.</param>
internal sealed class NearFitter(RowLoss loss, double[][] matrix)
{
    private const int MaxSteps = 24;
    private const int MaxHalvings = 12;
    private const double SlowestContraction = 0.15;

    // With no more variance inflation than this, rounding in the inverse is far inside the gap's margin.
    private const double MaxInflation = 1e7;
    private const double GapMargin = 1.01;
    private const double LeastComplement = 0.05;

    private readonly RowValues rows = RowValues.Of(loss.Length);
    private readonly double[] shift = new double[loss.Length];

    /// <summary>
    /// Steps until the floor is above a cutoff, or the deviance is below it and within a tolerance of the floor.
    /// </summary>
    public NearFit? Improve(NearFit start, double cutoff, double tolerance) =>
        Improve(start, loss.Weights, cutoff, tolerance);

    /// <summary>The same without some rows.</summary>
    public NearFit? WithoutRows(NearFit start, int[] deleted, double cutoff, double tolerance)
    {
        double[] metric = [.. start.Metric];
        double[]? inverse = deleted.Length <= start.Columns.Length ? [.. start.Inverse!] : null;
        foreach (int row in deleted)
        {
            inverse = inverse is null ? null : Downdate(inverse, start.Columns, row, metric[row]);
            metric[row] = 0;
        }

        return Improve(start with { Inverse = inverse, Metric = metric }, WeightsWithout(deleted), cutoff, tolerance);
    }

    /// <summary>The deviance of all rows at a fit's coefficients.</summary>
    public double DevianceAt(NearFit fit) => Evaluate(fit, loss.Weights);

    /// <summary>The factor of the expected information at a fit without some rows.</summary>
    public Cholesky? Information(NearFit fit, int[] deleted)
    {
        double[] weights = WeightsWithout(deleted);
        Evaluate(fit, weights);
        double[][] gram = ColumnKernels.Gram(matrix, fit.Columns, loss.Expected(rows, weights), shift);
        return Cholesky.TryFactor(gram) ? new(gram) : null;
    }

    /// <summary>The rows as they stand at a fit; null where its information is nearly singular.</summary>
    public LocalRows? Local(NearFit fit)
    {
        double deviance = DevianceAt(fit);
        if (!double.IsFinite(deviance) || Factorize(fit.Columns) is not var (factor, _))
            return null;
        double[] Whitened(int j)
        {
            var column = new double[loss.Length];
            double[] amounts = factor.Backward(Columns.Unit(j + 1, j));
            ColumnKernels.Add(column, matrix, fit.Columns.AsSpan(0, j + 1), amounts);
            return column;
        }

        RowValues values = new([.. rows.Eta], [.. rows.Scores], [.. rows.Curvatures]);
        return new(loss, deviance, values, Columns.Tabulate(fit.Columns.Length, Whitened));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NearFit? Improve(NearFit start, double[] weights, double cutoff, double tolerance)
    {
        var (columns, coefficients, inverse, metric) = start;
        double deviance = Evaluate(start, weights);
        double lastDecrement = double.PositiveInfinity;
        for (int count = 0; count < MaxSteps && double.IsFinite(deviance); count++)
        {
            if (inverse is null)
                (inverse, metric) = (Factorize(columns)?.Inverse, [.. rows.Curvatures]);
            if (inverse is null)
                return null;
            double[] gradient = ColumnKernels.Dots(matrix, columns, rows.Scores);
            double[] step = NearFit.Times(inverse, gradient);
            Array.Clear(shift);
            ColumnKernels.Add(shift, matrix, columns, step);
            double gap = GapMargin * loss.Gap(rows, weights, metric, shift);
            double floor = deviance - gap - loss.Rounding;
            if (floor > cutoff || gap <= (deviance <= cutoff ? tolerance : loss.Rounding))
                return new(columns, coefficients.Plus(1, step), inverse, metric) { Deviance = deviance, Floor = floor };

            (double length, deviance) = Advance(weights, deviance);
            coefficients = coefficients.Plus(length, step);
            double decrement = Vectors.Dot(gradient, step);
            if (length < 1 || decrement > SlowestContraction * lastDecrement || (count > 0 && double.IsInfinity(gap)))
                inverse = null;
            lastDecrement = decrement;
        }

        return null;
    }

    /// <summary>
    /// Moves along the shift, halving it until the deviance does not rise. That is NaN if it always does.
    /// </summary>
    private (double Length, double Deviance) Advance(double[] weights, double before)
    {
        Vectors.AddScaled(rows.Eta, 1, shift);
        for (int halvings = 0; halvings <= MaxHalvings; halvings++)
        {
            double length = Math.ScaleB(1, -halvings);
            double deviance = loss.Evaluate(rows, weights);
            if (deviance <= before + loss.Rounding)
                return (length, deviance);
            Vectors.AddScaled(rows.Eta, -length / 2, shift);
        }

        return (0, double.NaN);
    }

    private double Evaluate(NearFit fit, double[] weights)
    {
        loss.Offset.CopyTo(rows.Eta, 0);
        ColumnKernels.Add(rows.Eta, matrix, fit.Columns, fit.Coefficients);
        return loss.Evaluate(rows, weights);
    }

    private (Cholesky Factor, double[] Inverse)? Factorize(int[] columns)
    {
        double[][] gram = ColumnKernels.Gram(matrix, columns, rows.Curvatures, shift);
        double[] diagonal = Array.ConvertAll(gram, row => row[^1]);
        if (!Cholesky.TryFactor(gram))
            return null;
        var factor = new Cholesky(gram);
        var inverse = new double[columns.Length * columns.Length];
        foreach (var (j, row) in factor.Inverse().Index())
        {
            if (!(row[j] * diagonal[j] <= MaxInflation))
                return null;
            row.CopyTo(inverse, j * columns.Length);
        }

        return (factor, inverse);
    }

    /// <summary>Takes a row out of the inverse, in place; null where too little would be left to trust.</summary>
    private double[]? Downdate(double[] inverse, int[] columns, int row, double weight)
    {
        double[] own = Array.ConvertAll(columns, column => matrix[column][row]);
        double[] solved = NearFit.Times(inverse, own);
        double complement = 1 - (weight * Vectors.Dot(own, solved));
        for (int j = 0; j < own.Length; j++)
            Vectors.AddScaled(inverse.AsSpan(j * own.Length, own.Length), weight * solved[j] / complement, solved);
        return complement >= LeastComplement ? inverse : null;
    }

    private double[] WeightsWithout(int[] deleted)
    {
        double[] weights = [.. loss.Weights];
        foreach (int row in deleted)
            weights[row] = 0;
        return weights;
    }
}
