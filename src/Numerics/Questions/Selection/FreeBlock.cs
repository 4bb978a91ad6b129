using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection;

/// <summary>The fit of a subtree's largest model, by QR, and the bounds that it gives on the others.</summary>
internal sealed class FreeBlock
{
    // With this many more columns than dimensions, the largest model is all but sure to span them, and is not fitted.
    private const int HopelessExcess = 8;

    private readonly double leastRoot;
    private readonly int fixedSize;
    private readonly int[] widths;

    public FreeBlock(ModelSpace space, Projection model, FreeTerm[] free, Projection scratch)
    {
        int[] columns = [.. free.SelectMany(term => term.Columns)];
        fixedSize = model.Size;
        widths = Array.ConvertAll(free, term => term.Columns.Length);
        (Size, Rss, Noise) = (space.Rank, space.Rss, model.Noise);
        if (!space.IsSaturated || columns.Length <= space.Rank - model.Size + HopelessExcess)
        {
            scratch.CopyFrom(model, columns);
            AliasedColumn = columns.Except(scratch.AddAll(columns, [])).Cast<int?>().FirstOrDefault();
            (Size, Rss, Noise) = (scratch.Size, scratch.Rss, Math.Max(Noise, scratch.Noise));
        }

        leastRoot = Math.Max(Math.Sqrt(Rss) - Noise, 0);
        HasFullRank = Size == model.Size + columns.Length;
        if (!HasFullRank)
            return;
        InverseRows =
        [
            .. Enumerable.Range(model.Size, columns.Length).Select(place => scratch.InverseRow(place, model.Size)),
        ];
        Estimates = [.. Enumerable.Range(model.Size, columns.Length).Select(scratch.Estimate)];
        Inflations =
        [
            .. columns.Select(
                (column, index) =>
                    Vectors.SumOfSquares(model.Remainder(column)) * Vectors.SumOfSquares(InverseRows[index])
            ),
        ];
        DropCosts = new double[free.Length];
        for (int term = 0, first = 0; term < free.Length; first += widths[term++])
            DropCosts[term] = DropCost(first, widths[term]);
    }

    /// <summary>The rank of the largest model.</summary>
    public int Size { get; }

    public double Rss { get; }

    public double Noise { get; }

    /// <summary>Whether every free column counts. Only then are the arrays below filled.</summary>
    public bool HasFullRank { get; }

    public int? AliasedColumn { get; }

    public double[][] InverseRows { get; } = [];

    public double[] Estimates { get; } = [];

    /// <summary>Each free column's variance inflation among the free columns.</summary>
    public double[] Inflations { get; } = [];

    /// <summary>For each free term, the rise in the residual sum of squares without it.</summary>
    public double[] DropCosts { get; } = [];

    /// <summary>
    /// For each size, a sum of squares that no model with at most <paramref name="mostTerms"/> free terms is below: NaN
    /// where there is no such model. Dropping a set of terms costs at least as much as dropping its dearest member.
    /// </summary>
    public double[] LowerBounds(int mostTerms)
    {
        var bounds = new double[Size + 1];
        Array.Fill(bounds, double.NaN);
        int[] fewestTerms = FewestTerms();
        int widest = widths.OrderDescending().Take(mostTerms).Sum();
        for (int added = 1; added <= Math.Min(widest, Size - fixedSize); added++)
            bounds[fixedSize + added] =
                !HasFullRank || fewestTerms[added] <= mostTerms ? leastRoot * leastRoot : double.NaN;

        int size = Size;
        foreach (int term in Enumerable.Range(0, DropCosts.Length).OrderBy(term => DropCosts[term]))
        {
            // The cost is as inexact as the columns are collinear, and this bound gains little from being tight.
            double root = Math.Max((0.99 * Math.Sqrt(DropCosts[term])) - Noise, 0);
            for (int column = 0; column < widths[term]; column++)
                bounds[--size] += root * root;
        }

        return bounds;
    }

    /// <summary>For each number of columns, the fewest free terms that have just so many.</summary>
    private int[] FewestTerms()
    {
        var fewest = new int[Size - fixedSize + 1];
        fewest.AsSpan(1).Fill(int.MaxValue - 1);
        foreach (int width in HasFullRank ? widths : [])
        {
            for (int added = fewest.Length - 1; added >= width; added--)
                fewest[added] = Math.Min(fewest[added], fewest[added - width] + 1);
        }

        return fewest;
    }

    /// <summary>b′S⁻¹b over a term's columns, through a QR factorisation of their rows of R⁻¹.</summary>
    private double DropCost(int first, int width)
    {
        if (width == 1)
            return Estimates[first] * Estimates[first] / Vectors.SumOfSquares(InverseRows[first]);
        var basis = new OrthonormalBasis();
        var solved = new double[width];
        for (int index = 0; index < width; index++)
        {
            double[] row = [.. InverseRows[first + index]],
                coordinates = basis.Remove(row);
            double norm = Vectors.Norm(row);
            solved[index] = (Estimates[first + index] - Vectors.Dot(coordinates, solved)) / norm;
            basis.Append(row, norm);
        }

        return Vectors.SumOfSquares(solved);
    }
}
