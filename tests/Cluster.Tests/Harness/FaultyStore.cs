using Influence.Grains.Storage;

namespace Influence.Cluster.Tests.Harness;

/// <summary>A real store whose calls a test can break or delay.</summary>
internal sealed class FaultyStore(IBlobStore real) : IBlobStore
{
    private const int NoSpace = 28;

    /// <summary>The paths whose writes run out of disk.</summary>
    public Func<string, bool> IsFull { get; set; } = _ => false;

    /// <summary>Called after a conditional write has been made; by throwing, it loses the answer.</summary>
    public Action<string> AfterWriteIf { get; set; } = _ => { };

    /// <summary>
    /// Stands in for each conditional write, given its path and the write itself, to fail or delay it.
    /// </summary>
    public Func<string, Func<Task<string>>, Task<string>> AroundWriteIf { get; set; } = (_, write) => write();

    /// <summary>Awaited before a blob is deleted.</summary>
    public Func<string, Task> BeforeDelete { get; set; } = _ => Task.CompletedTask;

    /// <summary>Called before a small blob is read.</summary>
    public Action<string> BeforeRead { get; set; } = _ => { };

    /// <summary>Called before a blob is opened as a stream.</summary>
    public Action<string> BeforeOpen { get; set; } = _ => { };

    public Task<VersionedBlob> ReadAsync(string path, CancellationToken cancellation)
    {
        BeforeRead(path);
        return real.ReadAsync(path, cancellation);
    }

    public async Task<string> WriteIfAsync(
        string path,
        ReadOnlyMemory<byte> content,
        string expected,
        CancellationToken cancellation
    )
    {
        if (IsFull(path))
            await WriteAsync(path, _ => Task.CompletedTask, cancellation);
        string version = await AroundWriteIf(path, () => real.WriteIfAsync(path, content, expected, cancellation));
        AfterWriteIf(path);
        return version;
    }

    public Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation) =>
        real.WriteAsync(
            path,
            async stream =>
            {
                await write(stream);
                if (IsFull(path))
                    throw new IOException("No space left on device", NoSpace);
            },
            cancellation
        );

    public Task<Stream> OpenReadAsync(string path, CancellationToken cancellation)
    {
        BeforeOpen(path);
        return real.OpenReadAsync(path, cancellation);
    }

    public Task<int> ReadRangeAsync(string path, long offset, Memory<byte> buffer, CancellationToken cancellation) =>
        real.ReadRangeAsync(path, offset, buffer, cancellation);

    public Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation) =>
        real.ListAsync(folder, cancellation);

    public Task<IReadOnlyList<BlobEntry>> DescribeAsync(string folder, bool deep, CancellationToken cancellation) =>
        real.DescribeAsync(folder, deep, cancellation);

    public Task<IReadOnlyList<string>> FoldersAsync(string folder, CancellationToken cancellation) =>
        real.FoldersAsync(folder, cancellation);

    public IDisposable Claim(string path) => real.Claim(path);

    public bool? IsClaimed(string path) => real.IsClaimed(path);

    public long DeleteDrafts(string folder) => real.DeleteDrafts(folder);

    public IReadOnlyList<Fault> Inspect(DateTimeOffset settled) => real.Inspect(settled);

    public async Task DeleteAsync(string path, CancellationToken cancellation)
    {
        await BeforeDelete(path);
        await real.DeleteAsync(path, cancellation);
    }

    public Task DeleteFolderAsync(string folder, CancellationToken cancellation) =>
        real.DeleteFolderAsync(folder, cancellation);
}
