using Influence.Client.Connecting;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Transport;
using Orleans.Concurrency;

namespace Influence.Client.Uploading;

/// <summary>Reads content twice: once to name it by its hash, and again to send it if the store lacks it.</summary>
internal sealed class Uploader(Stream data)
{
    private const int ChunksAtOnce = 3;

    private static readonly TimeSpan AbandonPatience = TimeSpan.FromSeconds(10);

    private readonly long start = data.Position,
        length = data.Length - data.Position;
    private readonly Task<byte[][]?>?[] lanes = new Task<byte[][]?>?[ChunksAtOnce];

    // The last call of each lane, which goes on after a cancellation has ended the wait for it.
    private readonly Task?[] puts = new Task?[ChunksAtOnce];

    private int ChunkCount => (int)((length + DatasetHash.ChunkBytes - 1) / DatasetHash.ChunkBytes);

    public static async Task<string> UploadAsync(Connection connection, Stream data, CancellationToken cancellation)
    {
        if (data.CanSeek)
            return await new Uploader(data).SendAsync(connection, cancellation).ConfigureAwait(false);
        using var copy = TemporaryFile.Create();
        await data.CopyToAsync(copy, cancellation).ConfigureAwait(false);
        copy.Position = 0;
        return await new Uploader(copy).SendAsync(connection, cancellation).ConfigureAwait(false);
    }

    private async Task<string> SendAsync(Connection connection, CancellationToken cancellation)
    {
        var hashes = new string[ChunkCount];
        await ForEachChunkAsync(
                (index, chunk) =>
                    Task.Run<byte[][]?>(() =>
                    {
                        hashes[index] = DatasetHash.OfChunk(chunk);
                        return chunk;
                    }),
                cancellation
            )
            .ConfigureAwait(false);
        string hash = DatasetHash.OfChunks(hashes);
        try
        {
            // A second try is for chunks that were cleared away, as when another upload of the same data gave up.
            if (!await TryStoreAsync(connection, hash, hashes, isLastTry: false, cancellation).ConfigureAwait(false))
                await TryStoreAsync(connection, hash, hashes, isLastTry: true, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (!Outage.Explains(error))
        {
            await AbandonAsync(connection, hash).ConfigureAwait(false);
            throw;
        }

        return DatasetHash.Prefix + hash;
    }

    private async Task<bool> TryStoreAsync(
        Connection connection,
        string hash,
        string[] hashes,
        bool isLastTry,
        CancellationToken cancellation
    )
    {
        async Task<byte[][]?> PutAsync(int index, byte[][] chunk)
        {
            int calls = 0;
            await connection
                .CallAsync(
                    grains =>
                    {
                        calls++;
                        return puts[index % ChunksAtOnce] = grains
                            .GetGrain<IDatasetGrain>(hash)
                            .PutChunk(index, chunk.AsImmutable());
                    },
                    cancellation
                )
                .ConfigureAwait(false);

            // A call that timed out may still be reading the buffer.
            return calls == 1 ? chunk : null;
        }

        var exists = connection.CallAsync(grains => grains.GetGrain<IDatasetGrain>(hash).Exists(length), cancellation);
        if (await exists.ConfigureAwait(false))
            return true;
        await ForEachChunkAsync(PutAsync, cancellation).ConfigureAwait(false);
        try
        {
            await connection
                .CallAsync(grains => grains.GetGrain<IDatasetGrain>(hash).Commit(length, hashes), cancellation)
                .ConfigureAwait(false);
            return true;
        }
        catch (InfluenceException error) when (error.Kind == FailureKind.BadInput && !isLastTry)
        {
            return false;
        }
    }

    /// <summary>
    /// Frees what was sent. If that fails, as on silos of release 1.1, the store's upkeep frees it later.
    /// </summary>
    private async Task AbandonAsync(Connection connection, string hash)
    {
        await Task.WhenAll(lanes.OfType<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var patience = new CancellationTokenSource(AbandonPatience);
        await Task.WhenAll(puts.OfType<Task>())
            .WaitAsync(patience.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Task abandoning = connection.CallAsync(
            grains => grains.GetGrain<IDatasetGrain>(hash).Abandon(),
            patience.Token
        );
        await abandoning.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Reads on while the last few chunks are being used. <paramref name="use"/> gives back its buffer if that can be
    /// filled again.
    /// </summary>
    private async Task ForEachChunkAsync(Func<int, byte[][], Task<byte[][]?>> use, CancellationToken cancellation)
    {
        data.Position = start;
        for (int index = 0; index < ChunkCount; index++)
        {
            int size = (int)Math.Min(DatasetHash.ChunkBytes, length - ((long)index * DatasetHash.ChunkBytes));
            var spare = lanes[index % ChunksAtOnce] is { } lane ? await lane.ConfigureAwait(false) : null;
            var chunk = spare is not null && Segments.Length(spare) == size ? spare : Segments.Allocate(size);
            foreach (byte[] segment in chunk)
                await data.ReadExactlyAsync(segment, cancellation).ConfigureAwait(false);
            lanes[index % ChunksAtOnce] = use(index, chunk);
        }

        await Task.WhenAll(lanes.OfType<Task>()).ConfigureAwait(false);
    }
}
