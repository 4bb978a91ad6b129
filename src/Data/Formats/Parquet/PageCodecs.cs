using System.Buffers.Binary;
using System.IO.Compression;
using Influence.Data.Formats.Stored;
using K4os.Compression.LZ4;
using Parquet.Meta;

namespace Influence.Data.Formats.Parquet;

/// <summary>Decompresses a page, which must come to the size that its header states.</summary>
internal static class PageCodecs
{
    public static ReadOnlySpan<byte> Expand(ReadOnlySpan<byte> stored, CompressionCodec codec, int size)
    {
        if (codec == CompressionCodec.UNCOMPRESSED || stored.IsEmpty)
            return stored;
        if (size == 0)
            return [];
        byte[] bytes = new byte[size];
        int written = codec switch
        {
            CompressionCodec.SNAPPY => Snappier.Snappy.Decompress(stored, bytes),
            CompressionCodec.GZIP => Gzip(stored, bytes),
            CompressionCodec.BROTLI => BrotliDecoder.TryDecompress(stored, bytes, out int length) ? length : -1,
            CompressionCodec.ZSTD => Zstandard(stored, bytes),
            CompressionCodec.LZ4 when IsHadoopLz4(stored, bytes) => size,
            CompressionCodec.LZ4 or CompressionCodec.LZ4_RAW => LZ4Codec.Decode(stored, bytes),
            _ => throw new InvalidDataException($"it is compressed with {codec}"),
        };
        return written == size ? bytes : throw ByteReader.CutShort();
    }

    private static int Gzip(ReadOnlySpan<byte> stored, byte[] bytes)
    {
        using var stream = new GZipStream(new MemoryStream(stored.ToArray()), CompressionMode.Decompress);
        int written = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);

        // Reading on checks the last sum.
        return stream.ReadByte() < 0 ? written : -1;
    }

    private static int Zstandard(ReadOnlySpan<byte> stored, Span<byte> bytes)
    {
        using var decompressor = new ZstdSharp.Decompressor();
        return decompressor.Unwrap(stored, bytes);
    }

    /// <summary>
    /// Hadoop puts both sizes before each block, and other writers use the same name for one bare block.
    /// </summary>
    private static bool IsHadoopLz4(ReadOnlySpan<byte> stored, Span<byte> bytes)
    {
        const int Sizes = 2 * sizeof(uint);
        while (stored.Length >= Sizes)
        {
            uint expanded = BinaryPrimitives.ReadUInt32BigEndian(stored),
                packed = BinaryPrimitives.ReadUInt32BigEndian(stored[sizeof(uint)..]);
            stored = stored[Sizes..];
            if (packed > stored.Length || LZ4Codec.Decode(stored[..(int)packed], bytes) != expanded)
                return false;
            stored = stored[(int)packed..];
            bytes = bytes[(int)expanded..];
        }

        return stored.IsEmpty && bytes.IsEmpty;
    }
}
