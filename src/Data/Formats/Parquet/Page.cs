using System.Buffers.Binary;
using System.IO.Hashing;
using Influence.Data.Formats.Stored;
using Parquet.Meta;

namespace Influence.Data.Formats.Parquet;

/// <summary>One page as it is stored. The numbers of its header's fields are those of parquet.thrift.</summary>
internal sealed class Page
{
    private readonly ThriftStruct _details;
    private readonly byte[] _stored;
    private readonly CompressionCodec _codec;

    private Page(ThriftStruct header, byte[] stored, CompressionCodec codec)
    {
        (Type, Size, _stored, _codec) = ((PageType)header.Number(1), header.Number(2), stored, codec);
        _details = header.Struct(5)
            ?? header.Struct(7)
            ?? header.Struct(8)
            ?? header.Struct(6)
            ?? throw ByteReader.CutShort();
    }

    public PageType Type { get; }

    /// <summary>Its bytes after decompression.</summary>
    public int Size { get; }

    /// <summary>The values, with the nulls.</summary>
    public int Count => _details.Number(1) is >= 0 and int count ? count : throw ByteReader.CutShort();

    public Encoding Encoding => (Encoding)_details.Number(Type == PageType.DATA_PAGE_V2 ? 4 : 2);

    public static Page Read(ByteReader bytes, ColumnMetaData chunk)
    {
        var header = ThriftStruct.Read(bytes);
        byte[] stored = bytes.Take(header.Number(3)).ToArray();
        if (header.Has(4) && header.Number(4) != (int)Crc32.HashToUInt32(stored))
            throw new InvalidDataException("a page fails its checksum");

        // The chunk's size has been held to the limit on bytes.
        if (header.Number(2) > chunk.TotalUncompressedSize)
            throw ByteReader.CutShort();
        Limits.CheckMemory(header.Number(2));
        return new(header, stored, chunk.Codec);
    }

    /// <summary>The encoded values, and the encoded levels that say which rows have one.</summary>
    public ReadOnlySpan<byte> Values(out ReadOnlySpan<byte> levels, bool hasLevels = false)
    {
        if (Type == PageType.DATA_PAGE_V2)
        {
            // Here the levels stand apart, and are never compressed.
            int repetitions = _details.Number(6),
                both = repetitions + _details.Number(5);
            levels = _stored.AsSpan(repetitions..both);
            bool isCompressed = !_details.Has(7) || _details.Number(7) == 1;
            return PageCodecs.Expand(
                _stored.AsSpan(both),
                isCompressed ? _codec : CompressionCodec.UNCOMPRESSED,
                Size - both
            );
        }

        var bytes = PageCodecs.Expand(_stored, _codec, Size);
        levels = [];
        if (!hasLevels)
            return bytes;
        if ((Encoding)_details.Number(3) != Encoding.RLE)
            throw new InvalidDataException("its nulls have the obsolete bit-packed encoding");
        levels = bytes.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(bytes));
        return bytes[(sizeof(int) + levels.Length)..];
    }
}
