using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Fitting;

/// <summary>Least squares, with any effects and instruments. It deletes rows by exact updates.</summary>
internal sealed class LinearModel(LinearFit fit) : FittedModel
{
    // The size of set for which a bound orders the units.
    private const int UsualSize = 3;

    public LinearFit Fit => fit;

    public override Design Design => fit.Design;

    public override double[] Estimates => fit.Estimates;

    public override Tangent Tangent { get; } =
        new(fit.Factors, fit.Residuals, fit.Rss / fit.ResidualDegrees) { Columns = fit, InverseRows = fit.InverseRows };

    public override double FitCost => fit.RefitCost;

    public override IReadOnlyList<string> Names => field ??= [.. fit.Factors.Kept.Select(j => Design.ColumnNames[j])];

    public override LinearInference Inference => field ??= new(this);

    public override RefittedModel FitWithout(int[] rows)
    {
        if (rows.Length == RowCount)
            return RefittedModel.Failed(FitStatus.RankDeficient);
        var rest = rows.Length == 0 ? fit : LinearFit.Solve(Design.WithoutRows(rows));
        return RefittedModel.Of(rest.Model, fit.Factors, rest.Factors);
    }

    public override Refit Without(params int[] rows)
    {
        var deleted = fit.SetDeletion.EstimatesWithout(rows);
        var status = deleted.LosesRank ? FitStatus.RankDeficient : FitStatus.Converged;
        return new(status, deleted.Estimates, double.NaN, fit.SetDeletion.Cook(deleted));
    }

    public override double Noise(int j) => Tangent.UnitErrors[j] * Math.Sqrt(fit.RssFloor);

    public override ScreenedTest? Screen(int[] rows, int j)
    {
        var deleted = fit.SetDeletion.Without(rows);
        double error = double.NaN;
        if (Inference.IsClassical && deleted is { Information: { } information, Degrees: > 0 })
            error = Math.Sqrt(deleted.Rss / deleted.Degrees) * Vectors.Norm(information.Forward(fit.InverseRows[j]));
        return new(deleted.Estimates[j], error, deleted.Degrees);
    }

    public override ISetBound? BoundOnFall(UnitList units, int j, int sign) =>
        fit.FirstStage is null && !fit.IsPerfect
            ? new MoveBound(fit, units, fit.InverseRows[j].Scaled(sign), UsualSize)
            : null;
}
