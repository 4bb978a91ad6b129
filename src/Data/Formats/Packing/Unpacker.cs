using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using ZstdSharp.Unsafe;

namespace Influence.Data.Formats.Packing;

/// <summary>Tells how a file is compressed or archived.</summary>
internal static class Unpacker
{
    /// <summary>What opens the bytes inside, or null if the file is not packed.</summary>
    public static Func<Stream>? For(Content outer) =>
        // Each library is named only inside a function, so that a plain file loads none.
        outer.Start switch
        {
            [0x1F, 0x8B, ..] => () => Gzip(outer),

            // A block follows the signature, or else the end of an empty stream.
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, 0x26, ..] or [0x42, 0x5A, 0x68, _, 0x17, 0x72, 0x45, 0x38, ..] =>
                () => Bzip2(outer),
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, ..] => () => Xz(outer),

            // pzstd starts with a skippable frame.
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => () => Zstandard(outer),
            [0x50, 0x4B, 3, 4, ..] => ZippedTable.Find(outer),
            var start when TarredTable.Recognizes(start) => TarredTable.Find(outer),
            _ => null,
        };

    private static UnpackedStream Gzip(Content outer)
    {
        var stored = outer.Open();
        var feed = new GzipFeed(stored);
        return new("gzip", stored, () => new GZipStream(feed, CompressionMode.Decompress), outer)
        {
            IsWhole = _ => feed.IsUsedUp(),
        };
    }

    private static UnpackedStream Bzip2(Content outer)
    {
        const SharpCompress.Compressors.CompressionMode Mode = SharpCompress.Compressors.CompressionMode.Decompress;
        static Stream One(Stream packed) =>
            BZip2Stream.Create(packed, Mode, decompressConcatenated: false, leaveOpen: true);
        var stored = outer.Open();
        return new("bzip2", stored, () => new JoinedStreams(stored, One, allowsPadding: false), outer);
    }

    private static UnpackedStream Xz(Content outer)
    {
        static Stream One(Stream packed) => new XZStream(packed);
        var stored = outer.Open();
        return new("xz", stored, () => new JoinedStreams(stored, One, allowsPadding: true), outer);
    }

    private static UnpackedStream Zstandard(Content outer)
    {
        // The window of zstd --long=31, in bits.
        const int WidestWindow = 31;
        var stored = outer.Open();
        Stream Open()
        {
            var frames = new ZstdSharp.DecompressionStream(stored);
            frames.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, WidestWindow);
            return frames;
        }

        return new("Zstandard", stored, Open, outer);
    }
}
