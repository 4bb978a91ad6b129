using Influence.Contracts;
using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>
/// Jobs and names share content, which is <see cref="UnusedData"/> when none holds it. A job holds by a mark. A name
/// holds by its own document; its mark covers the time until that is written, and is what release 1.0 goes by.
/// </summary>
internal static class DatasetHolds
{
    public static async Task<DatasetManifest> HoldAsync(IBlobStore store, string hash, string holder)
    {
        _ = await DatasetCopy.OpenAsync(store, hash);
        await DatasetLease.ExtendAsync(store, hash, DatasetLease.AfterUse);
        await store.MarkAsync(holder);

        // The lease may have been ended early by someone who did not see the mark.
        await DatasetLease.ExtendAsync(store, hash, DatasetLease.AfterUse);
        return (await DatasetCopy.OpenAsync(store, hash)).Manifest;
    }

    /// <summary>Begins the period of grace. Call it before the holder lets go.</summary>
    public static async Task GrantGraceAsync(IBlobStore store, string hash)
    {
        try
        {
            await DatasetLease.ExtendAsync(store, hash, DatasetLease.AfterUse);
        }
        catch (InfluenceException error) when (error.Kind == FailureKind.System)
        {
            // Deleting is how a full disk is cleared, so it cannot depend on a write.
        }
    }
}
