using System.IO.Compression;
using System.IO.Hashing;
using Influence.Numerics;
using SharpCompress.Common;

namespace Influence.Data.Formats.Packing;

/// <summary>The one table in a zip archive.</summary>
internal static class ZippedTable
{
    private const string Kind = "a zip archive or an Excel workbook";
    private const string Advice = "Unpack it, as 7-Zip can, and give the file inside.";

    /// <summary>What opens it, or null if the archive is a workbook.</summary>
    public static Func<Stream>? Find(Content outer)
    {
        if (Content.Decode(Kind, () => Choose(outer)) is not int index)
            return null;
        return () =>
        {
            var archive = new ZipArchive(outer.OpenSeekable());
            return Open(archive.Entries[index], outer, owned: archive);
        };
    }

    /// <summary>Refuses an entry that does not come to its stated size and checksum.</summary>
    public static void Verify(ZipArchiveEntry entry, Content outer)
    {
        using var stream = Open(entry, outer, owned: Stream.Null);
        stream.CopyTo(Stream.Null);
    }

    private static UnpackedStream Open(ZipArchiveEntry entry, Content outer, IDisposable owned)
    {
        var checksum = new Crc32();
        return new("zip", owned, () => Start(entry, outer), outer)
        {
            Checksum = checksum,
            IsWhole = length => length == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32,
        };
    }

    private static Stream Start(ZipArchiveEntry entry, Content outer)
    {
        if (entry.IsEncrypted)
            throw new BadInputException($"The zip archive is encrypted with a password. {Advice}");
        outer.Expansion.Check(entry.Length);
        try
        {
            return entry.Open();
        }
        catch (InvalidDataException)
        {
            if (UnreadMethod(entry, outer) is not { } method)
                throw;
            throw new BadInputException($"The zip archive is compressed with {method}, which cannot be read. {Advice}");
        }
    }

    /// <summary>The runtime does not tell an entry's method, so SharpCompress is asked.</summary>
    private static string? UnreadMethod(ZipArchiveEntry entry, Content outer)
    {
        using var stored = outer.OpenSeekable();
        using var archive = SharpCompress.Archives.Zip.ZipArchive.OpenArchive(stored);
        return archive.Entries.ElementAt(entry.Archive.Entries.IndexOf(entry)).CompressionType switch
        {
            CompressionType.None or CompressionType.Deflate or CompressionType.Deflate64 => null,
            CompressionType.BZip2 => "bzip2",
            CompressionType.Xz => "xz",
            CompressionType.ZStandard => "Zstandard",
            CompressionType.Explode => "Implode",
            CompressionType.Unknown => "an unknown method",
            var other => other.ToString(),
        };
    }

    private static ZipArchive Listed(Content outer)
    {
        var stored = outer.OpenSeekable();
        try
        {
            var archive = new ZipArchive(stored);

            // The list is read when it is first asked for.
            _ = archive.Entries;
            return archive;
        }
        catch (InvalidDataException)
        {
            stored.Dispose();
            throw new UnreadableException(
                "it is damaged or cut short, or is several archives joined end to end",
                "Copy it again, or give one archive."
            );
        }
    }

    private static int? Choose(Content outer)
    {
        using var archive = Listed(outer);
        bool Has(string name) =>
            archive.Entries.Any(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (Has("workbook.xml") || Has("workbook.bin"))
            return null;
        if (Has("mimetype") && Has("content.xml"))
            throw new BadInputException(
                "The file is an OpenDocument file, which cannot be read. Save it as .xlsx or CSV."
            );
        return ArchivedFiles.FindTable("zip", archive.Entries.Select(entry => entry.FullName));
    }
}
