using System.Runtime.InteropServices;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>
/// Which records enter the fit, and why the others do not. The first reason found for a record stands.
/// </summary>
internal sealed class RowSelection
{
    private const int MaxListed = 10;

    private readonly List<string> _incomplete = [];

    public RowSelection(int rowCount, IReadOnlyList<int> drop)
    {
        Statuses = new RowStatus[rowCount];
        foreach (int row in drop)
        {
            if (row < 1 || row > rowCount)
                throw new BadInputException(
                    FormattableString.Invariant(
                        $"--drop: there is no row {row}. Rows are numbered from 1 to {rowCount}."
                    )
                );
            Statuses[row - 1] = RowStatus.Dropped;
        }
    }

    public RowStatus[] Statuses { get; }

    /// <summary>The used rows' numbers in the file, from 1, once all the others have been left out.</summary>
    public int[] RowNumbers { get; private set; } = [];

    public bool IsUsed(int record) => Statuses[record] == RowStatus.Used;

    public void LeaveOut(int record, RowStatus why) => Statuses[record] = IsUsed(record) ? why : Statuses[record];

    /// <summary>False for a model frame, in which a row that the model omitted lacks every value.</summary>
    public bool KnowsGaps { get; init; } = true;

    /// <summary>Leaves out a record that lacks a value in the column or term of this name.</summary>
    public void Lacks(int record, string name)
    {
        LeaveOut(record, RowStatus.Missing);
        if (Statuses[record] == RowStatus.Missing && !_incomplete.Contains(name))
            _incomplete.Add(name);
    }

    /// <summary>Ends the choice.</summary>
    /// <param name="remarks">What else may explain it, if no rows are left.</param>
    public void Close(IEnumerable<string> remarks)
    {
        RowNumbers = RowsThatAre(RowStatus.Used);
        if (RowNumbers.Length > 0)
            return;
        string advice = Statuses.Contains(RowStatus.Filtered)
            ? "Check the condition of --where."
            : "Use other columns, or drop fewer rows.";
        throw new BadInputException(string.Join(' ', ["No rows are left to fit.", .. remarks, .. Warnings(), advice]));
    }

    public IEnumerable<string> Warnings()
    {
        string columns = List(_incomplete.ConvertAll(Spelling.Quote));
        if (Describe(RowStatus.Missing, KnowsGaps ? $"a missing value in {columns}" : "a missing value") is { } missing)
            yield return missing;
        if (Describe(RowStatus.ZeroWeight, "zero weight") is { } weightless)
            yield return weightless;
    }

    private static string List<T>(IReadOnlyList<T> items) =>
        string.Join(", ", items.Take(MaxListed))
        + (items.Count > MaxListed ? $" and {items.Count - MaxListed} more" : "");

    private string? Describe(RowStatus status, string cause) =>
        RowsThatAre(status) switch
        {
            [] => null,
            [int row] => $"1 row with {cause} is left out: row {row}.",
            var rows => $"{rows.Length} rows with {cause} are left out: rows {List(rows)}.",
        };

    private int[] RowsThatAre(RowStatus status)
    {
        int[] rows = new int[MemoryMarshal.AsBytes(Statuses.AsSpan()).Count((byte)status)];
        for (int i = 0, found = 0; found < rows.Length; i++)
        {
            if (Statuses[i] == status)
                rows[found++] = i + 1;
        }

        return rows;
    }
}
