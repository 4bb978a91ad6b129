namespace Influence.Data.Formats.Packing;

/// <summary>
/// Feeds <see cref="System.IO.Compression.GZipStream"/>, which joins a file's members but ends quietly at a cut, or at
/// any byte that starts no member. So zeros at the end of a read are handed over apart, and one is added to the file:
/// if the file is whole, the decompressor stops at zeros, and nothing else is left.
/// </summary>
internal sealed class GzipFeed(Stream stored) : ReadOnlyStream
{
    private readonly PackedBytes _packed = new(stored);
    private bool _gaveZeros;
    private bool _hasAddedZero;

    /// <summary>Whether the decompressor, which has stopped, took the whole file.</summary>
    public bool IsUsedUp() => _gaveZeros && _packed.EndsAfterZeros();

    public override int Read(Span<byte> buffer)
    {
        var ahead = _packed.Peek();
        if (ahead.IsEmpty)
        {
            if (_hasAddedZero)
                throw new EndOfStreamException();
            (buffer[0], _gaveZeros, _hasAddedZero) = (0, true, true);
            return 1;
        }

        ahead = ahead[..Math.Min(ahead.Length, buffer.Length)];
        int beforeZeros = ahead.TrimEnd((byte)0).Length;
        _gaveZeros = beforeZeros == 0;
        return _packed.Read(buffer[..(_gaveZeros ? ahead.Length : beforeZeros)]);
    }

    protected override void Dispose(bool disposing)
    {
        _packed.Dispose();
        base.Dispose(disposing);
    }
}
