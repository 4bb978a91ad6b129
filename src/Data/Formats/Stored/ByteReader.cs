using System.Buffers.Binary;

namespace Influence.Data.Formats.Stored;

/// <summary>
/// Reads the fields of a binary file in turn. No count in the file is trusted beyond the bytes that are left.
/// </summary>
/// <param name="stream">The bytes, which this disposes.</param>
/// <param name="length">How many there are at most.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class ByteReader(Stream stream, long length, CancellationToken cancellation) : IDisposable
{
    private byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _end;

    public ByteReader(Content content)
        : this(content.Open(), content.Length(), content.Cancellation) { }

    /// <summary>What a transfer may add to the end of a file.</summary>
    public static ReadOnlySpan<byte> Padding => "\0\r\n \u001A"u8;

    public bool IsBigEndian { get; set; }

    public long Position { get; private set; }

    public long Remaining => length - Position;

    public bool IsAtEnd => !Fill(1);

    public static InvalidDataException CutShort() => new("it is damaged or cut short");

    /// <summary>The bytes up to the first zero.</summary>
    public static ReadOnlySpan<byte> UpToZero(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes;

    /// <summary>The next bytes, valid until the next call.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        if ((uint)count > Remaining || !Fill(count))
            throw CutShort();
        (_next, Position) = (_next + count, Position + count);
        return _buffer.AsSpan(_next - count, count);
    }

    /// <summary>Passes over the given bytes if they come next.</summary>
    public bool Accept(ReadOnlySpan<byte> bytes)
    {
        bool isNext = Fill(bytes.Length) && _buffer.AsSpan(_next).StartsWith(bytes);
        if (isNext)
            Take(bytes.Length);
        return isNext;
    }

    public void Expect(ReadOnlySpan<byte> bytes)
    {
        if (!Accept(bytes))
            throw CutShort();
    }

    public void Skip(long count)
    {
        for (count = Counted(count, 1); count > 0; count -= _buffer.Length)
            Take((int)Math.Min(count, _buffer.Length));
    }

    /// <summary>Reads on, and tells whether anything is left but the given bytes.</summary>
    public bool HasMoreThan(ReadOnlySpan<byte> padding)
    {
        while (!IsAtEnd)
        {
            if (Take(_end - _next).ContainsAnyExcept(padding))
                return true;
        }

        return false;
    }

    /// <summary>A count of items, which must fit in the rest of the file at so many bytes each.</summary>
    public long Counted(long count, double bytesEach) =>
        count >= 0 && count * bytesEach <= Remaining ? count : throw CutShort();

    public byte Byte() => Take(1)[0];

    public int Int32() => (int)Unsigned(4);

    public long Int64() => (long)Unsigned(8);

    public double Double() => BitConverter.UInt64BitsToDouble(Unsigned(8));

    /// <summary>A whole number of up to eight bytes.</summary>
    public ulong Unsigned(int size) => Unsigned(Take(size));

    public ulong Unsigned(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length == sizeof(ulong))
            return IsBigEndian
                ? BinaryPrimitives.ReadUInt64BigEndian(bytes)
                : BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        ulong value = 0;
        for (int i = 0; i < bytes.Length; i++)
            value = (value << 8) | bytes[IsBigEndian ? i : bytes.Length - 1 - i];
        return value;
    }

    public void Dispose() => stream.Dispose();

    private bool Fill(int count)
    {
        int held = _end - _next;
        if (held >= count)
            return true;
        cancellation.ThrowIfCancellationRequested();
        Limits.CheckMemory(count);
        byte[] target = count > _buffer.Length ? new byte[count] : _buffer;
        _buffer.AsSpan(_next, held).CopyTo(target);
        (_buffer, _next) = (target, 0);
        _end = held + stream.ReadAtLeast(_buffer.AsSpan(held), count - held, throwOnEndOfStream: false);
        return _end >= count;
    }
}
