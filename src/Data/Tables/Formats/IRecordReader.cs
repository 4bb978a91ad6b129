namespace Influence.Data.Tables.Formats;

/// <summary>A file's records one at a time: the header first, and no blank lines.</summary>
internal interface IRecordReader : IDisposable
{
    int CellCount { get; }

    /// <summary>A cell without its quotes or padding, valid until the next record.</summary>
    ReadOnlySpan<char> this[int column] { get; }

    bool MoveNext();
}
