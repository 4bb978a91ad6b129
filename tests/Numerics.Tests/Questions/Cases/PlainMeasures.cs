using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Influence.Numerics.Tests.Cases;

/// <summary>Each measure from its definition, by refitting without the row.</summary>
internal static class PlainMeasures
{
    public static Dictionary<string, double> Of(Design design, int i)
    {
        var (full, without) = (new PlainFit(design), new PlainFit(design.WithoutRows([i])));
        int n = design.RowCount,
            p = design.Columns.Length;
        var (move, x) = (full.Estimates - without.Estimates, full.X.Row(i));
        var (covariance, covarianceWithout) = (full.UnscaledCovariance, without.UnscaledCovariance);
        double h = x * covariance * x,
            potential = x * covarianceWithout * x,
            predicted = full.Y[i] - (x * without.Estimates);
        double t = predicted / Math.Sqrt(without.Variance * (1 + potential)),
            share = full.Residuals[i] * full.Residuals[i] / full.Rss;
        double shift = Math.Pow((full.X * move).L2Norm(), 2),
            othersShift = Math.Pow((without.X * move).L2Norm(), 2),
            cook = shift / (p * full.Variance);
        double covratio =
            (without.Variance * covarianceWithout).Determinant() / (full.Variance * covariance).Determinant();
        double volume =
            Gram(without.X.Append(without.Y.ToColumnMatrix())).Determinant()
            / Gram(full.X.Append(full.Y.ToColumnMatrix())).Determinant();
        double Deviance(Vector<double> estimates, double variance) =>
            (n * Math.Log(variance)) + (Math.Pow((full.Y - (full.X * estimates)).L2Norm(), 2) / variance);
        var scatter = Gram(Matrix<double>.Build.DenseOfDiagonalVector(full.Residuals) * full.X);
        var deleted = full.Residuals.PointwiseDivide(1 - (full.X * covariance * full.X.Transpose()).Diagonal());
        Dictionary<string, double> values = new()
        {
            ["leverage"] = h,
            ["rstandard"] = full.Residuals[i] / Math.Sqrt(full.Variance * (1 - h)),
            ["rstudent"] = t,
            ["bonferroniP"] = Math.Min(1, 2 * n * StudentT.CDF(0, 1, n - p - 1, -Math.Abs(t))),
            ["cook"] = cook,
            ["dhat"] = othersShift / (p * without.Variance),
            ["dffits"] = x * move / Math.Sqrt(without.Variance * h),
            ["covratio"] = covratio,
            ["pressResidual"] = predicted,
            ["sigmaDeleted"] = Math.Sqrt(without.Variance),
            ["dffit"] = x * move,
            ["fvaratio"] = without.Variance * potential / (full.Variance * h),
            ["welsch"] = Math.Sign(t) * Math.Sqrt((n - 1) * potential * predicted * predicted / without.Variance),
            ["atkinson"] = Math.Sign(t) * Math.Sqrt(shift * (n - p) / (p * without.Variance)),
            ["andrewsPregibon"] = volume,
            ["likelihoodDistance"] =
                Deviance(without.Estimates, without.Rss / (n - 1)) - Deviance(full.Estimates, full.Rss / n),
            ["cookWeisberg"] =
                (
                    (p * Math.Log(FisherSnedecor.InvCDF(p, n - p, 0.95) / FisherSnedecor.InvCDF(p, n - p - 1, 0.95)))
                    - Math.Log(covratio)
                ) / 2,
            ["cookLevel"] = FisherSnedecor.CDF(p, n - p, cook),
            ["potential"] = potential,
            ["predictiveInfluence"] = Divergence(full, without),
            ["deltaEic"] = Math.Pow(full.Residuals[i], 2) * (x * scatter.Solve(x)),
            ["deltaSic"] =
                predicted
                * predicted
                * (x * Gram(Matrix<double>.Build.DenseOfDiagonalVector(deleted) * full.X).Solve(x)),
            ["jackknifeDistance"] = move * ((double)n / (n - p) * covariance * scatter * covariance).Solve(move) / p,
            ["hadi"] = potential + (p * (1 + potential) * share / (1 - share)),
        };
        double root = Math.Sqrt(design.Weights?[i] ?? 1),
            quantile = StudentT.InvCDF(0, 1, n - p, 0.975);
        values["residualError"] = full.Residuals[i] / values["rstandard"] / root;
        foreach (
            var (error, limit, variance) in new[]
            {
                ("fittedError", "mean", h * full.Variance),
                ("predictionError", "prediction", (1 + h) * full.Variance),
            }
        )
        {
            values[error] = Math.Sqrt(variance) / root;
            values[limit + "Lower"] = (x * full.Estimates / root) - (quantile * values[error]);
            values[limit + "Upper"] = (x * full.Estimates / root) + (quantile * values[error]);
        }

        if (design.HasIntercept && design.Weights is null)
        {
            var z = full.X.Append(full.Y.ToColumnMatrix()).RemoveColumn(0);
            var rest = z.RemoveRow(i);
            var distance = z.Row(i) - (rest.ColumnSums() / (n - 1));
            values["wilks"] = Gram(Centred(rest)).Determinant() / Gram(Centred(z)).Determinant();
            values["mahalanobis"] = (n - 2) * (distance * Gram(Centred(rest)).Solve(distance));
        }

        for (int j = 0; j < p; j++)
        {
            string name = design.ColumnNames[j];
            var others = p == 1 ? null : full.X.RemoveColumn(j);
            values[$"dfbeta:{name}"] = move[j];
            values[$"dfbetas:{name}"] = move[j] / Math.Sqrt(without.Variance * covariance[j, j]);
            values[$"dftstat:{name}"] =
                (full.Estimates[j] / Math.Sqrt(full.Variance * covariance[j, j]))
                - (without.Estimates[j] / Math.Sqrt(without.Variance * covarianceWithout[j, j]));
            values[$"partialLeverage:{name}"] =
                h - (others is null ? 0 : others.Row(i) * Gram(others).Solve(others.Row(i)));
            values[$"partialCook:{name}"] = move[j] * move[j] / (full.Variance * covariance[j, j]);
            values[$"partialResidual:{name}"] = (full.Residuals[i] + (x[j] * full.Estimates[j])) / root;
            values[$"eic:{name}"] = n * (covariance * x)[j] * full.Residuals[i];
            values[$"eicDeleted:{name}"] = (n - 1) * (covarianceWithout * x)[j] * predicted;
            values[$"sic:{name}"] = (n - 1) * move[j];
        }

        return values;
    }

    public static Matrix<double> Gram(Matrix<double> x) => x.TransposeThisAndMultiply(x);

    public static Matrix<double> Centred(Matrix<double> x) =>
        x.MapIndexed((_, j, value) => value - x.Column(j).Average());

    /// <summary>
    /// Kullback and Leibler's divergence between normal approximations to the two predictive densities at X.
    /// </summary>
    private static double Divergence(PlainFit full, PlainFit without)
    {
        Matrix<double> Spread(PlainFit fit) =>
            fit.Rss
            / (fit.X.RowCount - fit.X.ColumnCount - 2)
            * (
                Matrix<double>.Build.DenseIdentity(full.X.RowCount)
                + (full.X * fit.UnscaledCovariance * full.X.Transpose())
            );
        var ratio = Spread(full).Solve(Spread(without));
        var gap = full.X * (full.Estimates - without.Estimates);
        return ((gap * Spread(full).Solve(gap)) + ratio.Trace() - Math.Log(ratio.Determinant()) - full.X.RowCount) / 2;
    }
}
