using System.Diagnostics;
using System.IO.Enumeration;
using System.Security.Cryptography;
using Influence.Contracts;
using Influence.Grains.Storage;

namespace Influence.Silo.Stores;

/// <summary>
/// A store in a local folder, which several processes may share. A blob is written beside its place, flushed, and
/// renamed into it. Its version is the hash of its content, compared under a lock that dies with its process.
/// </summary>
internal sealed class FolderStore(string root) : IBlobStore
{
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan FlushPeriod = TimeSpan.FromMilliseconds(200);

    public string Root { get; } = Path.GetFullPath(root);

    /// <summary>
    /// Whether writes must outlast a power cut. Waiting for the disk can be most of a small job's time.
    /// </summary>
    public bool IsDurable { get; init; } = true;

    public static string DefaultRoot =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "Influence"
        );

    public Task<VersionedBlob?> ReadAsync(string path, CancellationToken cancellation) =>
        Attempt(() =>
        {
            using var stream = Open(path);
            if (stream is null)
                return null;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            return new VersionedBlob(content, VersionOf(content));
        });

    public async Task<string> WriteIfAsync(
        string path,
        ReadOnlyMemory<byte> content,
        string? expected,
        CancellationToken cancellation
    )
    {
        await using var guard = await LockAsync(path, cancellation);
        if ((await ReadAsync(path, cancellation))?.Version != expected)
            throw new BlobConflictException(path);
        await WriteAsync(path, stream => stream.WriteAsync(content, cancellation).AsTask(), cancellation);
        return VersionOf(content.Span);
    }

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        string draft = HiddenBeside(path, $"{Guid.NewGuid():N}.draft");
        try
        {
            await using (
                var stream = PrivateFiles.Open(
                    draft,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read | FileShare.Delete,
                    IsDurable
                )
            )
            {
                await (IsDurable ? WriteBehindAsync(stream, write) : write(stream));
                stream.Flush(flushToDisk: IsDurable);

                // A draft that nobody holds may be deleted at any moment.
                File.Move(draft, Locate(path), overwrite: true);
            }

            if (IsDurable)
                PrivateFiles.SyncName(Locate(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(error);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    public Task<Stream> OpenReadAsync(string path, CancellationToken cancellation) =>
        Attempt<Stream>(() => Open(path) ?? throw StoreFailures.Missing(path));

    public Task<int> ReadRangeAsync(string path, long offset, Memory<byte> buffer, CancellationToken cancellation) =>
        Attempt(() =>
        {
            using var stream = Open(path) ?? throw StoreFailures.Missing(path);
            stream.Position = Math.Min(offset, stream.Length);
            return stream.ReadAtLeast(buffer.Span, buffer.Length, throwOnEndOfStream: false);
        });

    public async Task<IReadOnlyList<string>> ListAsync(string folder, CancellationToken cancellation)
    {
        var paths = await FindAsync(folder, deep: true, folders: false, PathOf);
        return [.. paths.Order(StringComparer.Ordinal)];
    }

    public Task<IReadOnlyList<BlobEntry>> DescribeAsync(string folder, bool deep, CancellationToken cancellation)
    {
        BlobEntry Describe(ref FileSystemEntry file) => new(PathOf(ref file), file.Length, file.LastWriteTimeUtc);
        return FindAsync(folder, deep, folders: false, Describe);
    }

    public Task<IReadOnlyList<string>> FoldersAsync(string folder, CancellationToken cancellation) =>
        FindAsync(folder, deep: false, folders: true, (ref FileSystemEntry entry) => entry.FileName.ToString());

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        Attempt(() =>
        {
            if (File.Exists(Locate(path)))
                File.Delete(Locate(path));
            RemoveEmptyFolders(path);
            return true;
        });

    public Task DeleteFolderAsync(string folder, CancellationToken cancellation) =>
        Attempt(() =>
        {
            if (Directory.Exists(Locate(folder)))
                Directory.Delete(Locate(folder), recursive: true);
            return true;
        });

    public IDisposable? Claim(string path) => HeldFiles.Hold(HiddenBeside(path, "claim"), IsDurable);

    public bool? IsClaimed(string path) => HeldFiles.IsHeld(HiddenBeside(path, "claim"));

    public long DeleteDrafts(string folder)
    {
        long bytes = 0;
        try
        {
            foreach (var draft in FolderInspection.Drafts(new(Locate(folder))).Where(HeldFiles.IsAbandoned))
            {
                bytes += draft.Length;
                draft.Delete();
                RemoveEmptyFolders(
                    Path.GetRelativePath(Root, draft.FullName).Replace(Path.DirectorySeparatorChar, '/')
                );
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(error);
        }

        return bytes;
    }

    public IReadOnlyList<Fault> Inspect(DateTimeOffset settled) => [.. FolderInspection.Of(this, settled)];

    /// <summary>
    /// Keeps other silos off the folder until the result is disposed or the process dies. They would not know of each
    /// other.
    /// </summary>
    public IDisposable ClaimForSilo()
    {
        string file = Path.Combine(Root, ".silo.lock");
        try
        {
            return OpenLock(file);
        }
        catch (IOException) when (File.Exists(file))
        {
            throw new InfluenceException(
                FailureKind.BadInput,
                $"Another silo is serving \"{Root}\". A folder takes one silo; several share --store azure:CONTAINER."
            );
        }
    }

    /// <summary>Where a blob or folder is on disk.</summary>
    public string Locate(string path) => Path.Combine([Root, .. path.Split('/')]);

    /// <summary>
    /// Has the disk take a long file as it is written, so that the last flush has little to wait for.
    /// </summary>
    private static async Task WriteBehindAsync(FileStream stream, Func<Stream, Task> write)
    {
        var (handle, timer) = (stream.SafeFileHandle, new PeriodicTimer(FlushPeriod));
        async Task FlushAsync()
        {
            while (await timer.WaitForNextTickAsync().ConfigureAwait(false))
                RandomAccess.FlushToDisk(handle);
        }

        var flushing = FlushAsync();
        try
        {
            await write(stream);
        }
        finally
        {
            // The system reports a failed write to one flush only, so this one's failure must not be lost.
            timer.Dispose();
            await flushing;
        }
    }

    private static string VersionOf(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private FileStream OpenLock(string file) =>
        PrivateFiles.Open(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, IsDurable);

    private InfluenceException Failure(Exception error) => StoreFailures.OfDisk(error, $"the store \"{Root}\"");

    private Task<T> Attempt<T>(Func<T> step)
    {
        try
        {
            return Task.FromResult(step());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Failure(error);
        }
    }

    private FileStream? Open(string path)
    {
        try
        {
            return File.Exists(Locate(path))
                ? new FileStream(Locate(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
                : null;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private string PathOf(ref FileSystemEntry file) =>
        Path.GetRelativePath(Root, file.ToFullPath()).Replace(Path.DirectorySeparatorChar, '/');

    private Task<IReadOnlyList<T>> FindAsync<T>(
        string folder,
        bool deep,
        bool folders,
        FileSystemEnumerable<T>.FindTransform describe
    ) =>
        Attempt<IReadOnlyList<T>>(() =>
        {
            var options = new EnumerationOptions
            {
                RecurseSubdirectories = deep,
                AttributesToSkip = 0,
                IgnoreInaccessible = false,
            };
            bool IsWanted(ref FileSystemEntry entry) => entry.IsDirectory == folders && entry.FileName[0] != '.';
            try
            {
                return Directory.Exists(Locate(folder))
                    ?
                    [
                        .. new FileSystemEnumerable<T>(Locate(folder), describe, options)
                        {
                            ShouldIncludePredicate = IsWanted,
                        },
                    ]
                    : [];
            }
            catch (DirectoryNotFoundException)
            {
                return [];
            }
        });

    /// <summary>Removes the folders above a blob while they are empty, short of those in the root.</summary>
    private void RemoveEmptyFolders(string path)
    {
        string[] names = path.Split('/');
        try
        {
            for (int depth = names.Length - 1; depth > 1; depth--)
                Directory.Delete(Path.Combine([Root, .. names[..depth]]));
        }
        catch (IOException)
        {
            // This one is in use, or gone.
        }
    }

    /// <summary>A file that listings pass over, in the blob's folder.</summary>
    private string HiddenBeside(string path, string suffix)
    {
        var blob = new FileInfo(Locate(path));
        return Path.Combine(blob.DirectoryName ?? Root, $".{blob.Name}.{suffix}");
    }

    private async Task<FileStream> LockAsync(string path, CancellationToken cancellation)
    {
        string file = HiddenBeside(path, "lock");
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return OpenLock(file);
            }
            catch (IOException) when (File.Exists(file) && waited.Elapsed < LockPatience)
            {
                await Task.Delay(5, cancellation);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw Failure(error);
            }
        }
    }
}
