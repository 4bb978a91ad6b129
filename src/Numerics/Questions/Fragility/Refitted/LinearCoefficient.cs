using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>A coefficient of a linear fit, with any effects, instruments and standard errors.</summary>
internal sealed class LinearCoefficient(LinearFit fit, int index) : IFragileModel
{
    private const int UsualSize = 3;

    public int RowCount => fit.RowCount;

    public double RefitCost => fit.RefitCost;

    public int[][] ExtremeSets => fit.Design.ExtremeSets;

    /// <summary>The place of a coefficient among those estimated.</summary>
    public static int IndexOf(LinearFit fit, string name)
    {
        int index = fit.Factors.Kept.Select(column => fit.Design.ColumnNames[column]).ToList().IndexOf(name);
        if (index >= 0)
            return index;
        string others = fit.Factors.Absorbed is null ? "earlier columns" : "the effects or earlier columns";
        throw new BadInputException(
            fit.Aliased.Contains(name)
                ? $"\"{name}\" has no estimate, as {others} explain it. Take one of those out of the model."
                : $"The model has no coefficient \"{name}\"."
        );
    }

    public Trial? Without(int[] rows)
    {
        var refit = new Refitting(fit, rows);
        if (refit is not { Fit: { } rest } || refit.PlaceOf(index) is not (>= 0 and int place))
            return null;
        double noise = rest.Inference.UnitErrors[place] * Math.Sqrt(rest.RssFloor);
        return new(refit.Test(index), rest.Inference.Degrees(), noise, () => Bearings(rest, place)) { Fit = rest };
    }

    public (double Estimate, double StdError, double Degrees)? Update(int[] rows)
    {
        var deleted = fit.SetDeletion.Without(rows);
        double error = double.NaN;
        if (fit.Inference.IsClassical && deleted is { Information: { } information, Degrees: > 0 })
            error =
                Math.Sqrt(deleted.Rss / deleted.Degrees) * Vectors.Norm(information.Forward(fit.InverseRows[index]));
        return (deleted.Estimates[index], error, deleted.Degrees);
    }

    public MoveBound? BoundOnFall(UnitList units, int sign) =>
        fit.FirstStage is null && !fit.IsPerfect
            ? new(fit, units, Array.ConvertAll(fit.InverseRows[index], entry => sign * entry), UsualSize)
            : null;

    private static RowBearings Bearings(LinearFit fit, int place)
    {
        var sensitivities = new double[fit.RowCount];
        fit.Expand(fit.InverseRows[place], 0, sensitivities);
        double[] complements = fit.Deletions.Complement;
        double variance = Vectors.SumOfSquares(fit.InverseRows[place]);
        double Change(double c, int row) =>
            complements[row] == 0
                ? 0
                : ((c * c / variance) - (Math.Pow(fit.Residuals[row], 2) / fit.Rss)) / complements[row];
        double[] scores = [.. sensitivities.Zip(fit.Residuals, (c, e) => c * e)];
        double[]? changes = fit.Inference.IsClassical ? [.. sensitivities.Select(Change)] : null;
        return new(scores, complements, changes, fit.Design.Clusters);
    }
}
