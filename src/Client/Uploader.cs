using Influence.Contracts.Grains;
using Orleans.Concurrency;

namespace Influence.Client;

/// <summary>Reads content twice: once to name it by its hash, and again to send it if the store lacks it.</summary>
internal static class Uploader
{
    public static async Task<string> UploadAsync(IGrainFactory grains, Stream data, CancellationToken cancellation)
    {
        if (!data.CanSeek)
        {
            using var copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
            await data.CopyToAsync(copy, cancellation).ConfigureAwait(false);
            copy.Position = 0;
            return await UploadAsync(grains, copy, cancellation).ConfigureAwait(false);
        }

        long start = data.Position, length = data.Length - start;
        var buffer = new byte[Math.Min(length, DatasetHash.ChunkBytes)];
        var hashes = new string[(length + DatasetHash.ChunkBytes - 1) / DatasetHash.ChunkBytes];
        int SizeOf(long index) => (int)Math.Min(DatasetHash.ChunkBytes, length - (index * DatasetHash.ChunkBytes));
        for (int index = 0; index < hashes.Length; index++)
        {
            await data.ReadExactlyAsync(buffer.AsMemory(0, SizeOf(index)), cancellation).ConfigureAwait(false);
            hashes[index] = DatasetHash.OfChunk(buffer.AsSpan(0, SizeOf(index)));
        }

        string hash = DatasetHash.OfChunks(hashes);
        var dataset = grains.GetGrain<IDatasetGrain>(hash);
        if (!await dataset.Exists().WaitAsync(cancellation).ConfigureAwait(false))
        {
            data.Position = start;
            for (int index = 0; index < hashes.Length; index++)
            {
                byte[] chunk = SizeOf(index) == buffer.Length ? buffer : new byte[SizeOf(index)];
                await data.ReadExactlyAsync(chunk, cancellation).ConfigureAwait(false);
                await dataset.PutChunk(index, chunk.AsImmutable()).WaitAsync(cancellation).ConfigureAwait(false);
            }

            await dataset.Commit(length, hashes).WaitAsync(cancellation).ConfigureAwait(false);
        }

        return DatasetHash.Prefix + hash;
    }
}
