using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>The evidence for a power of one predictor.</summary>
/// <param name="Column">The predictor's column in the design.</param>
/// <param name="Test">The test of x ln x, given the model and the other predictors' such variables.</param>
/// <param name="QuickPower">
/// 1 + that variable's coefficient over the predictor's own in the model (Cook and Weisberg 2.4.22).
/// </param>
internal sealed record PredictorPower(int Column, AddedVariable Test, double QuickPower)
{
    /// <summary>The least-squares power; NaN unless the test called for it and the iteration settled.</summary>
    public double Power { get; init; } = double.NaN;

    public double StdError { get; init; } = double.NaN;

    public double Suggested { get; init; } = 1;
}

/// <summary>Powers of positive predictors (Box and Tidwell 1962).</summary>
internal sealed class BoxTidwell
{
    private const int MaxSteps = 60;
    private const int MaxHalvings = 12;
    private const double LargestExponent = 100;

    // The length of the last step, in standard errors.
    private const double Settled = 1e-6;

    private readonly Design design;
    private readonly int[] columns;
    private readonly (double Centre, double[] Deviations)[] logs;

    private BoxTidwell(Design design, int[] columns) =>
        (this.design, this.columns, logs) = (
            design,
            columns,
            Array.ConvertAll(columns, column => BoxCox.CentredLogs(design.Columns[column]))
        );

    /// <summary>
    /// Tests the columns together, and iterates the powers of those that are significant. One that cannot be
    /// tested is left out.
    /// </summary>
    public static PredictorPower[] Of(
        LinearFit fit,
        IEnumerable<int> candidates,
        double alpha,
        CancellationToken cancellation = default
    )
    {
        int[] columns = [.. candidates.Where(fit.Factors.Kept.Contains)];
        if (columns.Length == 0 || fit.IsPerfect || fit.ResidualDegrees <= columns.Length)
            return [];
        var all = new BoxTidwell(fit.Design, columns);
        var wider = all.WithSlopes(fit.Design.Columns, [.. columns.Select(_ => 1.0)]);
        PredictorPower[] tested =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Select(index => all.Test(fit, wider, index))
                .OfType<PredictorPower>(),
        ];
        PredictorPower[] called = [.. tested.Where(predictor => predictor.Test.PValue <= alpha)];
        if (called.Length == 0)
            return tested;
        var significant = new BoxTidwell(fit.Design, [.. called.Select(predictor => predictor.Column)]);
        var iterated = significant.Iterate(called, alpha, cancellation);
        return Array.ConvertAll(tested, predictor =>
            Array.Find(iterated, other => other.Column == predictor.Column) ?? predictor
        );
    }

    /// <summary>A column's place among the coefficients; negative where it is aliased.</summary>
    private static int Place(LinearFit fit, int column) => fit.Factors.Kept.ToList().IndexOf(column);

    private static PredictorPower WithPower(PredictorPower predictor, double power, double error, double critical) =>
        predictor with
        {
            Power = power,
            StdError = error,
            Suggested = RoundPower.Suggest(power, power - (critical * error), power + (critical * error)),
        };

    private PredictorPower? Test(LinearFit fit, LinearFit wider, int index)
    {
        int place = Place(wider, design.Columns.Length + index);
        if (place < 0)
            return null;
        double[] direction = [.. wider.InverseRows[place]],
            added = new double[fit.RowCount],
            response = new double[fit.RowCount];
        double unit = Math.Exp(logs[index].Centre),
            slope = wider.Estimates[place] / unit;
        Vectors.Scale(direction, unit / Vectors.SumOfSquares(direction));
        wider.Expand(direction, 0, added);
        Vectors.SetSum(response, wider.Residuals, slope, added);
        return new(
            columns[index],
            new(added, response, slope, wider.Rss, wider.ResidualDegrees),
            1 + (slope / fit.Estimates[Place(fit, columns[index])])
        );
    }

    /// <summary>Gauss-Newton on the powers, halving any step that does not lower the residual sum of squares.</summary>
    private PredictorPower[] Iterate(PredictorPower[] predictors, double alpha, CancellationToken cancellation)
    {
        double[] powers = [.. columns.Select(_ => 1.0)];
        var current = At(powers);
        for (int step = 0; current is not null && step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (narrow, wider) = (current, WithSlopes(current.Design.Columns, powers));
            if (wider.Rank != narrow.Rank + columns.Length || columns.Any(column => Place(narrow, column) < 0))
                break;
            double[] scales = Array.ConvertAll(columns, column => narrow.Estimates[Place(narrow, column)]);
            double[] moves = [.. scales.Select((scale, index) => wider.Estimates[narrow.Rank + index] / scale)];
            double[] errors =
            [
                .. scales.Select((scale, index) => Math.Abs(wider.Inference.StdErrors[narrow.Rank + index] / scale)),
            ];
            double gain = Vectors.SumOfSquares(wider.Effects.AsSpan(narrow.Rank));
            double negligibleShare = Math.Max(Settled * Settled / wider.ResidualDegrees, 64 * Vectors.Epsilon);
            if (narrow.IsPerfect || gain <= (wider.Rss * negligibleShare) + narrow.RssFloor)
            {
                double critical = wider.Inference.ClassicalCritical(alpha);
                return [.. predictors.Select((one, index) => WithPower(one, powers[index], errors[index], critical))];
            }

            double[] from = powers;
            (powers, current) = Enumerable
                .Range(0, MaxHalvings)
                .Select(halving => from.Zip(moves, (power, move) => power + Math.ScaleB(move, -halving)).ToArray())
                .Select(trial => (Powers: trial, Fit: At(trial)))
                .FirstOrDefault(trial => trial.Fit?.Rss < narrow.Rss);
        }

        return [];
    }

    /// <summary>
    /// The model with each predictor over its geometric mean raised to a power; null where that is out of range.
    /// </summary>
    private LinearFit? At(double[] powers)
    {
        double[][] changed = [.. design.Columns];
        foreach (var (index, power) in powers.Index())
        {
            if (!logs[index].Deviations.All(log => Math.Abs(power * log) < LargestExponent))
                return null;
            changed[columns[index]] = Array.ConvertAll(logs[index].Deviations, log =>
                design.HasIntercept ? BoxCox.Value(power, log) : Math.Exp(power * log)
            );
        }

        return FitOf(changed);
    }

    /// <summary>The model with the derivative of each such predictor by its power.</summary>
    private LinearFit WithSlopes(double[][] model, double[] powers)
    {
        double Slope(double power, double log) =>
            design.HasIntercept ? BoxCox.Slope(power, log) : log * Math.Exp(power * log);
        double[] Slopes(double power, int index) => Array.ConvertAll(logs[index].Deviations, log => Slope(power, log));
        return FitOf([.. model, .. powers.Select(Slopes)]);
    }

    private LinearFit FitOf(double[][] model)
    {
        var added = columns.Select(column => design.ColumnNames[column]).Take(model.Length - design.Columns.Length);
        string[] names = [.. design.ColumnNames, .. added];
        return LinearFit.Of(
            new Design(design.Response, model, names, design.Terms, design.HasIntercept, design.Weights)
        );
    }
}
