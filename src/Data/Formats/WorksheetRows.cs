using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace Influence.Data.Formats;

/// <summary>
/// Finds where the values of an .xlsx workbook end. The library counts rows that are only formatted, and visits every
/// cell of them.
/// </summary>
internal static class WorksheetRows
{
    /// <summary>The last row, from 1, that has a value in any sheet; null if none is found.</summary>
    public static int? LastFilled(ZipArchive workbook, CancellationToken cancellation) =>
        workbook
            .Entries.Where(entry => entry.Length > 0 && Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML")
            .Max(entry => LastFilled(entry, cancellation));

    private static int? LastFilled(ZipArchiveEntry part, CancellationToken cancellation)
    {
        using var stream = part.Open();
        using var xml = XmlReader.Create(stream);
        xml.MoveToContent();
        if (xml.LocalName != "worksheet")
            return null;
        int? last = null;
        for (int row = 0; xml.Read(); )
        {
            cancellation.ThrowIfCancellationRequested();
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                row = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out int given)
                    ? given
                    : row + 1;
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" })
                last = Math.Max(last ?? 0, row);
        }

        return last;
    }
}
