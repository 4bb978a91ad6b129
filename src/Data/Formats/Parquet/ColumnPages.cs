using Influence.Data.Formats.Stored;
using Parquet.Meta;

namespace Influence.Data.Formats.Parquet;

/// <summary>Turns the bytes that the plain encoding has for one value into that value.</summary>
internal delegate T ValueReader<out T>(ReadOnlySpan<byte> bytes);

/// <summary>The pages of one flat column, through all the groups of rows.</summary>
internal sealed class ColumnPages(Content content, List<RowGroup> groups, SchemaElement field, int leaf)
{
    private readonly bool _isOptional = field.RepetitionType == FieldRepetitionType.OPTIONAL;

    /// <summary>Some writers give zero for the place of a dictionary that they lack, or that comes first.</summary>
    public static long StartOf(ColumnMetaData chunk) =>
        chunk.DictionaryPageOffset is > 0 and long dictionary
            ? Math.Min(dictionary, chunk.DataPageOffset)
            : chunk.DataPageOffset;

    /// <summary>The values of the first rows.</summary>
    public IEnumerable<T> Read<T>(ValueReader<T> read, T missing, int most) =>
        Pages(read, missing, Charge(most)).SelectMany(page => page).Take(most);

    public T[] ReadAll<T>(ValueReader<T> read, T missing)
    {
        var values = new T[Charge(int.MaxValue)];
        int filled = 0;
        foreach (var page in Pages(read, missing, values.Length))
        {
            page.CopyTo(values, filled);
            filled += page.Length;
        }

        return values;
    }

    /// <summary>Charges for so many rows, or all if there are fewer. A few bytes may stand for any number.</summary>
    private int Charge(int most)
    {
        int rows = (int)Math.Min(most, groups.Sum(group => group.NumRows));
        content.Expansion.Charge((long)sizeof(double) * rows);
        return rows;
    }

    private IEnumerable<T[]> Pages<T>(ValueReader<T> read, T missing, int most)
    {
        foreach (var group in groups.Where(group => group.NumRows != 0))
        {
            if (group.Columns[leaf] is not { CryptoMetadata: null, MetaData: { } chunk })
                throw new UnreadableException("it is an encrypted Parquet column", Footer.DecryptAdvice);
            if (chunk.Type != field.Type || chunk.NumValues != group.NumRows || group.NumRows < 0)
                throw ByteReader.CutShort();
            using var bytes = Open(chunk);
            var decoder = new ValueDecoder<T>(field, read, content);
            for (long left = group.NumRows; left > 0; )
            {
                var page = Page.Read(bytes, chunk);
                if (page.Type == PageType.DICTIONARY_PAGE)
                {
                    content.Expansion.Charge(Math.Max(page.Size, (long)sizeof(double) * page.Count));
                    decoder.SetDictionary(page.Values(out _), page.Count);
                }

                if (page.Type is not (PageType.DATA_PAGE or PageType.DATA_PAGE_V2))
                    continue;
                left -= page.Count <= left ? page.Count : throw ByteReader.CutShort();
                yield return Decode(page, decoder, missing, most);
            }
        }
    }

    private ByteReader Open(ColumnMetaData chunk)
    {
        var stream = content.OpenSeekable();
        stream.Position = Math.Clamp(StartOf(chunk), 0, stream.Length);
        return new(stream, stream.Length - stream.Position, content.Cancellation);
    }

    private T[] Decode<T>(Page page, ValueDecoder<T> decoder, T missing, int most)
    {
        int charged = Math.Min(page.Count, most),
            count = ValueDecoder<T>.CanStopEarly(page.Encoding) ? charged : page.Count;
        long size = Math.Max(page.Size, (long)sizeof(double) * count);
        content.Expansion.Charge(size - ((long)sizeof(double) * charged));
        var bytes = page.Values(out var levelBytes, hasLevels: _isOptional);
        if (!_isOptional)
            return decoder.Decode(bytes, page.Encoding, count);
        int[] isPresent = PackedIntegers.Runs(levelBytes, bitWidth: 1, count);
        int present = isPresent.AsSpan().Count(1),
            next = 0;
        var values = decoder.Decode(bytes, page.Encoding, present);
        return present == count ? values : Array.ConvertAll(isPresent, level => level == 1 ? values[next++] : missing);
    }
}
