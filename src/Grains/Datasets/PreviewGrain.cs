using Influence.Analyses.Input;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Serialization;
using Influence.Data;
using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Orleans.Concurrency;

namespace Influence.Grains.Datasets;

/// <summary>
/// A preview does not wait in the queue. So that it cannot hurt a job, each silo reads one table at a time, and only
/// one that fits beside the memory that large jobs share.
/// </summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("preview")]
internal sealed class PreviewGrain(IBlobStore store, SiloRole role) : Grain, IPreviewGrain
{
    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(2);

    private readonly Turns turns = new();
    private readonly Dictionary<Guid, Task<TableInfo>> previews = [];

    private long MostBytes => (role.Service ?? new()).MemoryBytes / 8;

    public async Task<TableInfo?> Columns(Guid id, string specJson)
    {
        if (!previews.TryGetValue(id, out var preview))
            previews[id] = preview = ReadInTurnAsync(specJson);
        if (await Task.WhenAny(preview, Task.Delay(CallPatience)) != preview)
            return null;
        previews.Remove(id);
        return await preview;
    }

    private async Task<TableInfo> ReadInTurnAsync(string specJson)
    {
        using var timeout = new CancellationTokenSource(Lifetime);
        try
        {
            return await turns.TakeAsync(() => ReadAsync(specJson, timeout.Token));
        }
        catch (OperationCanceledException) when (timeout.IsCancellationRequested)
        {
            throw TooLarge();
        }
    }

    private async Task<TableInfo> ReadAsync(string specJson, CancellationToken timeout)
    {
        var spec = await NamedDataset.PinAsync(store, JobJson.Read(specJson));
        var data = await DatasetCopy.OpenAsync(store, DatasetManifest.HashOf(spec.Data));
        MemoryDemand.Listener = RequireRoom;
        RequireRoom(data.Manifest.Length);
        return await ComputePool.RunApart(() =>
            TablePreview.Of(spec, () => new DatasetStream(store, data, timeout), timeout)
        );
    }

    private void RequireRoom(double bytes)
    {
        if (bytes > MostBytes)
            throw TooLarge();
    }

    private static InfluenceException TooLarge() =>
        new(FailureKind.BadInput, "The data is too large to preview. A job can still read it: write its formula.");
}
