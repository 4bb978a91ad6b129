namespace Influence.Data.Formats.Packing;

/// <summary>
/// All the streams of a bzip2 or xz file. Appending to one adds a stream, and parallel compressors write many.
/// </summary>
/// <param name="stored">The file.</param>
/// <param name="open">Starts a decompressor that reads one stream and no byte beyond it.</param>
/// <param name="allowsPadding">Whether zeros may stand between the streams, as well as after the last.</param>
internal sealed class JoinedStreams(Stream stored, Func<Stream, Stream> open, bool allowsPadding) : ReadOnlyStream
{
    private readonly PackedBytes _packed = new(stored);
    private Stream? _current;

    public override int Read(Span<byte> buffer)
    {
        while (true)
        {
            if ((_current ??= open(_packed)).Read(buffer) is > 0 and int read)
                return read;
            _current.Dispose();
            _current = null;
            long end = _packed.Position;
            if (_packed.EndsAfterZeros())
                return 0;
            if (_packed.Position > end && !allowsPadding)
                throw new InvalidDataException();
        }
    }

    protected override void Dispose(bool disposing)
    {
        _current?.Dispose();
        _packed.Dispose();
        base.Dispose(disposing);
    }
}
