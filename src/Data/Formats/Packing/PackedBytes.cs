namespace Influence.Data.Formats.Packing;

/// <summary>Buffers what a decompressor reads, so that what it leaves can be looked at.</summary>
internal sealed class PackedBytes(Stream stored) : ReadOnlyStream
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private long _start;
    private int _next;
    private int _end;

    public override long Position => _start + _next;

    /// <summary>Some of the next bytes, which are left unread. It is empty only at the end.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        if (_next == _end)
            (_start, _next, _end) = (Position, 0, stored.Read(_buffer));
        return _buffer.AsSpan(_next.._end);
    }

    public override int ReadByte() => _next < _end || !Peek().IsEmpty ? _buffer[_next++] : -1;

    /// <summary>Fills the buffer, since the decompressors take a short read for the end.</summary>
    public override int Read(Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && Peek() is { IsEmpty: false } ahead)
        {
            int count = Math.Min(ahead.Length, buffer.Length - filled);
            ahead[..count].CopyTo(buffer[filled..]);
            (_next, filled) = (_next + count, filled + count);
        }

        return filled;
    }

    /// <summary>Passes over the zeros with which tapes and tar pad a file, and tells whether that was all.</summary>
    public bool EndsAfterZeros()
    {
        while (Peek() is { IsEmpty: false } ahead)
        {
            int zeros = ahead.IndexOfAnyExcept((byte)0);
            _next += zeros < 0 ? ahead.Length : zeros;
            if (zeros >= 0)
                return false;
        }

        return true;
    }
}
