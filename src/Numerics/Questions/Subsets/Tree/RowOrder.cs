namespace Influence.Numerics.Subsets.Tree;

/// <summary>
/// The rows that a search may choose, the most promising first, with copies of a row side by side in their own order.
/// A row's place here is its position. Every process derives the same order from the data.
/// </summary>
internal sealed class RowOrder
{
    /// <summary>Entries after the last position that kernels may read and write.</summary>
    public const int Padding = 16;

    /// <param name="geometry">The rows.</param>
    /// <param name="priority">
    /// Higher goes first, and NaN leaves a row out, as does leverage 1. It must be equal for copies.
    /// </param>
    /// <param name="compare">Says which rows are copies.</param>
    /// <param name="copiesKept">How many copies of one row can matter.</param>
    public RowOrder(RowGeometry geometry, Func<int, double> priority, Comparison<int> compare, int copiesKept)
    {
        Geometry = geometry;
        var deletions = geometry.Fit.Deletions;
        var rows = new int[geometry.Fit.RowCount];
        var keys = new double[rows.Length];
        int count = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            if (deletions.Complement[row] > 0 && priority(row) is var value && !double.IsNaN(value))
                (rows[count], keys[count++]) = (row, -value);
        }

        Array.Sort(keys, rows, 0, count);
        List<int> kept = new(count),
            earlier = new(count);
        Comparison<int> byContent = (left, right) => compare(left, right) is not 0 and var order ? order : left - right;
        for (int start = 0, end = 0; start < count; start = end)
        {
            while (end < count && keys[end] == keys[start])
                end++;
            rows.AsSpan(start..end).Sort(byContent);
            for (int i = start, copies = 0; i < end; i++)
            {
                copies = i > start && compare(rows[i - 1], rows[i]) == 0 ? copies + 1 : 0;
                if (copies >= copiesKept)
                    continue;
                kept.Add(rows[i]);
                earlier.Add(copies);
            }
        }

        Rows = [.. kept];
        EarlierCopies = [.. earlier];
        Leverage = Gather(row => deletions.Leverage[row]);
        Complement = Gather(row => deletions.Complement[row]);
        Residual = Gather(geometry.UnitResidual);
        Points = new OrderedPoints(Rows, geometry.Point, geometry.Fit.Rank);
    }

    public RowGeometry Geometry { get; }

    public int Count => Rows.Length;

    public int[] Rows { get; }

    /// <summary>How many copies of the row come just before it.</summary>
    public int[] EarlierCopies { get; }

    public double[] Leverage { get; }

    public double[] Complement { get; }

    /// <summary>In units that make the residual sum of squares 1, as is everything in the tree.</summary>
    public double[] Residual { get; }

    /// <summary>The rows of Q.</summary>
    public OrderedPoints Points { get; }

    /// <summary>A value for each position, padded.</summary>
    public double[] Gather(Func<int, double> ofRow)
    {
        var values = new double[Count + Padding];
        for (int position = 0; position < Count; position++)
            values[position] = ofRow(Rows[position]);
        return values;
    }
}
