using System.IO.Hashing;
using Influence.Numerics;

namespace Influence.Data.Formats.Packing;

/// <summary>A decompressor's bytes, held to the limit on size, with one message for any damage.</summary>
/// <param name="kind">The packing's name.</param>
/// <param name="stored">What the decompressor reads, which this disposes.</param>
/// <param name="open">Starts the decompressor.</param>
/// <param name="outer">The packed file.</param>
internal sealed class UnpackedStream(string kind, IDisposable stored, Func<Stream> open, Content outer) : ReadOnlyStream
{
    private const int BytesBetweenChecks = 1 << 20;

    private Stream? _inner;
    private long _total;
    private bool _hasEnded;

    /// <summary>Whether the bytes are all there, given how many there were.</summary>
    public Predicate<long> IsWhole { get; init; } = _ => true;

    /// <summary>Takes every byte, for a decompressor that checks no sum of its own.</summary>
    public Crc32? Checksum { get; init; }

    /// <summary>A failure of the store is not the file's fault.</summary>
    public static bool IsDamage(Exception error) =>
        Content.IsDamage(error) && error is not IOException or EndOfStreamException;

    public static BadInputException Damaged(string kind) =>
        new($"The {kind} file is damaged or cut short, or has other bytes after its end. Copy or compress it again.");

    public override int Read(Span<byte> buffer)
    {
        if (_hasEnded || buffer.IsEmpty)
            return 0;
        outer.Cancellation.ThrowIfCancellationRequested();
        try
        {
            int read = (_inner ??= open()).Read(buffer[..Math.Min(buffer.Length, BytesBetweenChecks)]);
            outer.Expansion.Check(_total += read);
            Checksum?.Append(buffer[..read]);
            _hasEnded = read == 0;
            return read > 0 || IsWhole(_total) ? read : throw new InvalidDataException();
        }
        catch (NotImplementedException) when (kind == "xz")
        {
            // This is how SharpCompress says that it lacks a filter.
            throw new BadInputException(
                "The xz file uses a filter, such as that of --delta, which cannot be read. "
                    + "Unpack it, and give the file inside."
            );
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(kind);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _inner?.Dispose();
        stored.Dispose();
        base.Dispose(disposing);
    }
}
