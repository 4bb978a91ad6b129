using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Influence.Numerics.Nonlinear;

/// <summary>Writes the mean of every row at the given parameters.</summary>
internal delegate void MeanFunction(ReadOnlySpan<double> parameters, Span<double> values);

/// <summary>
/// Nonlinear least squares, for one thread. MathNet's Levenberg–Marquardt finds the valley, and Gauss–Newton steps by
/// QR finish and judge the fit by Bates and Watts' relative offset. A row whose root weight is 0 is left out.
/// </summary>
internal sealed class NonlinearProblem(MeanFunction mean, double[] response, double[] rootWeights)
{
    private const int MaxSteps = 200;
    private const int MaxHalvings = 20;
    private const int MaxDoublings = 12;
    private const double WantedOffset = 1e-10;
    private const double AcceptedOffset = 1e-6;
    private const double DataRounding = 1e-14;

    // Differences give the gradient to some ten digits, so this much of a column must be its own.
    private const double SingularGradient = 1e-8;

    private readonly double[] target = Columns.Tabulate(response.Length, row => rootWeights[row] * response[row]);

    private double Size => Vectors.Norm(target) is > 0 and var norm ? norm : 1;

    public double[] Residuals(double[] parameters) => target.Plus(-1, Values(parameters));

    /// <summary>
    /// From a start of the wrong size a search may leap a pole, so a rescaled start is tried too. A tie goes
    /// to the one given.
    /// </summary>
    public (FitStatus Status, double[] Estimates) Solve(double[] start) =>
        new[] { Search(start), start, Search(Rescale(start)) }
            .Select(Finish)
            .MinBy(fit => (fit.Status != FitStatus.Converged, Misfit(fit.Estimates)));

    /// <summary>Gauss–Newton with step halving, which is enough from a nearby fit.</summary>
    public (FitStatus Status, double[] Estimates) Finish(double[] parameters)
    {
        double floor = DataRounding * Vectors.Norm(target),
            lastOffset = double.PositiveInfinity;
        for (int count = 0; count < MaxSteps; count++)
        {
            AmbientCancellation.Check();
            double[] residuals = Residuals(parameters);
            double length = Vectors.Norm(residuals);
            if (!(length < 1e100))
                break;
            if (Factors(parameters) is not { } factors)
                return (FitStatus.RankDeficient, parameters);
            double[] effects = factors.Split(residuals).Coordinates,
                step = factors.Solve(effects);
            double offset = Vectors.Norm(effects);
            bool isNear = offset <= (AcceptedOffset * length) + (1e3 * floor);
            if (offset <= (WantedOffset * length) + floor || (isNear && offset >= lastOffset))
                return (FitStatus.Converged, parameters);
            int halvings = 0;
            while (!isNear && !(Vectors.Norm(Residuals(parameters.Plus(Math.ScaleB(1, -halvings), step))) < length))
            {
                if (++halvings > MaxHalvings)
                    return (FitStatus.NotConverged, parameters);
            }

            (parameters, lastOffset) = (parameters.Plus(Math.ScaleB(1, -halvings), step), offset);
        }

        return (FitStatus.NotConverged, parameters);
    }

    /// <summary>The QR factors of the weighted gradient; null where it is singular or not finite.</summary>
    public QrFactors? Factors(double[] parameters)
    {
        double[][] gradient = Gradient(parameters);
        if (!Array.TrueForAll(gradient, column => Vectors.Norm(column) is > 1e-100 and < 1e100))
            return null;
        var factors = new QrFactors(new Design(target, gradient, Array.ConvertAll(gradient, _ => ""), [], false, null));
        return
            factors.Kept.Count == gradient.Length
            && factors.R.Select((column, j) => column[j] / factors.Lengths[j]).Min() > SingularGradient
            ? factors
            : null;
    }

    /// <summary>The relative length of the residuals, to a few digits so that equal minima tie.</summary>
    private float Misfit(double[] parameters) =>
        (float)(Vectors.Norm(Residuals(parameters)) / Size) is var misfit && float.IsNaN(misfit)
            ? float.PositiveInfinity
            : Math.Max(misfit, 1e-10f);

    /// <summary>Multiplies one parameter at a time by the power of two that helps most, keeping every sign.</summary>
    private double[] Rescale(double[] parameters)
    {
        for (int round = 0; round < 2 * parameters.Length; round++)
        {
            double[] from = parameters;
            parameters = Enumerable
                .Range(0, from.Length)
                .SelectMany(j =>
                    Enumerable
                        .Range(-MaxDoublings, (2 * MaxDoublings) + 1)
                        .Select(power => Columns.Tabulate(from.Length, k => Math.ScaleB(from[k], k == j ? power : 0)))
                )
                .Prepend(from)
                .MinBy(Misfit)!;
        }

        return parameters;
    }

    private double[] Values(double[] parameters)
    {
        var values = new double[target.Length];
        mean(parameters, values);
        for (int row = 0; row < values.Length; row++)
            values[row] = rootWeights[row] == 0 ? 0 : rootWeights[row] * values[row];
        return values;
    }

    /// <summary>Central differences of the fourth order.</summary>
    private double[][] Gradient(double[] parameters) => Columns.Tabulate(parameters.Length, j =>
        {
            double[] unit = Columns.Unit(parameters.Length, j);
            double[] Across(double step) =>
                Values(parameters.Plus(step, unit)).Plus(-1, Values(parameters.Plus(-step, unit)));

            // A parameter near zero says nothing of its scale, so the step grows until the mean moves
            // clear of rounding.
            double step = 1e-5 * (parameters[j] == 0 ? 1e-10 : Math.Max(Math.Abs(parameters[j]), 1e-200)),
                enough = 1e-7 * Vectors.Norm(target);
            double[] near = Across(step);
            while (Vectors.Norm(near) < enough && step < 1e-4 * Math.Max(1, Math.Abs(parameters[j])))
                near = Across(step *= 10);
            return near.Scaled(8).Plus(-1, Across(2 * step)).Scaled(1 / (12 * step));
        });

    /// <summary>
    /// The optimiser sees parameters and residuals scaled to about 1, and a very poor fit wherever the
    /// mean is undefined.
    /// </summary>
    private double[] Search(double[] start)
    {
        double size = Size;
        double[] scales = Array.ConvertAll(start, value => value == 0 ? 1 : Math.Abs(value));
        double[] Unscaled(Vector<double> point) => Columns.Tabulate(scales.Length, j => point[j] * scales[j]);
        static double[] Tame(double[] values, double scale, double otherwise) =>
            Array.ConvertAll(values, value => Math.Abs(value * scale) < 1e50 ? value * scale : otherwise);
        var observed = CreateVector.Dense(target.Scaled(1 / size));
        var objective = ObjectiveFunction.NonlinearModel(
            (point, _) => CreateVector.Dense(Tame(Values(Unscaled(point)), 1 / size, 1e50)),
            (point, _) =>
                CreateMatrix.DenseOfColumnArrays(
                    Gradient(Unscaled(point)).Select((column, j) => Tame(column, scales[j] / size, 0))
                ),
            observed,
            observed
        );
        try
        {
            return Unscaled(
                new LevenbergMarquardtMinimizer(stepTolerance: 1e-12, functionTolerance: 1e-30, maximumIterations: 1000)
                    .FindMinimum(
                        objective,
                        CreateVector.Dense(Array.ConvertAll(start, value => (double)Math.Sign(value)))
                    )
                    .MinimizingPoint
            );
        }
        catch (NonConvergenceException)
        {
            return start;
        }
    }
}
