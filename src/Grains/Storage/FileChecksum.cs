using System.IO.Hashing;

namespace Influence.Grains.Storage;

/// <summary>The checksums of some files of one folder, by name.</summary>
internal sealed record ChecksumList(int FormatVersion, IReadOnlyDictionary<string, FileChecksum> Files);

/// <summary>
/// A file's length and the CRC-32 of each piece, so that a download verifies what it sends and no more.
/// </summary>
internal sealed record FileChecksum(long Bytes, uint[] Pieces)
{
    public const int PieceBytes = 4 << 20;

    /// <summary>Writes to a stream, and returns the checksum of what was written.</summary>
    public static FileChecksum OfWriting(Stream destination, Action<Stream> write)
    {
        using var summing = new SummingStream(destination);
        write(summing);
        return summing.Checksum;
    }

    public bool Matches(Stream content) =>
        content.Length == Bytes && OfWriting(Stream.Null, content.CopyTo).Pieces.SequenceEqual(Pieces);

    /// <summary>
    /// Whether a piece that was read from an offset is right. One that straddles two is held to its length.
    /// </summary>
    public bool Matches(long offset, ReadOnlySpan<byte> piece) =>
        piece.Length == Math.Clamp(Bytes - offset, 0, PieceBytes)
        && (piece.IsEmpty || offset % PieceBytes != 0 || Crc32.HashToUInt32(piece) == Pieces[offset / PieceBytes]);

    private sealed class SummingStream(Stream destination) : Stream
    {
        private readonly Crc32 piece = new();
        private readonly List<uint> pieces = [];
        private long written;

        public FileChecksum Checksum =>
            new(written, written % PieceBytes == 0 ? [.. pieces] : [.. pieces, piece.GetCurrentHashAsUInt32()]);

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => written;

        public override long Position
        {
            get => written;
            set => throw new NotSupportedException();
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            destination.Write(buffer);
            while (!buffer.IsEmpty)
            {
                int taken = (int)Math.Min(buffer.Length, PieceBytes - (written % PieceBytes));
                piece.Append(buffer[..taken]);
                buffer = buffer[taken..];
                written += taken;
                if (written % PieceBytes != 0)
                    continue;
                pieces.Add(piece.GetCurrentHashAsUInt32());
                piece.Reset();
            }
        }

        public override void Flush() => destination.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
