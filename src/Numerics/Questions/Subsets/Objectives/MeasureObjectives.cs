using Influence.Numerics.Algebra;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>Each measure's objective, over the rows in the order that makes its bound fall fastest.</summary>
internal static class MeasureObjectives
{
    public static Objective For(SubsetProblem problem)
    {
        var (geometry, settings, fit) = (problem.Geometry, problem.Settings, problem.Geometry.Fit);
        int size = settings.Size,
            rows = fit.RowCount;
        double[] leverage = fit.Deletions.Leverage;
        double Square(int row) => geometry.UnitResidual(row) * geometry.UnitResidual(row);
        double Move(int row) => Math.Sqrt(Square(row) * leverage[row]);

        // A set's effect is about Σeffect/(1 − Σh), so leverage counts in proportion to the best that sets reach.
        Func<int, double> WithLeverage(Func<int, double> effect)
        {
            double best = Largest.Of(rows, size, effect).Sum(effect);
            return row => effect(row) + (best * leverage[row]);
        }

        RowOrder Order(Func<int, double> priority) =>
            new(
                geometry,
                row => problem.IsEligible(row) ? priority(row) : double.NaN,
                settings is { Measure: SetMeasure.Potential, Minimal: false }
                    ? geometry.ComparePoints
                    : geometry.CompareRows,
                problem.IsExhaustive ? rows : size - 1 + settings.Top
            );

        Objective Sum(Func<int, double[]> point, int width, Func<double, double> scoreOf) =>
            new SumObjective(Order(row => Vectors.Norm(point(row))), point, width, scoreOf);

        return settings.Measure switch
        {
            SetMeasure.Cook => new CookObjective(Order(WithLeverage(Move))),
            SetMeasure.Mdffit => new MdffitObjective(Order(WithLeverage(Move))),
            SetMeasure.Outlier => new OutlierObjective(Order(WithLeverage(Square)), size),
            SetMeasure.Covratio => new CovratioObjective(
                Order(row => Math.Max(leverage[row], fit.ParameterCount * Square(row))),
                size
            ),
            SetMeasure.AndrewsPregibon => new VolumeObjective(Order(row => leverage[row] + Square(row))),
            SetMeasure.Wilks => Sum(geometry.Centred, fit.Rank + 1, key =>
                (1 - key - (4 * Vectors.Epsilon)) * size * (rows - size) / rows
            ),
            SetMeasure.Mewdffit => Sum(geometry.Effect, fit.Rank, key => -key),
            _ => new EigenvalueObjective(Order(row => leverage[row]), seeksRankLoss: false),
        };
    }
}
