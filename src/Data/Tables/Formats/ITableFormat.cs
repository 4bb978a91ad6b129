namespace Influence.Data.Tables.Formats;

/// <summary>A kind of file that holds a table. <see cref="TableReader"/> lists them.</summary>
internal interface ITableFormat
{
    /// <summary>Whether a file that starts with these bytes is of this kind.</summary>
    bool Recognizes(ReadOnlySpan<byte> start);

    /// <summary>Starts reading a seekable stream, which the caller disposes.</summary>
    IRecordReader Open(Stream stream);
}
