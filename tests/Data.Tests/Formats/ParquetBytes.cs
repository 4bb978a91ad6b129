using System.Text;

namespace Influence.Data.Tests.Formats;

/// <summary>Writes Parquet files that no library at hand will, by the numbers of the fields in parquet.thrift.</summary>
internal static class ParquetBytes
{
    public const int Gzip = 2;
    public const int Zstandard = 6;

    private const int Real = 5;
    private const int Binary = 6;

    /// <summary>A file of one group of rows, whose columns have no nulls.</summary>
    public static byte[] File(int rows, params Chunk[] columns)
    {
        List<byte> file = [.. "PAR1"u8];
        List<Fields> schema = [new() { [4] = "root", [5] = columns.Length }],
            chunks = [];
        foreach (var column in columns)
        {
            int type = column.IsText ? Binary : Real;
            schema.Add(
                new()
                {
                    [1] = type,
                    [3] = 0,
                    [4] = column.Name,
                }
            );
            Fields pages = new()
            {
                [1] = type,
                [4] = column.Codec,
                [5] = rows,
                [6] = Math.Max(column.Pages.Length, sizeof(double) * Math.Min(rows, 100)),
                [7] = column.Pages.Length,
                [9] = file.Count,
            };
            Fields chunk = new() { [3] = pages };
            column.Change?.Invoke(chunk, pages);
            chunks.Add(chunk);
            file.AddRange(column.Pages);
        }

        byte[] footer = Write(
            new Fields
            {
                [2] = schema,
                [3] = rows,
                [4] = new List<Fields>
                {
                    new() { [1] = chunks, [3] = rows },
                },
            }
        );
        return [.. file, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];
    }

    public static byte[] Plain(params double[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    public static byte[] DataPage(int count, byte[] stored, int size, int encoding = 0) =>
        [
            .. Write(
                new Fields
                {
                    [1] = 0,
                    [2] = size,
                    [3] = stored.Length,
                    [5] = new Fields { [1] = count, [2] = encoding },
                }
            ),
            .. stored,
        ];

    /// <summary>A dictionary of one value, and a page that repeats it.</summary>
    public static byte[] Run(int count, byte[] value)
    {
        const int DictionaryEncoding = 8;
        byte[] run = [1, .. Varint(2L * count), 0];
        Fields header = new()
        {
            [1] = 2,
            [2] = value.Length,
            [3] = value.Length,
            [7] = new Fields { [1] = 1 },
        };
        return [.. Write(header), .. value, .. DataPage(count, run, run.Length, DictionaryEncoding)];
    }

    public static byte[] Text(string text) => [.. BitConverter.GetBytes(text.Length), .. Encoding.ASCII.GetBytes(text)];

    private static byte[] Write(object value) =>
        value switch
        {
            int number => Varint(2L * number),
            string text => [.. Varint(text.Length), .. Encoding.ASCII.GetBytes(text)],
            List<Fields> list => [0xFC, .. Varint(list.Count), .. list.SelectMany(Write)],
            _ => [.. ((Fields)value).SelectMany(field => Field(field.Key, field.Value)), 0],
        };

    private static byte[] Field(int id, object value)
    {
        byte type = value switch
        {
            int => 5,
            string => 8,
            List<Fields> => 9,
            _ => 12,
        };
        return [type, .. Write(id), .. Write(value)];
    }

    private static byte[] Varint(long value) =>
        value < 0x80 ? [(byte)value] : [(byte)(value | 0x80), .. Varint(value >> 7)];

    public sealed class Fields : Dictionary<int, object>;

    public sealed record Chunk(string Name, byte[] Pages)
    {
        public bool IsText { get; init; }

        public int Codec { get; init; }

        /// <summary>Alters the footer's ColumnChunk and ColumnMetaData.</summary>
        public Action<Fields, Fields> Change { get; init; }
    }
}
