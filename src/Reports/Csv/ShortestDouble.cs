using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Influence.Reports.Csv;

/// <summary>
/// The shortest text that reads back as the same double, in the runtime's layout and several times as fast. The digits
/// come from Giulietti's Schubfach method (2020): scale by the power of ten that makes the interval of numbers that round
/// to the double between 1 and 10 wide, so that it holds at most one multiple of ten and at least one whole number.
/// </summary>
internal static class ShortestDouble
{
    /// <summary>The bytes that <see cref="Write"/> may touch, which is more than it keeps.</summary>
    public const int Room = 48;

    private const int FractionBits = 52;
    private const int MostDigits = 17;
    private const ulong Zeros = 0x3030303030303030;

    // The range handled here. The runtime takes the rare rest.
    private const double Least = 1e-80, Greatest = 1e15;
    private const int PowerCount = 98;

    private static readonly (ulong High, ulong Low)[] Powers = PowersOfTen();

    /// <summary>Writes a finite number as UTF-8, and returns its length.</summary>
    public static int Write(double value, Span<byte> target)
    {
        double size = Math.Abs(value);
        if (size is not (>= Least and < Greatest))
            return WriteByRuntime(value, target);

        int sign = (int)(BitConverter.DoubleToUInt64Bits(value) >> 63);
        target[0] = (byte)'-';
        target = target[sign..];

        // size = 0.d₁d₂…d₁₇ × 10^point
        ulong digits = Digits(BitConverter.DoubleToUInt64Bits(size), out int power);
        int isShort = Bit(digits < 10_000_000_000_000_000), point = MostDigits - power - isShort;
        digits *= (ulong)(1 + (9 * isShort));
        ulong upper = digits / 100_000_000, first = upper / 100_000_000;
        ulong middle = EightDigits(upper - (first * 100_000_000)), last = EightDigits(digits - (upper * 100_000_000));
        int count = MostDigits - (BitOperations.LeadingZeroCount(last) / 8) - (last == 0 ? BitOperations.LeadingZeroCount(middle) / 8 : 0);

        bool scientific = point < -3;
        int start = point > 0 || scientific ? 0 : 2 - point;
        BinaryPrimitives.WriteUInt64LittleEndian(target, Zeros ^ (('0' ^ '.') << 8));
        target[start] = (byte)('0' + first);
        if (scientific)
        {
            // The point that the leading zeros would have had is already in place.
            WriteRest(target[2..], middle, last);
            int end = count + Bit(count > 1), exponent = 1 - point;
            BinaryPrimitives.WriteInt32LittleEndian(target[end..], 'E' | ('-' << 8) | (('0' + (exponent / 10)) << 16) | (('0' + (exponent % 10)) << 24));
            return sign + end + 4;
        }

        WriteRest(target[(start + 1)..], middle, last);
        if (point <= 0)
            return sign + start + count;
        if (count <= point)
            return sign + point;
        Vector128.Create<byte>(target[point..]).CopyTo(target[(point + 1)..]);
        target[point] = (byte)'.';
        return sign + count + 1;
    }

    // The runtime's shortest form of some powers of two reads back as the double below.
    private static int WriteByRuntime(double value, Span<byte> target) =>
        (value + 0.0).TryFormat(target, out int written, double.IsPow2(Math.Abs(value)) ? "G17" : null, CultureInfo.InvariantCulture) ? written : 0;

    /// <summary>The 16 or 17 digits d, trailing zeros included, with d / 10^power the shortest and then nearest decimal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(ulong bits, out int power)
    {
        ulong fraction = bits & ((1UL << FractionBits) - 1), quarters = 4 * (fraction | (1UL << FractionBits));
        int exponent = (int)(bits >> FractionBits) - 1075;

        // Under a power of two the doubles are twice as close. The constants are log₁₀ 2, log₁₀(4/3) and log₂ 10 in fixed point.
        int lopsided = Bit(fraction == 0);
        power = -(((exponent * 1262611) - (lopsided * 524031)) >> 22);
        int shift = exponent + ((power * 1741647) >> 19) + 1;
        var ten = Powers[power];

        // All three are in quarters of the last digit. An odd double does not own the ends of its interval.
        ulong odd = fraction & 1, centre = Scale(ten, quarters << shift);
        ulong low = Scale(ten, (quarters - 2 + (ulong)lopsided) << shift) + odd, high = Scale(ten, (quarters + 2) << shift) - odd;

        // Which case holds is a coin toss, so they are combined by arithmetic and not by branches.
        ulong below = centre / 4, tenBelow = below / 10 * 10;
        int tenUp = Bit((4 * tenBelow) + 40 <= high), tenFits = Bit(low <= 4 * tenBelow) | tenUp;
        int nearerUp = Bit((centre & 3) + (below & 1) > 2);
        int up = Bit((4 * below) + 4 <= high) & (Bit(low > 4 * below) | nearerUp);
        ulong nearest = below + (ulong)up;
        return nearest + ((tenBelow + (ulong)(10 * tenUp) - nearest) & (ulong)-(long)tenFits);
    }

    /// <summary>The top 64 bits of the product, made odd where it is inexact, so that comparisons with even numbers are exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scale((ulong High, ulong Low) ten, ulong value)
    {
        ulong carried = Math.BigMul(ten.Low, value, out _), top = Math.BigMul(ten.High, value, out _), rest = (ten.High * value) + carried;
        return (top + (ulong)Bit(rest < carried)) | (uint)Bit(rest > 1);
    }

    /// <summary>One digit to a byte, the first lowest: each step halves every field of the word at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong value)
    {
        ulong leading = (uint)value / 10_000, fours = leading | ((value - (leading * 10_000)) << 32);
        leading = ((fours * 5243) >> 19) & 0x0000007F0000007F;
        ulong twos = leading | ((fours - (leading * 100)) << 16);
        leading = ((twos * 103) >> 10) & 0x000F000F000F000F;
        return leading | ((twos - (leading * 10)) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteRest(Span<byte> target, ulong middle, ulong last)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(target[8..], last | Zeros);
        BinaryPrimitives.WriteUInt64LittleEndian(target, middle | Zeros);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    /// <summary>The leading 128 bits of each power of ten, rounded up.</summary>
    private static (ulong High, ulong Low)[] PowersOfTen()
    {
        var powers = new (ulong, ulong)[PowerCount];
        var exact = BigInteger.One << 128;
        for (int power = 0; power < powers.Length; power++, exact *= 10)
        {
            var leading = ((exact - 1) >> ((int)exact.GetBitLength() - 128)) + 1;
            powers[power] = ((ulong)(leading >> 64), (ulong)(leading & ulong.MaxValue));
        }

        return powers;
    }
}
