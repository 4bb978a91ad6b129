using System.IO.Compression;
using Influence.Data.Formats.Stored;

namespace Influence.Data.Formats.Spss;

/// <summary>An SPSS file's cases, each as it would be without compression.</summary>
internal sealed class SpssCases(ByteReader file, SpssDictionary dictionary, Content content) : IDisposable
{
    public const int SlotSize = 8;
    public const double SystemMissing = double.MinValue;

    // Any other code is a small whole number, plus the bias.
    private const byte Padding = 0;
    private const byte End = 252;
    private const byte Uncompressed = 253;
    private const byte Spaces = 254;
    private const byte Missing = 255;

    private readonly ByteReader _bytes = dictionary.Compression == 2 ? Inflated(file, content) : file;
    private readonly byte[] _codes = new byte[SlotSize];
    private int _nextCode = SlotSize;

    /// <summary>Fills the record, unless the cases have ended.</summary>
    public bool Read(Span<byte> record)
    {
        if (dictionary.Compression == 0)
        {
            if (_bytes.IsAtEnd)
                return false;
            _bytes.Take(record.Length).CopyTo(record);
            return true;
        }

        for (int start = 0; start < record.Length; start += SlotSize)
        {
            byte code = NextCode();
            if (code == End)
                return start == 0 ? false : throw ByteReader.CutShort();
            Expand(code, record.Slice(start, SlotSize));
        }

        return true;
    }

    /// <summary>Whether anything but padding follows the cases that have been read.</summary>
    public bool HasMore() =>
        _codes.AsSpan(_nextCode).ContainsAnyExcept(Padding, End)
        || _bytes.HasMoreThan([End, .. ByteReader.Padding])
        || file.HasMoreThan(ByteReader.Padding);

    public void Dispose() => _bytes.Dispose();

    /// <summary>Joins the zlib blocks, whose places a trailer lists.</summary>
    private static ByteReader Inflated(ByteReader file, Content content)
    {
        const int BiasAndBlockSize = (2 * sizeof(long)) + sizeof(int);
        file.Skip(sizeof(long));
        long trailer = file.Int64();
        file.Skip(sizeof(long));
        long next = file.Position;
        file.Skip(trailer - file.Position + BiasAndBlockSize);
        List<(long Start, int Size)> blocks = [];
        for (int left = file.Int32(); left > 0; left--)
        {
            file.Skip(sizeof(long));
            blocks.Add((file.Int64(), file.Int32()));
            next += blocks[^1].Start == next && blocks[^1].Size >= 0 ? file.Int32() : throw ByteReader.CutShort();
        }

        // A block that the list lacks would be rows lost, in a file that does not state how many it has.
        if (next != trailer)
            throw ByteReader.CutShort();
        long total = blocks.Sum(block => (long)block.Size);
        content.Expansion.Check(total);
        Limits.CheckMemory(total);
        if (total > Array.MaxLength)
            throw new InvalidDataException("it holds over 2 GB, so must be .sav and not .zsav");
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)total);
        using var stored = content.OpenSeekable();
        int filled = 0;
        foreach (var (start, size) in blocks)
        {
            stored.Position = start;
            using var block = new ZLibStream(stored, CompressionMode.Decompress, leaveOpen: true);
            block.ReadExactly(bytes, filled, size);
            filled += block.ReadByte() < 0 ? size : throw ByteReader.CutShort();
        }

        return new(new MemoryStream(bytes), total, content.Cancellation);
    }

    private byte NextCode()
    {
        while (true)
        {
            if (_nextCode == SlotSize)
            {
                if (_bytes.IsAtEnd)
                    return End;
                _bytes.Take(SlotSize).CopyTo(_codes);
                _nextCode = 0;
            }

            if (_codes[_nextCode++] is not Padding and var code)
                return code;
        }
    }

    private void Expand(byte code, Span<byte> slot)
    {
        if (code == Uncompressed)
        {
            _bytes.Take(SlotSize).CopyTo(slot);
        }
        else if (code == Spaces)
        {
            slot.Fill((byte)' ');
        }
        else
        {
            BitConverter.TryWriteBytes(slot, code == Missing ? SystemMissing : code - dictionary.Bias);
            if (file.IsBigEndian)
                slot.Reverse();
        }
    }
}
