using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Influence.Data.Formats.Stored;
using Influence.Data.Tables;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Influence.Data.Formats.Parquet;

/// <summary>What a field's bytes mean, by its logical type or the older converted type.</summary>
internal static class ParquetTypes
{
    private const int JulianDayOf1970 = 2_440_588;
    private const int RowsProbed = 1000;

    /// <summary>Null for a field of lists, records or raw bytes.</summary>
    public static StoredColumn? ColumnOf(SchemaElement field, ColumnPages pages, ReadOptions options)
    {
        if (field.Type is null || field.NumChildren > 0 || field.RepetitionType == FieldRepetitionType.REPEATED)
            return null;
        if (Builder(field, pages) is { } build)
            return new(field.Name, build);
        var logical = field.LogicalType;
        bool isRaw = logical is { BSON: not null } or { GEOMETRY: not null } or { GEOGRAPHY: not null };
        if (logical?.UUID is null && (field.Type != Physical.BYTE_ARRAY || isRaw))
            return null;

        IEnumerable<string?> Cells(int most = int.MaxValue)
        {
            var pool = StringPool.Undeclared(options with { Encoding = null });
            return logical?.UUID is null
                ? pages.Read<string?>(pool.Decode, null, most)
                : pages.Read<string?>(bytes => new Guid(bytes, bigEndian: true).ToString(), null, most);
        }

        return new(field.Name, make => make.Text([.. Cells()]))
        {
            MayNameRows = () => StartsDistinct(Cells(RowsProbed)),
        };
    }

    private static bool StartsDistinct(IEnumerable<string?> cells)
    {
        try
        {
            return StoredColumn.AreDistinct(cells);
        }
        catch (Exception error) when (Content.IsDamage(error))
        {
            // No model has asked for this column, and one that does is told.
            return false;
        }
    }

    private static Func<ColumnMaker, Column>? Builder(SchemaElement field, ColumnPages pages)
    {
        var (logical, converted) = (field.LogicalType, field.ConvertedType);
        bool isUnsigned =
            logical?.INTEGER?.IsSigned == false || converted is >= ConvertedType.UINT_8 and <= ConvertedType.UINT_64;
        double[] Numbers(ValueReader<double> read) => pages.ReadAll(read, double.NaN);
        double[] Wholes() => Numbers(bytes => (double)Whole(bytes, isUnsigned));

        if (logical?.DECIMAL is not null || converted == ConvertedType.DECIMAL)
            return make => Decimals(make, field, pages);
        if (logical?.DATE is not null || converted == ConvertedType.DATE)
            return make => make.Dates(Wholes());
        if (logical?.TIME is not null || converted is ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS)
            return make => make.Times(Wholes(), PerSecond(logical?.TIME?.Unit, converted));
        if (
            logical?.TIMESTAMP is not null
            || converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS
        )
            return make =>
                make.Dates(Wholes(), ColumnMaker.SecondsInDay * PerSecond(logical?.TIMESTAMP?.Unit, converted));
        if (logical?.FLOAT16 is not null)
            return make => make.Numbers(Numbers(bytes => (double)MemoryMarshal.Read<Half>(bytes)));
        return field.Type switch
        {
            Physical.BOOLEAN => make => make.Logical(Numbers(bytes => bytes[0])),
            Physical.INT32 => make => make.Numbers(Wholes()),
            Physical.INT64 => make => make.Integers(pages.ReadAll<Int128?>(bytes => Whole(bytes, isUnsigned), null)),
            Physical.INT96 => make => make.Dates(Numbers(MicrosecondsOf), ColumnMaker.SecondsInDay * 1e6),
            Physical.FLOAT => make =>
                make.Numbers(Numbers(bytes => MemoryMarshal.Read<float>(bytes))) with
                {
                    IsSinglePrecision = true,
                },
            Physical.DOUBLE => make => make.Numbers(Numbers(MemoryMarshal.Read<double>)),
            _ => null,
        };
    }

    private static Int128 Whole(ReadOnlySpan<byte> bytes, bool isUnsigned) =>
        (bytes.Length, isUnsigned) switch
        {
            (sizeof(int), false) => MemoryMarshal.Read<int>(bytes),
            (sizeof(int), true) => MemoryMarshal.Read<uint>(bytes),
            (_, false) => MemoryMarshal.Read<long>(bytes),
            (_, true) => (Int128)MemoryMarshal.Read<ulong>(bytes),
        };

    private static double PerSecond(TimeUnit? unit, ConvertedType? converted) =>
        unit?.NANOS is not null ? 1e9
        : unit?.MILLIS is not null || converted is ConvertedType.TIME_MILLIS or ConvertedType.TIMESTAMP_MILLIS ? 1e3
        : 1e6;

    /// <summary>Spark's timestamp: the nanoseconds of the day, then its Julian number.</summary>
    private static double MicrosecondsOf(ReadOnlySpan<byte> bytes) =>
        (((double)MemoryMarshal.Read<int>(bytes[8..]) - JulianDayOf1970) * ColumnMaker.SecondsInDay * 1e6)
        + (MemoryMarshal.Read<long>(bytes) / 1000);

    private static Column Decimals(ColumnMaker make, SchemaElement field, ColumnPages pages)
    {
        const int LongestDecimal = 64;
        int scale = field.LogicalType?.DECIMAL?.Scale ?? field.Scale ?? 0;
        bool isBigEndian = field.Type is not (Physical.INT32 or Physical.INT64);
        BigInteger Digits(ReadOnlySpan<byte> bytes) =>
            bytes.Length <= LongestDecimal ? new(bytes, isBigEndian: isBigEndian) : throw ByteReader.CutShort();

        // Databases export their ids as decimals with no places.
        if (scale == 0 && (field.LogicalType?.DECIMAL?.Precision ?? field.Precision) <= 38)
            return make.Integers(pages.ReadAll<Int128?>(bytes => (Int128)Digits(bytes), null));

        // Through text, which rounds correctly.
        var invariant = CultureInfo.InvariantCulture;
        double Value(ReadOnlySpan<byte> bytes) =>
            double.Parse(string.Create(invariant, $"{Digits(bytes)}e{-scale}"), invariant);
        return make.Numbers(pages.ReadAll(Value, double.NaN));
    }
}
