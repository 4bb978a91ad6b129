using System.IO.Hashing;

namespace Influence.Grains.Storage;

/// <summary>
/// A JSON document's CRC-32, as a last line with a space or a tab for each bit. Releases 1.0 and 1.1 refuse a key that
/// they do not know but pass over white space, so their silos can share the store. What they write has no such line.
/// </summary>
internal static class DocumentChecksum
{
    private const int Bits = 32;
    private const int LineBytes = Bits + 2;

    public static byte[] Append(ReadOnlySpan<byte> json) => [.. json, .. LineOf(json)];

    /// <summary>Whether the document has a checksum that is not its own.</summary>
    public static bool Fails(ReadOnlySpan<byte> stored) =>
        stored.Length > LineBytes
        && stored[^LineBytes..] is [(byte)'\n', .. var bits, (byte)'\n'] line
        && !bits.ContainsAnyExcept((byte)' ', (byte)'\t')
        && !line.SequenceEqual(LineOf(stored[..^LineBytes]));

    private static byte[] LineOf(ReadOnlySpan<byte> json)
    {
        uint crc = Crc32.HashToUInt32(json);
        var bits = Enumerable.Range(0, Bits).Select(bit => (byte)(((crc >> bit) & 1) == 1 ? '\t' : ' '));
        return [(byte)'\n', .. bits, (byte)'\n'];
    }
}
