using Influence.Data.Formats.Stored;
using Influence.Data.Text;

namespace Influence.Data.Formats.R;

/// <summary>
/// R's alternative representations (ALTREP), in which a class saves a state of its own choosing in place of a vector.
/// </summary>
internal sealed class AlternativeForms(Content content)
{
    // R's NA is the NaN that has this in its lower half.
    private const int MarkOfNa = 1954;

    private double _memory;

    /// <summary>The vector, without its attributes.</summary>
    /// <param name="info">The class, its package and the type of vector that it stands for.</param>
    /// <param name="state">What the class saved.</param>
    public RObject Restore(RObject info, RObject state)
    {
        var (name, package) = (info.Items[0].Texts[0]!, info.Items[1].Texts[0]!);
        var type = (RType)info.Items[2].Numbers[0];
        return (package, name) switch
        {
            ("base", "compact_intseq" or "compact_realseq") => Sequence(type, state.Numbers),
            ("base", "deferred_string") => AsText(state.Items[0], state.Tail ?? RObject.Nothing),
            ("base", ['w', 'r', 'a', 'p', '_', ..]) => state.Items[0],
            ("arrow", _) when state.Type == type => state,
            _ when state.Type == type => state with { UnknownPackage = package },
            _ => Unreadable(type, package),
        };
    }

    /// <summary>A vector whose values only its package can make.</summary>
    public static RObject Unreadable(RType type, string package) =>
        new(type, length: null, () =>
            throw new UnreadableException(
                $"R's package {Spelling.Quote(package)} saved it in a form of its own (ALTREP)",
                "In R, read the file and save it again with version = 2, as in saveRDS(x, file, version = 2)."
            )
        );

    private RObject Sequence(RType type, double[] state)
    {
        if (state is not [>= 0 and < long.MaxValue / StringPool.BytesForString and var length, var first, var step])
            throw ByteReader.CutShort();
        return new(type, (long)length, () =>
        {
            Reserve((long)length * sizeof(double));
            double[] values = new double[(long)length];
            for (int i = 0; i < values.Length; i++)
                values[i] = first + (i * step);
            return values;
        });
    }

    /// <summary>What as.character() gives, under the options scipen and OutDec that were in force.</summary>
    private RObject AsText(RObject numbers, RObject options)
    {
        int penalty = options.Numbers is [var scipen] ? (int)scipen : 0;
        string mark = options["OutDec"].Texts is [{ Length: 1 } other] ? other : ".";
        string? Write(double value)
        {
            content.Cancellation.ThrowIfCancellationRequested();
            if (numbers.Type != RType.Reals)
                return double.IsNaN(value) ? null : NumberText.AsCode(value);
            if (double.IsNaN(value))
                return (int)BitConverter.DoubleToInt64Bits(value) == MarkOfNa ? null : "NaN";
            return NumberText.Format(value, penalty).Replace(".", mark);
        }

        return new(RType.Strings, numbers.HasNumbers ? numbers.Length : throw ByteReader.CutShort(), () =>
        {
            Reserve((numbers.Length ?? 0) * StringPool.BytesForString);
            return Array.ConvertAll(numbers.Numbers, Write);
        });
    }

    private void Reserve(long bytes)
    {
        content.Expansion.Charge(bytes);
        Limits.CheckMemory(_memory += bytes);
    }
}
