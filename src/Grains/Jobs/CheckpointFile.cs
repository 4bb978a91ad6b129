using System.Text.Json;
using Influence.Contracts;
using Influence.Grains.Storage;

namespace Influence.Grains.Jobs;

/// <summary>A job's checkpoint in the store. Writes are conditional, so of two processes that run one job only one goes on.</summary>
internal sealed class CheckpointFile
{
    private readonly IBlobStore store;
    private readonly string path;
    private string? version;

    private CheckpointFile(IBlobStore store, string jobId, Checkpoint current, string? version)
    {
        (this.store, this.version) = (store, version);
        path = StorePaths.Checkpoint(jobId);
        Current = current;
    }

    /// <summary>What was last read or written.</summary>
    public Checkpoint Current { get; private set; }

    public static async Task<CheckpointFile> CreateAsync(IBlobStore store, string jobId)
    {
        var file = new CheckpointFile(store, jobId, Checkpoint.New(), null);
        await file.SaveAsync(file.Current);
        return file;
    }

    public static async Task<CheckpointFile?> FindAsync(IBlobStore store, string jobId)
    {
        string path = StorePaths.Checkpoint(jobId);
        return await store.ReadAsync(path, CancellationToken.None) is { } blob
            ? new CheckpointFile(store, jobId, StoredJson.Read(blob.Content, StoredJson.Default.Checkpoint, path), blob.Version)
            : null;
    }

    public static async Task<CheckpointFile> OpenAsync(IBlobStore store, string jobId) =>
        await FindAsync(store, jobId) ?? throw new InfluenceException(FailureKind.BadInput, $"The store has no job \"{jobId}\".");

    /// <summary>Stores a checkpoint. Calls must not overlap.</summary>
    public async Task SaveAsync(Checkpoint checkpoint)
    {
        version = await Task.Run(() => store.WriteIfAsync(path, JsonSerializer.SerializeToUtf8Bytes(checkpoint, StoredJson.Default.Checkpoint), version, CancellationToken.None));
        Current = checkpoint;
    }
}
