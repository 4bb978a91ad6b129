using System.Text;
using Influence.Data.Formats.Delimited;

namespace Influence.Data.Formats.Stored;

/// <summary>Decodes a file's strings, holding each distinct one once and all of them within the memory.</summary>
internal sealed class StringPool(Encoding encoding)
{
    public const int BytesForString = 60;
    private const int LongestOnStack = 256;

    private readonly HashSet<string> _known = [];
    private double _bytes;

    /// <summary>
    /// For a file that names no encoding: the user's, or else UTF-8 where it can be and Windows-1252 if not.
    /// </summary>
    public static StringPool Undeclared(ReadOptions options) =>
        new(TextEncoding.Choose([], options.Encoding, new WesternFallback()));

    public string Decode(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = bytes.Length <= LongestOnStack ? stackalloc char[bytes.Length] : new char[bytes.Length];
        text = text[..encoding.GetChars(bytes, text)];
        if (_known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? known))
            return known;
        Limits.CheckMemory(_bytes += BytesForString + (2.0 * text.Length));
        _known.Add(known = text.ToString());
        return known;
    }
}
