using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>A dataset's chunks as one seekable stream. Reads block, so they belong on compute threads.</summary>
internal sealed class DatasetStream(IBlobStore store, DatasetCopy copy, CancellationToken cancellation) : Stream
{
    private readonly DatasetManifest manifest = copy.Manifest;
    private Stream? chunk;
    private int chunkIndex = -1;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => manifest.Length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int total = 0;
        while (total < buffer.Length && Position < Length)
        {
            int index = (int)(Position / manifest.ChunkBytes);
            if (chunk is null || index != chunkIndex)
            {
                chunk?.Dispose();
                string path = copy.Chunk(index);
                chunk = Persistence
                    .ThroughOutagesAsync(() => store.OpenReadAsync(path, cancellation), cancellation)
                    .GetAwaiter()
                    .GetResult();
                chunkIndex = index;
            }

            chunk.Position = Position % manifest.ChunkBytes;
            int read = chunk.Read(buffer[total..]);
            if (read == 0)
                throw Damage.Of(copy.Chunk(index), "It is cut short.");
            total += read;
            Position += read;
        }

        return total;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position =
            offset
            + origin switch
            {
                SeekOrigin.Begin => 0,
                SeekOrigin.Current => Position,
                _ => Length,
            };

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            chunk?.Dispose();
        base.Dispose(disposing);
    }
}
