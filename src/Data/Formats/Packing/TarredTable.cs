using System.Formats.Tar;
using System.Text;
using Influence.Numerics;

namespace Influence.Data.Formats.Packing;

/// <summary>The one table in a tar archive.</summary>
internal static class TarredTable
{
    private const string Kind = "tar";
    private const int HeaderSize = 512;
    private static readonly Range ChecksumField = 148..156;

    /// <summary>
    /// The oldest tar has no signature, but every header states its sum in octal, counting that field as spaces.
    /// </summary>
    public static bool Recognizes(ReadOnlySpan<byte> start)
    {
        if (start.Length < HeaderSize || !start[..HeaderSize].Contains((byte)0))
            return false;
        int sum = 0;
        for (int i = 0; i < HeaderSize; i++)
            sum += i >= ChecksumField.Start.Value && i < ChecksumField.End.Value ? ' ' : start[i];
        string stated = Encoding.Latin1.GetString(start[ChecksumField].Trim(" \0"u8));
        return stated.TrimStart('0') == Convert.ToString(sum, 8);
    }

    public static Func<Stream> Find(Content outer)
    {
        var entries = List(outer);
        int index = ArchivedFiles.FindTable(Kind, entries.Select(entry => entry.Path));
        return () =>
        {
            var stored = outer.Open();
            Stream Open()
            {
                var reader = new TarReader(stored);
                for (int i = 0; i < index; i++)
                    reader.GetNextEntry();
                return reader.GetNextEntry()!.DataStream ?? Stream.Null;
            }

            return new UnpackedStream(Kind, stored, Open, outer)
            {
                IsWhole = length => length == entries[index].Length,
            };
        };
    }

    /// <summary>Reads to the very end, which checks the sums of any compression round the archive.</summary>
    private static List<(string Path, long Length)> List(Content outer)
    {
        using var stored = outer.Open();
        using var reader = new TarReader(stored, leaveOpen: true);
        using var rest = new PackedBytes(stored);
        List<(string, long)> entries = [];
        try
        {
            while (reader.GetNextEntry() is { } entry)
            {
                if (entry is PaxTarEntry pax && pax.ExtendedAttributes.Keys.Any(IsAboutHoles))
                    throw Sparse();
                bool isFile =
                    entry.EntryType
                    is TarEntryType.RegularFile
                        or TarEntryType.V7RegularFile
                        or TarEntryType.ContiguousFile;
                entries.Add((isFile ? entry.Name : "", entry.Length));
            }

            return rest.EndsAfterZeros() ? entries : throw UnpackedStream.Damaged(Kind);
        }
        catch (NotSupportedException)
        {
            throw Sparse();
        }
        catch (Exception error) when (UnpackedStream.IsDamage(error))
        {
            throw UnpackedStream.Damaged(Kind);
        }
    }

    private static bool IsAboutHoles(string attribute) => attribute.StartsWith("GNU.sparse", StringComparison.Ordinal);

    private static BadInputException Sparse() =>
        new("The tar archive has a sparse or split file, which cannot be read. Unpack it, and give the table.");
}
