using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Robust;
using Influence.Numerics.Searching;
using MathNet.Numerics.Distributions;

namespace Influence.Numerics.MeasurementError;

/// <summary>
/// One draw of errors, and the coefficients with them added at each of <see cref="ErrorSimulation.Levels"/>.
/// </summary>
internal sealed record ErrorDraw(long Number, double[][] Estimates);

/// <summary>
/// Refits with normal errors added to some predictors. With N the weighted errors and T their rows of R⁻¹, the design
/// becomes (Q + N T) R, so a draw needs only Q′N, N′N and N′y, at every level. Its seed comes from its number.
/// </summary>
/// <param name="fit">The fit to the data as they are.</param>
/// <param name="deviations">The standard deviation of the error in each coefficient's column; 0 for none.</param>
/// <param name="seed">The job's seed.</param>
internal sealed class ErrorSimulation(LinearFit fit, double[] deviations, int seed) : RangeSearch<ErrorDraw[]>(Draws)
{
    public const int Draws = 1000;

    /// <summary>The variance added, as multiples of the stated one.</summary>
    public static readonly double[] Levels = [0.5, 1, 1.5, 2];

    private readonly int[] noisy = [.. Enumerable.Range(0, fit.Rank).Where(j => deviations[j] > 0)];

    public override ErrorDraw[] Empty => [];

    public override ErrorDraw[] Merge(ErrorDraw[] left, ErrorDraw[] right) =>
        [.. left.Concat(right).OrderBy(draw => draw.Number)];

    public override ErrorDraw[] Share(ErrorDraw[] state) => [];

    /// <summary>
    /// The estimates with the errors' variance taken out of X′X (Fuller 1987); undefined where there is not
    /// that much to take.
    /// </summary>
    public double[] Corrected()
    {
        double total =
            (fit.Design.Weights?.Sum() ?? fit.RowCount) * (1 - (fit.Design.HasIntercept ? 1.0 / fit.RowCount : 0));
        return Solve(
            (j, k) =>
                -total * noisy.Sum(a => deviations[a] * deviations[a] * fit.InverseRows[a][j] * fit.InverseRows[a][k]),
            fit.Effects
        );
    }

    /// <summary>A draw's errors in each noisy column, times the root of the weight.</summary>
    public double[][] Errors(long number)
    {
        var random = TrimmedSearch.RandomFor(seed, number);
        return Array.ConvertAll(noisy, j =>
            Columns.Tabulate(fit.RowCount, row => Normal.Sample(random, 0, deviations[j]) * fit.Factors.RootWeight(row))
        );
    }

    protected override ErrorDraw[] Run(IEnumerable<long> indexes, ErrorDraw[] known) => [.. indexes.Select(Draw)];

    private ErrorDraw Draw(long number)
    {
        double[][] errors = Errors(number),
            rows = Array.ConvertAll(noisy, j => fit.InverseRows[j]);
        double[][] along = Array.ConvertAll(errors, error => fit.Q.Dots(error)),
            among = Array.ConvertAll(errors, error => rows.Times(errors.Dots(error)));
        double[][] cross = Columns.Tabulate(fit.Rank, j => along.Times(rows.Row(j))),
            square = Columns.Tabulate(fit.Rank, j => among.Times(rows.Row(j)));
        double[] addedEffects = rows.Times(errors.Dots(fit.Residuals).Plus(1, along.Dots(fit.Effects)));
        double[] At(double level)
        {
            double root = Math.Sqrt(level);
            double Added(int j, int k) => (root * (cross[j][k] + cross[k][j])) + (level * square[j][k]);
            return Solve(Added, fit.Effects.Plus(root, addedEffects));
        }

        return new(number, Array.ConvertAll(Levels, At));
    }

    private double[] Solve(Func<int, int, double> added, double[] effects) =>
        fit.Factors.Solve(
            Cholesky.Of(fit.Rank, (j, k) => (j == k ? 1 : 0) + added(j, k))?.Solve(effects)
                ?? effects.Scaled(double.NaN)
        );
}
