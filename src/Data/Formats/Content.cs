using Influence.Data.Formats.Packing;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Formats;

/// <summary>A file's bytes, unpacked if need be and held to the limit on size.</summary>
internal sealed class Content
{
    private const int StartLength = 1 << 16;

    // As many as a gzipped R file in a .tar.gz in a zip has.
    private const int MaxLayers = 4;

    private readonly Func<Stream> _open;
    private readonly bool _isPacked;
    private byte[]? _unpacked;

    private Content(Func<Stream> open, bool isPacked, Expansion expansion, CancellationToken cancellation)
    {
        (_open, _isPacked, Expansion, Cancellation) = (open, isPacked, expansion, cancellation);
        using var stream = open();
        byte[] start = new byte[StartLength];
        Start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    /// <summary>The first bytes, from which the format is told.</summary>
    public byte[] Start { get; }

    /// <summary>Takes the charge for all that is made from the file, through every layer of packing.</summary>
    public Expansion Expansion { get; }

    public CancellationToken Cancellation { get; }

    public static Content Of(Func<Stream> open, Limits limits, CancellationToken cancellation)
    {
        long length;
        using (var stored = open())
            limits.CheckBytes(length = stored.Length);
        var expansion = new Expansion(length, limits);
        Stream OpenStored() => new CancellableStream(open(), cancellation);
        var content = new Content(OpenStored, isPacked: false, expansion, cancellation);
        for (int layer = 0; Unpacker.For(content) is { } unpack; layer++)
        {
            if (layer == MaxLayers)
                throw new BadInputException(
                    $"The file is compressed or archived more than {MaxLayers} times over. Unpack it first."
                );
            content = new Content(unpack, isPacked: true, expansion, cancellation);
        }

        return content;
    }

    /// <summary>Runs a format's decoder. Given a damaged file, they throw all manner of things.</summary>
    public static T Decode<T>(string format, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (UnreadableException error)
        {
            throw new BadInputException($"The file cannot be read as {format}: {error.Message}");
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new BadInputException(
                $"The file cannot be read as {format}: {Spelling.Quote(error.Message)}. "
                    + "Save it again without a password, or export it as CSV."
            );
        }
    }

    public static bool IsDamage(Exception error) => error is not (BadInputException or OperationCanceledException);

    public Stream Open() => _open();

    public Stream OpenSeekable()
    {
        if (!_isPacked)
            return _open();
        if (_unpacked is null)
        {
            long length = Length();
            Limits.CheckMemory(length);
            if (length > Array.MaxLength)
                throw new BadInputException("The file is too large to read while compressed. Decompress it first.");
            byte[] bytes = new byte[length];
            using var stream = Open();
            stream.ReadExactly(bytes);
            _unpacked = bytes;
        }

        return new CancellableStream(new MemoryStream(_unpacked, writable: false), Cancellation);
    }

    /// <summary>Counts the bytes. Of a packed file, that also checks its sums.</summary>
    public long Length()
    {
        using var stream = Open();
        if (!_isPacked)
            return stream.Length;
        long length = 0;
        byte[] scratch = new byte[StartLength];
        while (stream.Read(scratch) is > 0 and int read)
            length += read;
        return length;
    }
}
