namespace Influence.Grains.Storage;

/// <summary>
/// Where datasets, checkpoints and reports live. Paths use forward slashes. Every write is atomic: whole or absent.
/// </summary>
/// <remarks>
/// A store fails with an <see cref="Contracts.InfluenceException"/>. A write that fails as unavailable may still have
/// been made.
/// </remarks>
internal interface IBlobStore
{
    /// <summary>Reads a small blob with its version, or null where there is none.</summary>
    Task<VersionedBlob?> ReadAsync(string path, CancellationToken cancellation);

    /// <summary>
    /// Writes a small blob if its version is still <paramref name="expected"/> (null: if it is absent), and returns the
    /// new one.
    /// </summary>
    /// <exception cref="BlobConflictException">Someone else wrote it first.</exception>
    Task<string> WriteIfAsync(
        string path,
        ReadOnlyMemory<byte> content,
        string? expected,
        CancellationToken cancellation
    );

    /// <summary>Writes or replaces a blob of any size. It appears only if <paramref name="write"/> returns.</summary>
    Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation);

    /// <summary>Opens a blob as a seekable stream.</summary>
    Task<Stream> OpenReadAsync(string path, CancellationToken cancellation);

    /// <summary>
    /// Fills the buffer from an offset in a blob, as far as the blob goes, and returns how many bytes that was.
    /// </summary>
    Task<int> ReadRangeAsync(string path, long offset, Memory<byte> buffer, CancellationToken cancellation);

    /// <summary>The paths of all blobs under a folder, in ordinal order.</summary>
    Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation);

    /// <summary>The blobs in a folder, and if <paramref name="deep"/> those further down, in no order.</summary>
    Task<IReadOnlyList<BlobEntry>> DescribeAsync(string folder, bool deep, CancellationToken cancellation);

    /// <summary>The names of the folders in a folder, in no order. Some may be empty.</summary>
    Task<IReadOnlyList<string>> FoldersAsync(string folder, CancellationToken cancellation);

    /// <summary>Deletes a blob, if it is there. A deletion that lands late spares what was written since.</summary>
    Task DeleteAsync(string path, CancellationToken cancellation);

    /// <summary>Deletes all blobs under a folder.</summary>
    Task DeleteFolderAsync(string folder, CancellationToken cancellation);

    /// <summary>
    /// Shows that this process is at work on a blob, until the result is disposed or the process dies. Null where the
    /// store cannot show that.
    /// </summary>
    IDisposable? Claim(string path) => null;

    /// <summary>Whether a living process claims the blob, or null where that is not known.</summary>
    bool? IsClaimed(string path) => null;

    /// <summary>
    /// Deletes what the writes of dead processes left under a folder, and returns how many bytes that was.
    /// </summary>
    long DeleteDrafts(string folder) => 0;

    /// <summary>What is wrong beneath the blobs, such as their permissions.</summary>
    IReadOnlyList<Fault> Inspect(DateTimeOffset settled) => [];
}

internal sealed record BlobEntry(string Path, long Bytes, DateTimeOffset Modified);

/// <summary>Something wrong in a store, and the step that mends it if one does.</summary>
internal sealed record Fault(string Path, string Description, Func<Task>? Mend = null)
{
    /// <summary>Whether the user has something left to do after the step.</summary>
    public bool MendsInPart { get; init; }
}

internal sealed record VersionedBlob(byte[] Content, string Version);

/// <summary>A conditional write lost to another writer.</summary>
internal sealed class BlobConflictException(string path) : Exception($"Another process has changed {path}.");
