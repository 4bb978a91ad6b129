using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// Tries every addition of up to three columns on their cross-products given the fixed model. It needs no fit with all
/// the columns, so it serves where they outnumber the rows. It only nominates.
/// The columns have length 1, and each cross-product is within an error ε. After pivots whose product is d, a last
/// column with square D and product P with the residuals gains P²/D. Both are then within a few ε/d of the truth, with
/// D ≤ 1 and P² ≤ SS, so a model that gains what is needed has P² − need · D ≥ −SS · ε/d times a small number.
/// </summary>
internal sealed class ForwardScan
{
    private const int MaxAdded = 3;
    private const int MaxColumns = 2500;
    private const double MaxError = 1e-8;
    private const double ErrorGrowth = 32;
    private const double OperationsPerModel = 2;

    private readonly int size;
    private readonly int rows;
    private readonly int maxAdded;
    private readonly double rss;
    private readonly double error;
    private readonly double residualError;

    // The lower triangle, each row padded with zeros to whole vectors.
    private readonly double[][] products;
    private readonly double[] withResponse;

    // The columns' squares and products with the response, given the first column of a model.
    private readonly double[] squares;
    private readonly double[] gains;

    private ForwardScan(Projection model, int[] columns, int maxAdded, double error)
    {
        (size, rss, this.maxAdded, this.error) = (model.Size, model.Rss, maxAdded, error);
        rows = model.Residuals.Length;
        residualError = 2 * model.Noise * Math.Sqrt(rss);
        double[][] units = Array.ConvertAll(columns, column => model.Remainder(column).ToArray());
        Array.ForEach(units, unit => Vectors.Scale(unit, 1 / Vectors.Norm(unit)));
        withResponse = Array.ConvertAll(units, unit => Vectors.Dot(unit, model.Residuals));
        products = new double[units.Length][];
        for (int i = 0; i < units.Length; i++)
        {
            products[i] = new double[i + Vector<double>.Count];
            for (int j = 0; j < i; j++)
                products[i][j] = Vectors.Dot(units[i], units[j]);
        }

        (squares, gains) = (new double[products[^1].Length], new double[products[^1].Length]);
    }

    /// <summary>
    /// Null where too many columns may enter, or the cross-products would be too many or too inexact.
    /// </summary>
    public static ForwardScan? Of(Projection model, int[] columns, int maxAdded)
    {
        if (maxAdded > MaxAdded || columns.Length > MaxColumns)
            return null;
        double error = 2 * columns.Max(model.RelativeNoise);
        return error <= MaxError ? new(model, columns, maxAdded, error) : null;
    }

    /// <summary>
    /// Offers the promising models of the columns' terms, by their last column, until the walk is stopped.
    /// </summary>
    public void Run(int[] terms, double share, SelectWalk walk)
    {
        // What is left must form its cross-products again, so no slice ends before it has done as much as they cost.
        double owed = (double)terms.Length * terms.Length * rows / 2;
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            ScanWith(i, terms, walk);
            walk.Nodes += i;
            owed -= Math.Pow(i, maxAdded - 1) * OperationsPerModel;
            walk.LeaveLeaf();
            if (walk.IsStopped && owed <= 0 && i > 0)
            {
                walk.Postpone(terms.AsSpan(0, i), share * Math.Pow((double)i / terms.Length, maxAdded));
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanWith(int i, int[] terms, SelectWalk walk)
    {
        double[] first = products[i];
        double withFirst = rss - (withResponse[i] * withResponse[i]) - residualError;
        if (withFirst - Allowance(1) <= walk.Cutoffs[size + 1])
            walk.Offer(terms[i]);
        for (int j = 0; j < i; j++)
            (squares[j], gains[j]) = (1 - (first[j] * first[j]), withResponse[j] - (first[j] * withResponse[i]));
        for (int j = i - 1; j >= 0; j--)
        {
            double pivot = Math.Max(squares[j], error);
            double withBoth = withFirst - (gains[j] * gains[j] / pivot);
            if (withBoth - Allowance(pivot) <= walk.Cutoffs[size + 2])
                walk.Offer(terms[i], terms[j]);
            if (maxAdded == MaxAdded)
                ScanThird(i, j, pivot, withBoth, terms, walk);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanThird(int i, int j, double pivot, double withBoth, int[] terms, SelectWalk walk)
    {
        var (first, second) = (products[i], products[j]);
        var (overlap, slope, inverse) = (first[j], gains[j] / pivot, 1 / pivot);
        var allowance = new Vector<double>(-Allowance(pivot));
        double need = withBoth - walk.Cutoffs[size + MaxAdded];
        for (int start = 0; start < j; start += Vector<double>.Count)
        {
            var entry = new Vector<double>(second, start) - (overlap * new Vector<double>(first, start));
            var product = new Vector<double>(gains, start) - (slope * entry);
            var square = new Vector<double>(squares, start) - (inverse * entry * entry);
            var excess = (product * product) - (need * square);
            if (need > 0 && Vector.LessThanAll(excess, allowance))
                continue;
            for (int lane = 0; lane < Vector<double>.Count && start + lane < j; lane++)
            {
                if (need <= 0 || excess[lane] >= allowance[0])
                    walk.Offer(terms[i], terms[j], terms[start + lane]);
            }

            need = withBoth - walk.Cutoffs[size + MaxAdded];
        }
    }

    private double Allowance(double pivot) => ErrorGrowth * rss * error / pivot;
}
