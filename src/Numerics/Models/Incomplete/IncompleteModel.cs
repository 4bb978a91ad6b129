using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Incomplete;

/// <summary>
/// An <see cref="IncompleteRegression"/> as questions about a coefficient take it. Its tangent is least squares on the
/// filled rows, which only guides a search; the standard errors are the regression's own.
/// </summary>
internal sealed class IncompleteModel : FittedModel
{
    /// <summary>Takes a design with an intercept, and NaN for a missing value.</summary>
    /// <exception cref="BadInputException">The data does not determine the distribution.</exception>
    public IncompleteModel(Design design) =>
        (Design, Regression) = (design, new([.. design.Columns[1..], design.Response], design.Weights));

    public IncompleteRegression Regression { get; }

    public override Design Design { get; }

    public override IReadOnlyList<string> Names => Design.ColumnNames;

    public override double[] Estimates => Regression.Estimates;

    public override Tangent Tangent => field ??= OfFilledRows();

    public override double RefitCost => Regression.RefitCost;

    public override double FitCost => (2 * RefitCost) + (RowCount * Math.Pow(Names.Count + 1, 3));

    public override Refit Without(params int[] rows) => Regression.Without(rows);

    public override RefittedModel FitWithout(int[] rows)
    {
        if (Without(rows) is { HasFailed: true } failed)
            return RefittedModel.Failed(failed.Status);
        try
        {
            return new(
                FitStatus.Converged,
                new IncompleteModel(Design.WithoutRows(rows)),
                [.. Enumerable.Range(0, Names.Count)]
            );
        }
        catch (BadInputException)
        {
            return RefittedModel.Failed(FitStatus.NotConverged);
        }
    }

    private Tangent OfFilledRows()
    {
        double[][] filled = Columns.Tabulate(RowCount, Regression.Filled);
        double[][] columns = [Design.Columns[0], .. Columns.Tabulate(Names.Count - 1, filled.Row)];
        var fit = LinearFit.Of(Design.WithColumns(columns, Names).WithResponse(filled.Row(Names.Count - 1)));
        return new(fit.Factors, fit.Residuals, 1)
        {
            Columns = fit,
            EstimatesDispersion = false,
            StdErrors = Regression.StdErrors,
        };
    }
}
