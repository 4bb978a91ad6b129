using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised;

/// <summary>
/// A coefficient of a binomial or Poisson model, with Wald's test. Where a deletion separates some rows, it has the
/// estimate that it tends to, which is that of the other rows, if they determine it.
/// </summary>
internal sealed class GlmCoefficient : IFragileModel
{
    // The share of a standard error to which a fit is accurate.
    private const double Accuracy = 1e-9;

    private readonly Glm glm;
    private readonly FastRefits fast;

    // The coefficient as a combination of the coordinates of fast refits.
    private readonly double[] direction;

    // With its column last, the coefficient has an estimate exactly when that column is not aliased.
    private readonly GlmProblem reordered;

    public GlmCoefficient(Glm glm, FastRefits fast, string name)
    {
        int index = Array.IndexOf(glm.Names, name);
        if (index < 0)
        {
            throw new BadInputException(
                $"\"{name}\" has no estimate, as earlier columns explain it. Take one of those out of the model."
            );
        }

        (this.glm, this.fast, direction) = (glm, fast, glm.Fit.Factors.InverseRows()[index]);
        var (design, kept) = (glm.Problem.Design, glm.Fit.Factors.Kept);
        int[] order = [.. kept.Where((_, place) => place != index), kept[index]];
        double[][] columns = Array.ConvertAll(order, j => design.Columns[j]);
        string[] names = Array.ConvertAll(order, j => design.ColumnNames[j]);
        var moved = new Design(design.Response, columns, names, [], design.HasIntercept && index > 0, design.Weights);
        reordered = glm.Problem with { Design = moved.WithErrors(design.Errors, design.Clusters) };
    }

    public int RowCount => glm.RowCount;

    public double RefitCost => CostOf(glm);

    public int[][] ExtremeSets => glm.Problem.Design.ExtremeSets;

    /// <summary>Roughly the operations of a refit and its test. The jackknife refits again for each cluster.</summary>
    public static double CostOf(Glm glm)
    {
        int fits = glm.Problem.Design is { Errors: ErrorKind.Cr3, Clusters: { } clusters } ? clusters.Count : 1;
        return ((20.0 * glm.Names.Length * glm.Names.Length) + 2000) * glm.RowCount * fits;
    }

    public Trial? Without(int[] rows)
    {
        if (Refit(rows) is not var (rest, fitted))
            return null;
        if (rest is null)
            return Trial.Failed;
        var test = GlmErrors.Tests(rest)[^1];
        RowBearings Rows() => Bearings(rest, fitted, Columns.Others(RowCount, rows));
        return new(test, double.PositiveInfinity, Accuracy * rest.Tangent.StdErrors[^1], Rows)
        {
            // The jackknife is undefined where any one of its own refits fails.
            HasFailedTest =
                rest.Problem.Design is { Errors: ErrorKind.Cr3, Clusters.Count: > 1 } && double.IsNaN(test.StdError),
        };
    }

    public (double Estimate, double StdError, double Degrees)? Update(int[] rows) =>
        fast.Without(rows, (fitter, refit) =>
        {
            var information = reordered.Design.Errors == ErrorKind.Classical ? fitter.Information(refit, rows) : null;
            double error = information is null ? double.NaN : Vectors.Norm(information.Forward(direction));
            return (Vectors.Dot(direction, refit.Coefficients), error, double.PositiveInfinity);
        });

    /// <summary>
    /// The fit without some rows and those that are then separated, and the rows that it has. The fit alone is null
    /// where it failed.
    /// </summary>
    private (Glm? Fit, int[] Rows)? Refit(int[] deleted)
    {
        if (deleted.Length == RowCount)
            return null;
        var rest = reordered.Without(deleted);
        int[] rows = Columns.Others(RowCount, deleted);
        var fit = new GlmFit(rest, glm.Fit.Eta.At(rows));
        if (fit.Factors.Kept is not [.., int last] || last != rest.Design.Columns.Length - 1)
            return null;
        if (fit.Status == FitStatus.Separated && Separation.Rows(rest) is [_, ..] separated)
            return Refit([.. deleted, .. separated.Select(place => rows[place])]);
        return (Glm.IfEstimable(rest, fit), rows);
    }

    /// <summary>For every row that is left. A separated one is not in the fit, and has no bearing.</summary>
    private RowBearings Bearings(Glm fit, int[] fitted, int[] left)
    {
        int[] places = Array.ConvertAll(left, row => Array.BinarySearch(fitted, row));
        double[] OfLeft(double[] values) => Array.ConvertAll(places, place => place < 0 ? 0 : values[place]);
        var (tangent, design) = (fit.Tangent, reordered.Design);
        double[] sensitivities = OfLeft(tangent.Q.Times(tangent.InverseRows()[^1]));
        double[] complements = Array.ConvertAll(OfLeft(tangent.Leverage), leverage => 1 - leverage);
        double variance = Vectors.SumOfSquares(sensitivities);
        double Change(double c, double complement) => complement > 0 ? c * c / variance / complement : 0;
        double[]? changes = design.Errors == ErrorKind.Classical ? [.. sensitivities.Zip(complements, Change)] : null;
        double[] scores = [.. sensitivities.Zip(OfLeft(fit.Pearson), (c, e) => c * e)];
        return new(scores, complements, changes, design.Clusters?.Take(left));
    }
}
