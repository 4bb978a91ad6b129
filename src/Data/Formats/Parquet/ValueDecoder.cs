using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Influence.Data.Formats.Stored;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Influence.Data.Formats.Parquet;

/// <summary>
/// Parquet's encodings of the values in a page. Each gives back the bytes that the plain one would hold.
/// </summary>
internal sealed class ValueDecoder<T>(SchemaElement element, ValueReader<T> read, Content content)
{
    private readonly Physical _type = element.Type!.Value;
    private T[]? _dictionary;

    private int Size =>
        _type switch
        {
            Physical.INT32 or Physical.FLOAT => 4,
            Physical.INT64 or Physical.DOUBLE => 8,
            Physical.INT96 => 12,
            Physical.FIXED_LEN_BYTE_ARRAY when element.TypeLength is > 0 and int length => length,
            _ => throw ByteReader.CutShort(),
        };

    /// <summary>Whether a page's first values can be decoded without the others.</summary>
    public static bool CanStopEarly(Encoding encoding) =>
        encoding is Encoding.PLAIN or Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY;

    public void SetDictionary(ReadOnlySpan<byte> bytes, int count) =>
        _dictionary = Decode(bytes, Encoding.PLAIN, count <= 8L * bytes.Length ? count : throw ByteReader.CutShort());

    public T[] Decode(ReadOnlySpan<byte> bytes, Encoding encoding, int count)
    {
        if (count == 0)
            return [];
        return (encoding, _type) switch
        {
            (Encoding.PLAIN, _) => Plain(bytes, count),
            (Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY, _) => LookUp(
                bytes[1..],
                bytes[0],
                count,
                _dictionary
            ),
            (Encoding.RLE, Physical.BOOLEAN) => LookUp(bytes[sizeof(int)..], 1, count, [read([0]), read([1])]),
            (Encoding.DELTA_BINARY_PACKED, Physical.INT32 or Physical.INT64) => Deltas(bytes, count),
            (Encoding.DELTA_LENGTH_BYTE_ARRAY, Physical.BYTE_ARRAY) => Suffixes(bytes, new long[count]),
            (Encoding.DELTA_BYTE_ARRAY, Physical.BYTE_ARRAY or Physical.FIXED_LEN_BYTE_ARRAY) => Prefixed(bytes, count),
            (Encoding.BYTE_STREAM_SPLIT, _) => Streams(bytes, count),
            _ => throw new InvalidDataException($"it has the encoding {encoding}"),
        };
    }

    private static T[] LookUp(ReadOnlySpan<byte> bytes, int bitWidth, int count, T[]? entries) =>
        entries is null
            ? throw ByteReader.CutShort()
            : Array.ConvertAll(PackedIntegers.Runs(bytes, bitWidth, count), index => entries[index]);

    private T[] Plain(ReadOnlySpan<byte> bytes, int count)
    {
        var values = new T[count];
        if (_type == Physical.BOOLEAN)
        {
            T[] truths = [read([0]), read([1])];
            for (int i = 0; i < count; i++)
                values[i] = truths[PackedIntegers.Bits(bytes, i, 1)];
            return values;
        }

        int fixedSize = _type == Physical.BYTE_ARRAY ? 0 : Size,
            prefix = fixedSize == 0 ? sizeof(int) : 0;
        for (int i = 0; i < count; i++)
        {
            int size = fixedSize == 0 ? BinaryPrimitives.ReadInt32LittleEndian(bytes) : fixedSize;
            values[i] = read(bytes.Slice(prefix, size));
            bytes = bytes[(prefix + size)..];
        }

        return values;
    }

    private T[] Deltas(ReadOnlySpan<byte> bytes, int count) =>
        Array.ConvertAll(PackedIntegers.Deltas(ref bytes, count), value =>
            read(MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in value))[..Size])
        );

    private T[] Prefixed(ReadOnlySpan<byte> bytes, int count)
    {
        long[] shared = PackedIntegers.Deltas(ref bytes, count);
        content.Expansion.Charge(shared.Sum(length => (long)checked((uint)length)));
        return Suffixes(bytes, shared);
    }

    /// <summary>Each value starts with so many bytes of the one before, and its own follow all their lengths.</summary>
    private T[] Suffixes(ReadOnlySpan<byte> bytes, long[] shared)
    {
        long[] lengths = PackedIntegers.Deltas(ref bytes, shared.Length);
        var values = new T[shared.Length];
        List<byte> value = [];
        for (int i = 0; i < values.Length; i++)
        {
            value.RemoveRange((int)shared[i], value.Count - (int)shared[i]);
            value.AddRange(bytes[..(int)lengths[i]]);
            bytes = bytes[(int)lengths[i]..];
            values[i] = read(CollectionsMarshal.AsSpan(value));
        }

        return values;
    }

    /// <summary>The first bytes of all the values, then the second, and so on.</summary>
    private T[] Streams(ReadOnlySpan<byte> bytes, int count)
    {
        byte[] value = new byte[(long)Size * count == bytes.Length ? Size : throw ByteReader.CutShort()];
        var values = new T[count];
        for (int i = 0; i < count; i++)
        {
            for (int k = 0; k < value.Length; k++)
                value[k] = bytes[(k * count) + i];
            values[i] = read(value);
        }

        return values;
    }
}
