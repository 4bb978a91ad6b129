using System.Collections.Concurrent;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// Refits without a few rows by steps from the full fit, in the coordinates of its orthonormal basis. They agree with
/// plain refits to about seven digits of a standard error, and only screen. Many threads use it at once.
/// </summary>
internal sealed class FastRefits
{
    private const double Tolerance = 1e-14;

    private readonly ConcurrentBag<NearFitter> idle = [];
    private readonly RowLoss loss;
    private readonly double[][] matrix;
    private readonly NearFit? full;

    public FastRefits(RowLoss loss, GlmFit fit)
    {
        this.loss = loss;
        matrix = [.. fit.Basis.Select(loss.Padded)];
        double[] coordinates = fit.Basis.Dots(fit.Eta.Plus(-1, loss.Problem.Offset));
        NearFit start = new([.. Enumerable.Range(0, matrix.Length)], coordinates, null, []);
        full = new NearFitter(loss, matrix).Improve(start, double.PositiveInfinity, Tolerance);
    }

    /// <summary>The rows at the full fit, unless its information is nearly singular.</summary>
    public LocalRows? Local() => full is null ? null : new NearFitter(loss, matrix).Local(full);

    /// <summary>Refits, and reads the answer with the same fitter. Null where it takes a plain refit.</summary>
    public T? Without<T>(int[] rows, Func<NearFitter, NearFit, T> read)
        where T : struct
    {
        if (full is null)
            return null;
        var fitter = idle.TryTake(out var spare) ? spare : new(loss, matrix);
        var refit = fitter.WithoutRows(full, rows, double.PositiveInfinity, Tolerance);
        T? answer = refit is null ? null : read(fitter, refit);
        idle.Add(fitter);
        return answer;
    }
}
