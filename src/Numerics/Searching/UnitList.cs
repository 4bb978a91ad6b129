using Influence.Numerics.Fitting;

namespace Influence.Numerics.Searching;

/// <summary>What a search deletes one at a time: whole groups, or else rows.</summary>
internal sealed class UnitList(int rowCount, Grouping? groups)
{
    public Grouping? Groups => groups;

    public int RowCount => rowCount;

    public int Count => groups?.Count ?? rowCount;

    public int UnitOf(int row) => groups?.Codes[row] ?? row;

    /// <summary>The rows of some units, rising.</summary>
    public int[] RowsOf(ReadOnlySpan<int> units)
    {
        List<int> rows = [];
        foreach (int unit in units)
            rows.AddRange(groups is null ? [unit] : groups.RowsOf(unit));
        rows.Sort();
        return [.. rows];
    }

    /// <summary>The sum of some values in each unit.</summary>
    public double[] Sums(Func<int, double> ofRow)
    {
        var sums = new double[Count];
        for (int row = 0; row < rowCount; row++)
            sums[UnitOf(row)] += ofRow(row);
        return sums;
    }

    /// <summary>
    /// The units by falling priority, and tied ones in their own order. A unit's place there is its position.
    /// </summary>
    public int[] InOrder(Func<int, double> priority) => [.. Enumerable.Range(0, Count).OrderByDescending(priority)];
}
