using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Instruments;

/// <summary>
/// The single-row measures of a fit with instruments, as columns. Leverage is the second stage's, and every deletion
/// is exact.
/// </summary>
internal sealed class InstrumentedMeasures
{
    /// <summary>The measures with one value a row, in the order of their columns.</summary>
    public static readonly string[] OfRow =
    [
        "fitted",
        "residual",
        "leverage",
        "rstandard",
        "rstudent",
        "cook",
        "sigmaDeleted",
    ];

    /// <summary>The measures with a value for each coefficient, whose columns follow.</summary>
    public static readonly string[] OfCoefficient = ["dfbetas", "dfbeta"];

    private readonly LinearFit fit;
    private readonly InstrumentedRows rows;

    public InstrumentedMeasures(LinearFit fit)
    {
        (this.fit, rows) = (fit, new(fit));
        var named = OfCoefficient.SelectMany(_ => fit.Coefficients, (measure, one) => $"{measure}:{one.Name}");
        Names = [.. OfRow, .. named];
    }

    public string[] Names { get; }

    /// <summary>Every measure of a row, in the order of <see cref="Names"/>.</summary>
    public double[] Of(int row)
    {
        var shift = new double[fit.Rank];
        double sigmaWithout = rows.Without(row, shift);
        double[] change = fit.Factors.Solve(shift);
        double complement = fit.Deletions.Complement[row];
        double residual = fit.Deletions.IsSingleton(row) ? 0 : fit.Residuals[row];
        double scaled = complement > 0 ? residual / Math.Sqrt(complement) : double.NaN;
        return
        [
            fit.Design.Observed(row) - (residual / fit.Factors.RootWeight(row)),
            residual / fit.Factors.RootWeight(row),
            fit.Deletions.Leverage[row],
            scaled / fit.Sigma,
            scaled / sigmaWithout,
            fit.IsPerfect ? double.NaN : Vectors.SumOfSquares(shift) / (fit.Rank * fit.Sigma * fit.Sigma),
            sigmaWithout,
            .. change.Zip(fit.Inference.UnitErrors, (move, unit) => move / (sigmaWithout * unit)),
            .. change,
        ];
    }

    /// <summary>Some measures for every row.</summary>
    public double[][] Columns(params string[] names)
    {
        int[] places = Array.ConvertAll(names, name => Array.IndexOf(Names, name));
        double[][] columns = Array.ConvertAll(names, _ => new double[fit.RowCount]);
        Parallelism.ForChunks(fit.RowCount, (start, count) =>
        {
            for (int row = start; row < start + count; row++)
            {
                double[] values = Of(row);
                for (int column = 0; column < places.Length; column++)
                    columns[column][row] = values[places[column]];
            }
        });
        return columns;
    }
}
