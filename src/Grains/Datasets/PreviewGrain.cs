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
    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(1);

    // A caller that still waits asks again as soon as it is answered.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(3);

    private readonly Turns turns = new();
    private readonly Dictionary<Guid, Preview> previews = [];

    private long MostBytes => (role.Service ?? new()).MemoryBytes / 8;

    public async Task<TableInfo?> Columns(Guid id, string specJson)
    {
        if (!previews.TryGetValue(id, out var preview))
        {
            var abandoned = new CancellationTokenSource();
            previews[id] = preview = new(turns.TakeAsync(() => ReadAsync(specJson, abandoned.Token)), abandoned);
        }

        int call = ++preview.Calls;
        await Task.WhenAny(preview.Table, Task.Delay(CallPatience));
        if (!preview.Table.IsCompleted)
        {
            DropUnlessAskedAsync(id, preview, call).Ignore();
            return null;
        }

        previews.Remove(id);
        return await preview.Table;
    }

    private async Task DropUnlessAskedAsync(Guid id, Preview preview, int lastCall)
    {
        await Task.Delay(LongestSilence);
        if (preview.Calls != lastCall)
            return;
        previews.Remove(id);
        await preview.Abandoned.CancelAsync();
        preview.Table.Ignore();
    }

    private async Task<TableInfo> ReadAsync(string specJson, CancellationToken abandoned)
    {
        abandoned.ThrowIfCancellationRequested();
        var spec = await NamedDataset.PinAsync(store, JobJson.Read(specJson));
        var data = await DatasetCopy.OpenAsync(store, DatasetManifest.HashOf(spec.Data));
        MemoryDemand.Listener = RequireRoom;
        RequireRoom(data.Manifest.Length);
        var open = await data.VerifiedAsync(store, abandoned);
        return await ComputePool.RunApart(() => TablePreview.Of(spec, open, abandoned));
    }

    private void RequireRoom(double bytes)
    {
        if (bytes > MostBytes)
            throw new InfluenceException(
                FailureKind.BadInput,
                "The data is too large to preview. A job can still read it: write its formula."
            );
    }

    private sealed record Preview(Task<TableInfo> Table, CancellationTokenSource Abandoned)
    {
        public int Calls { get; set; }
    }
}
