using Influence.Numerics.Algebra;
using Influence.Numerics.Models;
using Influence.Numerics.Multivariate;

namespace Influence.Numerics.Incomplete;

/// <summary>
/// The regression of the last variable on the others, by maximum likelihood for a normal distribution with values
/// missing at random (Dempster, Laird and Rubin 1977). EM runs on each pattern's moments, so a step's cost does not
/// grow with the rows, and on standardised variables. A refit's distance is the likelihood distance of all the means
/// and covariances.
/// </summary>
internal sealed class IncompleteRegression : IRefittable
{
    private const int MaxSteps = 20_000;
    private const double Tolerance = 1e-12;
    private const double SingularSpread = 1e-5;

    private readonly double[][] scaled;
    private readonly double[] centres;
    private readonly double[] scales;
    private readonly Pattern[] patterns;
    private readonly Normal fitted;
    private readonly double logLikelihood;
    private readonly Cholesky covariance;

    /// <summary>Takes variables with NaN for a missing value, none of them constant.</summary>
    /// <exception cref="BadInputException">The data does not determine the distribution.</exception>
    public IncompleteRegression(IReadOnlyList<double[]> variables, double[]? weights)
    {
        int size = variables.Count;
        Moments[] margins =
        [
            .. variables.Select(values => new Moments(
                [values],
                weights,
                [.. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row]))]
            )),
        ];
        centres = Array.ConvertAll(margins, margin => margin.Means[0]);
        scales = Array.ConvertAll(margins, margin => Math.Sqrt(margin.Scatter[0][0] / margin.Count));
        scaled = Columns.Tabulate(size, j => Array.ConvertAll(variables[j], value => (value - centres[j]) / scales[j]));
        patterns =
        [
            .. Enumerable
                .Range(0, RowCount)
                .GroupBy(ObservedIn, Searching.IndexesComparer.Instance)
                .Where(rows => rows.Key.Length > 0)
                .Select(rows => new Pattern(
                    rows.Key,
                    new Moments(Array.ConvertAll(rows.Key, j => scaled[j]), weights, [.. rows])
                )),
        ];
        (var status, fitted) = Maximize(
            patterns,
            new(new double[size], Columns.Tabulate(size, j => Columns.Unit(size, j)))
        );
        string failure =
            status == FitStatus.NotConverged
                ? "EM did not converge"
                : "The covariance of the variables is not determined";
        covariance = (status == FitStatus.Converged ? CoefficientCovariance() : null)
            ?? throw new BadInputException(
                $"{failure}: some are collinear, or too seldom observed together. Use fewer terms."
            );
        Estimates = Unscale(Regress(fitted));
        logLikelihood = Score(patterns, fitted).LogLikelihood;
        double[][] roots = Columns.Tabulate(size, k =>
            Unscale(Columns.Tabulate(size, j => j < k ? 0 : covariance.Lower[j][k]), isChange: true)
        );
        StdErrors = Columns.Tabulate(size, j => Vectors.Norm(roots.Row(j)));
        double Constant(int row, int j) => Math.Log((weights?[row] ?? 1) / (2 * Math.PI * scales[j] * scales[j])) / 2;
        double constants = Enumerable.Range(0, RowCount).Sum(row => ObservedIn(row).Sum(j => Constant(row, j)));
        LogLikelihood = logLikelihood + constants;
    }

    public int RowCount => scaled[0].Length;

    /// <summary>The intercept and the slopes.</summary>
    public double[] Estimates { get; }

    /// <summary>From the observed information.</summary>
    public double[] StdErrors { get; }

    public double LogLikelihood { get; }

    public double[] Means => Columns.Tabulate(Size, j => centres[j] + (scales[j] * fitted.Means[j]));

    public double Sigma => scales[^1] * fitted.Factor([.. Enumerable.Range(0, Size)])!.Lower[^1][^1];

    public double RefitCost => 100.0 * patterns.Length * (1e3 + (10 * Math.Pow(Size, 3)));

    private int Size => scaled.Length;

    /// <summary>A row's values, with each missing one at its expectation given the others.</summary>
    public double[] Filled(int row)
    {
        int[] observed = ObservedIn(row);
        double[] values = scaled.Row(row),
            weightedGap = observed.Length == Size
                ? []
                : fitted.Factor(observed)!.Solve(values.Plus(-1, fitted.Means).At(observed));
        double Expected(int j) => fitted.Means[j] + Vectors.Dot(weightedGap, fitted.Covariance[j].At(observed));
        double Scaled(int j) => double.IsNaN(values[j]) ? Expected(j) : values[j];
        return Columns.Tabulate(Size, j => centres[j] + (scales[j] * Scaled(j)));
    }

    public Refit Without(params int[] rows)
    {
        Pattern[] rest =
        [
            .. patterns
                .Select(pattern => pattern with { Moments = pattern.Moments.Without(rows) })
                .Where(pattern => pattern.Moments.Count > 0),
        ];
        var (status, refitted) = Maximize(rest, fitted);
        if (status != FitStatus.Converged)
            return Refit.Failed(FitStatus.NotConverged);
        double[] coefficients = Regress(refitted);
        return Refit.Of(
            Unscale(coefficients),
            Math.Max(0, 2 * (logLikelihood - Score(patterns, refitted).LogLikelihood)),
            Vectors.SumOfSquares(covariance.Forward(coefficients.Plus(-1, Regress(fitted)))) / Size
        );
    }

    private static (double LogLikelihood, Normal Gradient) Score(Pattern[] patterns, Normal at)
    {
        var gradient = new Normal(
            new double[at.Means.Length],
            Array.ConvertAll(at.Means, _ => new double[at.Means.Length])
        );
        return (patterns.Sum(pattern => pattern.Score(at, gradient)), gradient);
    }

    /// <summary>
    /// With g and G the gradients, the expected complete-data moments are μ + Σg/W and Σ + ΣGΣ/n about
    /// μ: one step of EM.
    /// </summary>
    private static (FitStatus Status, Normal Fit) Maximize(Pattern[] patterns, Normal at)
    {
        double count = patterns.Sum(pattern => pattern.Moments.Count),
            weight = patterns.Sum(pattern => pattern.Moments.Weight);
        int size = at.Means.Length;
        for (int steps = 0; steps < MaxSteps; steps++)
        {
            AmbientCancellation.Check();
            var (likelihood, gradient) = Score(patterns, at);
            double spread = LeastSpread(at);
            if (double.IsNaN(likelihood) || spread < SingularSpread)
                return (FitStatus.RankDeficient, at);
            double[][] sigma = at.Covariance;
            double[] move = sigma.Dots(gradient.Means).Scaled(1 / weight);
            double[][] change = Columns.Tabulate(size, j =>
                sigma.Dots(gradient.Covariance.Dots(sigma[j])).Plus(-weight * move[j], move).Scaled(1 / count)
            );
            at = Normal.Of(at.Flatten().Plus(1, new Normal(move, change).Flatten()), size);

            // Rounding in the step grows with the condition number, but a variance that is still collapsing
            // has not converged.
            double rounding = 10 * Vectors.Epsilon / (spread * spread);
            double settled = Math.Min(Math.Max(Tolerance, rounding), 1e-3 * spread * spread);
            if (change.Append(move).Max(row => Vectors.Norm(row)) <= settled)
                return (FitStatus.Converged, at);
        }

        return (FitStatus.NotConverged, at);
    }

    /// <summary>
    /// The least standard deviation of a variable given the earlier ones; 0 where the covariance is singular.
    /// </summary>
    private static double LeastSpread(Normal normal) =>
        normal.Factor([.. Enumerable.Range(0, normal.Means.Length)])?.Lower.Min(row => row[^1]) ?? 0;

    private static double[] Regress(Normal normal)
    {
        double[] slopes = normal.Factor([.. Enumerable.Range(0, normal.Means.Length - 1)])?.Solve(normal.Covariance[^1])
            ?? normal.Means[1..].Scaled(double.NaN);
        return [normal.Means[^1] - Vectors.Dot(slopes, normal.Means), .. slopes];
    }

    private int[] ObservedIn(int row) => [.. Enumerable.Range(0, Size).Where(j => !double.IsNaN(scaled[j][row]))];

    private double[] Unscale(double[] coefficients, bool isChange = false)
    {
        double[] slopes = Columns.Tabulate(Size - 1, j => coefficients[j + 1] * scales[^1] / scales[j]);
        return
        [
            (isChange ? 0 : centres[^1]) + (coefficients[0] * scales[^1]) - Vectors.Dot(slopes, centres),
            .. slopes,
        ];
    }

    /// <summary>The delta method on the observed information, which central differences of the gradient give.</summary>
    private Cholesky? CoefficientCovariance()
    {
        double[] flat = fitted.Flatten();
        double step = 1e-5 * Math.Pow(LeastSpread(fitted), 2);
        double[][] Derivatives(Func<Normal, double[]> of) =>
            Columns.Tabulate(flat.Length, a =>
                of(Normal.Of(flat.Plus(step, Columns.Unit(flat.Length, a)), Size))
                    .Plus(-1, of(Normal.Of(flat.Plus(-step, Columns.Unit(flat.Length, a)), Size)))
                    .Scaled(0.5 / step)
            );
        double[][] hessian = Derivatives(at =>
        {
            var gradient = Score(patterns, at).Gradient;
            for (int j = 0; j < Size; j++)
                gradient.Covariance[j][j] /= 2;
            return gradient.Flatten();
        });
        if (Cholesky.Of(flat.Length, (a, b) => -(hessian[a][b] + hessian[b][a]) / 2) is not { } information)
            return null;
        double[][] jacobian = Derivatives(Regress),
            whitened = Columns.Tabulate(Size, j => information.Forward(jacobian.Row(j)));
        return Cholesky.Of(Size, (j, k) => Vectors.Dot(whitened[j], whitened[k]));
    }
}
