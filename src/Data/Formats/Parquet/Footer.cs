using Influence.Data.Formats.Stored;
using Influence.Numerics;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Influence.Data.Formats.Parquet;

/// <summary>
/// The parts of a Parquet file's footer that say what its columns are and where. The numbers of the fields are those
/// of parquet.thrift.
/// </summary>
internal sealed record Footer(List<SchemaElement> Schema, List<RowGroup> Groups)
{
    public const string DecryptAdvice = "Read it with its keys, as pyarrow or Spark can, and save it unencrypted.";

    private const int MemoryForByte = 30;

    public static Footer Read(Content content)
    {
        const int LengthAndSignature = 8;
        using var stream = content.OpenSeekable();
        long end = stream.Length - LengthAndSignature;
        var tail = At(stream, end, LengthAndSignature, content);
        int length = tail.Int32();
        if (tail.Accept("PARE"u8))
            throw Encrypted();
        tail.Expect("PAR1"u8);

        var bytes = At(stream, end - length, length, content);
        Limits.CheckMemory((double)MemoryForByte * length);
        var file = ThriftStruct.Read(bytes);
        Footer footer = new(file.Structs(2).ConvertAll(Element), file.Structs(4).ConvertAll(Group));
        var chunks = footer.Groups.SelectMany(group => group.Columns).ToList();
        if (chunks.Count > 0 && chunks.TrueForAll(chunk => chunk.CryptoMetadata is not null))
            throw Encrypted();

        long pagesEnd = chunks.Select(EndOf).DefaultIfEmpty().Max();
        if (pagesEnd > 0 && pagesEnd < end - length && HasJoint(At(stream, pagesEnd, end - length - pagesEnd, content)))
            throw new BadInputException(
                "The file is several Parquet files joined end to end, which cannot be read. "
                    + "Read each in the program that wrote them, and save their rows as one."
            );
        return footer;
    }

    private static BadInputException Encrypted() =>
        new($"The file is an encrypted Parquet file, which cannot be read. {DecryptAdvice}");

    private static ByteReader At(Stream stream, long start, long length, Content content)
    {
        stream.Position = start >= 0 && length >= 0 ? start : throw ByteReader.CutShort();
        return new(stream, length, content.Cancellation);
    }

    private static long EndOf(ColumnChunk chunk) =>
        chunk.MetaData is { } pages ? ColumnPages.StartOf(pages) + pages.TotalCompressedSize : 0;

    /// <summary>Where files of one layout are joined, the last one's footer leads to the first one's pages.</summary>
    private static bool HasJoint(ByteReader afterPages)
    {
        const ulong TwoSignatures = 0x5041_5231_5041_5231;
        ulong latest = 0;
        while (afterPages.Remaining > 0 && latest != TwoSignatures)
            latest = (latest << 8) | afterPages.Byte();
        return latest == TwoSignatures;
    }

    private static SchemaElement Element(ThriftStruct element) =>
        new()
        {
            Type = (Physical?)element.Find(1),
            TypeLength = (int?)element.Find(2),
            RepetitionType = (FieldRepetitionType?)element.Find(3),
            Name = element.Text(4) ?? throw ByteReader.CutShort(),
            NumChildren = (int?)element.Find(5),
            ConvertedType = (ConvertedType?)element.Find(6),
            Scale = (int?)element.Find(7),
            Precision = (int?)element.Find(8),
            LogicalType = element.Struct(10) is { } logical ? Logical(logical) : null,
        };

    private static LogicalType Logical(ThriftStruct type) =>
        new()
        {
            DECIMAL = type.Struct(5) is { } exact
                ? new() { Scale = exact.Number(1), Precision = exact.Number(2) }
                : null,
            DATE = Flag<DateType>(type, 6),
            TIME = type.Struct(7) is { } time ? new() { Unit = Unit(time) } : null,
            TIMESTAMP = type.Struct(8) is { } moment ? new() { Unit = Unit(moment) } : null,
            INTEGER = type.Struct(10) is { } whole ? new() { IsSigned = whole.Number(2) == 1 } : null,
            BSON = Flag<BsonType>(type, 13),
            UUID = Flag<UUIDType>(type, 14),
            FLOAT16 = Flag<Float16Type>(type, 15),
            GEOMETRY = Flag<GeometryType>(type, 17),
            GEOGRAPHY = Flag<GeographyType>(type, 18),
        };

    private static TimeUnit Unit(ThriftStruct time)
    {
        var unit = time.Struct(2) ?? throw ByteReader.CutShort();
        return new() { MILLIS = Flag<MilliSeconds>(unit, 1), NANOS = Flag<NanoSeconds>(unit, 3) };
    }

    private static RowGroup Group(ThriftStruct group) =>
        new() { Columns = group.Structs(1).ConvertAll(Chunk), NumRows = group.Long(3) };

    private static ColumnChunk Chunk(ThriftStruct chunk) =>
        new()
        {
            MetaData = chunk.Struct(3) is { } pages
                ? new()
                {
                    Type = (Physical)pages.Number(1),
                    Codec = (CompressionCodec)pages.Number(4),
                    NumValues = pages.Long(5),
                    TotalUncompressedSize = pages.Long(6),
                    TotalCompressedSize = pages.Long(7),
                    DataPageOffset = pages.Long(9),
                    DictionaryPageOffset = pages.Find(11),
                }
                : null,
            CryptoMetadata = Flag<ColumnCryptoMetaData>(chunk, 8),
        };

    /// <summary>A structure of which only the presence matters.</summary>
    private static T? Flag<T>(ThriftStruct owner, int id)
        where T : class, new() => owner.Struct(id) is null ? null : new();
}
