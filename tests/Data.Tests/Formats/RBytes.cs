using System.Text;
using Influence.Data.Formats.R;

namespace Influence.Data.Tests.Formats;

/// <summary>Serializes R's objects, for files that would take other packages or much memory to write in R.</summary>
internal static class RBytes
{
    private const int HasAttributes = 1 << 9;
    private const int HasTag = 1 << 10;

    public static byte[] Null => Int((int)RType.Null);

    public static byte[] Rds(byte[] item) => [.. "X\n"u8, .. Int(2), .. Int(0x40202), .. Int(0x20300), .. item];

    public static byte[] Workspace(params (string, byte[])[] items) => [.. "RDX2\n"u8, .. Rds(Tagged(items))];

    public static byte[] Frame(int rows, params (string Name, byte[] Vector)[] columns) =>
        Frame(Integers(int.MinValue, -rows), columns);

    public static byte[] Frame(byte[] rowNames, params (string Name, byte[] Vector)[] columns) =>
        [
            .. Vector(RType.List + HasAttributes, columns, column => column.Vector),
            .. Tagged(
                ("names", Strings([.. columns.Select(column => column.Name)])),
                ("class", Strings("data.frame")),
                ("row.names", rowNames)
            ),
        ];

    public static byte[] Integers(params int[] values) => Vector(RType.Integers, values, Int);

    public static byte[] Reals(params double[] values) =>
        Vector(RType.Reals, values, value => [.. BitConverter.GetBytes(value).Reverse()]);

    public static byte[] Strings(params string[] values) => Vector(RType.Strings, values, Text);

    /// <summary>A list within a list, so many times.</summary>
    public static byte[] Nested(int depth) =>
        [.. Enumerable.Repeat<byte[]>([.. Int((int)RType.List), .. Int(1)], depth).SelectMany(list => list), .. Null];

    public static byte[] Alternative(
        string package,
        string name,
        RType type,
        byte[] state,
        params (string, byte[])[] attributes
    ) =>
        [
            .. Int((int)RType.Alternative),
            .. Cell(Symbol(name), Cell(Symbol(package), Cell(Integers((int)type), Null))),
            .. state,
            .. Tagged(attributes),
        ];

    /// <summary>1:n.</summary>
    public static byte[] Sequence(double length) =>
        Alternative("base", "compact_intseq", RType.Integers, Reals(length, 1, 1));

    /// <summary>as.character().</summary>
    public static byte[] AsText(byte[] numbers) =>
        Alternative("base", "deferred_string", RType.Strings, Cell(numbers, Integers(0)));

    public static byte[] Cell(byte[] head, byte[] tail) => [.. Int((int)RType.Pairlist), .. head, .. tail];

    private static byte[] Tagged(params (string Tag, byte[] Item)[] items) =>
        items is [var (tag, item), .. var rest]
            ? [.. Int((int)RType.Pairlist + HasTag), .. Symbol(tag), .. item, .. Tagged(rest)]
            : Null;

    private static byte[] Vector<T>(RType flags, T[] values, Func<T, byte[]> write) =>
        [.. Int((int)flags), .. Int(values.Length), .. values.SelectMany(write)];

    private static byte[] Symbol(string name) => [.. Int((int)RType.Symbol), .. Text(name)];

    private static byte[] Text(string text) => Vector(RType.String, Encoding.UTF8.GetBytes(text), one => [one]);

    private static byte[] Int(int value) => [.. BitConverter.GetBytes(value).Reverse()];
}
