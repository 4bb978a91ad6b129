using System.Text;
using Influence.Data.Formats.Stored;

namespace Influence.Data.Formats.Parquet;

/// <summary>
/// A structure in Thrift's compact protocol. A field of an unexpected type is as good as absent, as Thrift requires.
/// </summary>
internal sealed class ThriftStruct
{
    private const int DeepestNesting = 16;

    // No structure of Parquet's has half as many.
    private const int MostFields = 64;

    private readonly List<(long Id, long Number, object? Other)> _fields = [];

    private enum FieldType
    {
        True = 1,
        False = 2,
        Byte = 3,
        Int16 = 4,
        Int32 = 5,
        Int64 = 6,
        Double = 7,
        Binary = 8,
        List = 9,
        Set = 10,
        Map = 11,
        Struct = 12,
    }

    public static ThriftStruct Read(ByteReader bytes, int depth = 0)
    {
        ThriftStruct read = new();
        long id = 0;
        for (byte tag; (tag = bytes.Byte()) != 0; )
        {
            id = tag >> 4 == 0 ? PackedIntegers.Signed(Varint(bytes)) : id + (tag >> 4);
            var type = (FieldType)(tag & 0xF);
            var (number, other) = type is FieldType.True or FieldType.False
                ? (type == FieldType.True ? 1 : 0, null)
                : ReadValue(bytes, type, depth);
            read._fields.Add(read._fields.Count < MostFields ? (id, number, other) : throw ByteReader.CutShort());
        }

        return read;
    }

    public bool Has(int id) => Find(id) is not null;

    /// <summary>A whole number or a truth, if it is there.</summary>
    public long? Find(int id) => Field(id) is (> 0, var number, null) ? number : null;

    public long Long(int id) => Find(id) ?? throw ByteReader.CutShort();

    public int Number(int id) => (int)Long(id);

    public string? Text(int id) => Field(id).Other is byte[] text ? Encoding.UTF8.GetString(text) : null;

    public ThriftStruct? Struct(int id) => Field(id).Other as ThriftStruct;

    public List<ThriftStruct> Structs(int id) => Field(id).Other as List<ThriftStruct> ?? throw ByteReader.CutShort();

    private (long Id, long Number, object? Other) Field(int id)
    {
        foreach (var field in _fields)
        {
            if (field.Id == id)
                return field;
        }

        return default;
    }

    private static (long Number, object? Other) ReadValue(ByteReader bytes, FieldType type, int depth) =>
        type switch
        {
            FieldType.True or FieldType.False or FieldType.Byte => (bytes.Byte(), null),
            FieldType.Int16 or FieldType.Int32 or FieldType.Int64 => (PackedIntegers.Signed(Varint(bytes)), null),
            FieldType.Double => (0, bytes.Double()),
            FieldType.Binary => (0, bytes.Take(checked((int)Varint(bytes))).ToArray()),
            _ when depth >= DeepestNesting => throw ByteReader.CutShort(),
            FieldType.List or FieldType.Set => (0, ReadList(bytes, depth + 1)),
            FieldType.Map => (0, SkipMap(bytes, depth + 1)),
            FieldType.Struct => (0, Read(bytes, depth + 1)),
            _ => throw ByteReader.CutShort(),
        };

    /// <summary>Only structures are kept.</summary>
    private static List<ThriftStruct> ReadList(ByteReader bytes, int depth)
    {
        const int LengthFollows = 15;
        byte tag = bytes.Byte();
        List<ThriftStruct> items = [];
        for (ulong left = tag >> 4 == LengthFollows ? Varint(bytes) : (ulong)(tag >> 4); left > 0; left--)
        {
            if (ReadValue(bytes, (FieldType)(tag & 0xF), depth).Other is ThriftStruct item)
                items.Add(item);
        }

        return items;
    }

    private static DBNull SkipMap(ByteReader bytes, int depth)
    {
        ulong left = Varint(bytes);
        for (int types = left == 0 ? 0 : bytes.Byte(); left > 0; left--)
        {
            ReadValue(bytes, (FieldType)(types >> 4), depth);
            ReadValue(bytes, (FieldType)(types & 0xF), depth);
        }

        return DBNull.Value;
    }

    private static ulong Varint(ByteReader bytes)
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = bytes.Byte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }
    }
}
