namespace Influence.Contracts.Grains;

/// <summary>Tells what a dataset holds before there is a job for it, with key 0.</summary>
[Alias("influence.preview")]
internal interface IPreviewGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Reads the data of a job with its input options. Null means that the reading goes on, and the same call waits for
    /// it again.
    /// </summary>
    [Alias("columns")]
    Task<TableInfo?> Columns(Guid id, string specJson);
}

/// <summary>A table as it was read. <c>Formula</c> is one to start from.</summary>
[GenerateSerializer]
[Immutable]
[Alias("influence.table-info")]
internal sealed record TableInfo(int Rows, ColumnInfo[] Columns, string Formula, string[] Notes);

/// <summary>
/// A column. <c>Term</c> is its name as a formula has it, <c>IsPredictor</c> whether a dot stands for it, and
/// <c>IsBinary</c> whether it is 0 and 1 or has two levels.
/// </summary>
[GenerateSerializer]
[Immutable]
[Alias("influence.column-info")]
internal sealed record ColumnInfo(string Name, string Term, string Description, bool IsPredictor, bool IsBinary);
