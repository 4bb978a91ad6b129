using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Influence.Numerics.Algebra;

/// <summary>
/// A register of doubles, so that a kernel is written once for every width. Results may differ in the last bit
/// between processors, so kernels built on this only nominate.
/// </summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Load(double* source);

    static abstract T All(double value);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    /// <summary>x · y + z</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    static abstract T Max(T x, T y);

    static abstract T Min(T x, T y);

    static abstract bool AnyGreater(T x, T y);

    void Store(double* target);
}

/// <summary>The register widths for which kernels are compiled.</summary>
internal enum LaneWidth
{
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

internal static class Lanes
{
    /// <summary>The widest registers that this processor runs at full speed.</summary>
    public static LaneWidth Widest =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Bits512
        : Vector256.IsHardwareAccelerated ? LaneWidth.Bits256
        : Vector128.IsHardwareAccelerated ? LaneWidth.Bits128
        : LaneWidth.Scalar;

    /// <summary>
    /// Memory that never moves and starts on a cache line. It lives as long as the returned array is reachable.
    /// </summary>
    public static unsafe double[] AllocateAligned(int length, out double* start)
    {
        var owner = GC.AllocateArray<double>(length + 8, pinned: true);
        start = (double*)(((nuint)Unsafe.AsPointer(ref owner[0]) + 63) & ~(nuint)63);
        return owner;
    }
}
