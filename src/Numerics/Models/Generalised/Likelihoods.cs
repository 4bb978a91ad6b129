using MathNet.Numerics;

namespace Influence.Numerics.Generalised;

/// <summary>Each family's −2 log likelihood as a function of the deviance, as R's AIC has it.</summary>
internal static class Likelihoods
{
    // From here the series for the gamma function is exact to rounding, and its own value cancels.
    private const double LargeShape = 1e3;

    public static Func<double, double> Binomial(GlmProblem problem) => AddedTo(problem, (y, row) =>
        {
            double times = problem.CaseWeights?[row] ?? 1;
            double trials = problem.Weight(row) / times;
            return times * (Stirling(trials * y) + Stirling(trials * (1 - y)) - Stirling(trials));
        });

    public static Func<double, double> Poisson(GlmProblem problem) =>
        AddedTo(problem, (y, row) => problem.Weight(row) * Stirling(y));

    public static Func<double, double> Exponential(GlmProblem problem) =>
        AddedTo(problem, (y, row) => problem.Weight(row) * (1 + Math.Log(y)));

    /// <summary>With the shape taken as the total weight over the deviance.</summary>
    public static Func<double, double> Gamma(GlmProblem problem)
    {
        double total = problem.Design.Weights?.Sum() ?? problem.RowCount;
        double constant = AddedTo(problem, (y, row) => problem.Weight(row) * (0.5 + Math.Log(y)))(0);
        static double OfShape(double shape) =>
            shape < LargeShape
                ? Stirling(shape) - Math.Log(shape)
                : (Math.Log(2 * Math.PI / shape) / 2) + ((1 - (1 / (30 * shape * shape))) / (12 * shape));
        return deviance => constant + (2 * total * OfShape(total / deviance));
    }

    /// <summary>Takes each row's negative log likelihood at a perfect fit.</summary>
    private static Func<double, double> AddedTo(GlmProblem problem, Func<double, int, double> ofRow)
    {
        double saturated = 2 * problem.Design.Response.Select(ofRow).Sum();
        return deviance => deviance + saturated;
    }

    /// <summary>ln n! less n ln n − n.</summary>
    private static double Stirling(double count) =>
        count == 0 ? 0 : SpecialFunctions.GammaLn(count + 1) - (count * Math.Log(count)) + count;
}
