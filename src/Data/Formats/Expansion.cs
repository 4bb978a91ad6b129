using Influence.Numerics;

namespace Influence.Data.Formats;

/// <summary>
/// Holds what a file stands for to the limit on bytes, and in proportion to the file, so that a small one cannot take
/// minutes to read.
/// </summary>
/// <param name="storedBytes">The size of the file as the user gave it.</param>
/// <param name="limits">The limits.</param>
internal sealed class Expansion(long storedBytes, Limits limits)
{
    // The slowest decompressor gives this much in a few seconds.
    private const long BytesForAnyFile = 100_000_000;

    // Tables shrink some 3 to 100 times. One byte repeated shrinks 1,000 times in a zip, and a million in bzip2.
    private const int LargestRatio = 500;

    private long _charged;

    /// <summary>Refuses a file of which one form, such as its decompressed bytes, is this large.</summary>
    public void Check(double bytes)
    {
        long inProportion = BytesForAnyFile + (LargestRatio * storedBytes);
        if (limits.HoldsExpansion && bytes > inProportion && inProportion < limits.Bytes)
            throw new BadInputException(
                FormattableString.Invariant(
                    $"The file has {storedBytes:N0} bytes, but stands for more than {inProportion:N0} bytes of data. "
                )
                    + FormattableString.Invariant(
                        $"If that is as intended, pass --max-bytes {Math.Max(limits.Bytes, bytes):F0}."
                    )
            );
        limits.CheckBytes(bytes);
    }

    /// <summary>Counts values that are about to be made from a compact form, with all those made before.</summary>
    public void Charge(long bytes) => Check(Interlocked.Add(ref _charged, bytes));
}
