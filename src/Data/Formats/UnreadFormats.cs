using System.Text;
using Influence.Numerics;

namespace Influence.Data.Formats;

/// <summary>Formats that are not read. Each is refused by name, with a way to export it.</summary>
internal sealed class UnreadFormats : ITableFormat
{
    private const string FromSas = "Export it from SAS with PROC EXPORT DBMS=CSV, or from R with ";
    private const string Unpack = "Unpack it, and give the file inside.";

    // Signatures have a character for each byte.
    private static readonly (int Offset, string Signature, string Name, string Advice)[] Known =
    [
        (12, "\u00C2\u00EA\u0081\u0060\u00B3\u0014\u0011\u00CF", "a SAS data set", FromSas + "haven::read_sas()."),
        (12, "\u00C2\u00EA\u0081\u0063\u00B3\u0014\u0011\u00CF", "a SAS catalog", "Export the data set as CSV."),
        (0, "HEADER RECORD*******LIB", "a SAS transport file", FromSas + "haven::read_xpt()."),
        (0, "**COMPRESSED** **COMPRESSED**", "a SAS CPORT file", "Restore it in SAS, and export it as CSV."),
        (40, "ASCII SPSS PORT FILE", "an SPSS portable file", "Save it from SPSS as .sav."),
        (8, "ENCRYPTEDSAV", "an encrypted SPSS file", "Save it from SPSS without a password."),
        (0, "ARROW1\0\0", "an Arrow or Feather file", "Save it as Parquet."),
        (0, "SQLite format 3\0", "an SQLite database", "Export the table as CSV."),
        (0, "7z\u00BC\u00AF'\u001C", "a 7-Zip archive", Unpack),
        (0, "Rar!\u001A\u0007", "a RAR archive", Unpack),
        (0, "PK\u0007\u0008", "a part of a split zip archive", Unpack),
        (0, "\u0004\"M\u0018", "an LZ4 file", Unpack),
        (0, "\u001F\u009D", "a .Z file of Unix compress", Unpack),
    ];

    public bool Recognizes(ReadOnlySpan<byte> start) => Find(start) >= 0;

    public TableSource Inspect(Content content, ReadOptions options)
    {
        var (_, _, name, advice) = Known[Find(content.Start)];
        throw new BadInputException($"The file is {name}, which cannot be read. {advice}");
    }

    private static int Find(ReadOnlySpan<byte> start)
    {
        string opening = Encoding.Latin1.GetString(start[..Math.Min(start.Length, 80)]).PadRight(80);
        return Array.FindIndex(Known, format => opening.AsSpan(format.Offset).StartsWith(format.Signature));
    }
}
