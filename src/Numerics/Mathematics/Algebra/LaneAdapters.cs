using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Influence.Numerics.Algebra;

// .NET keeps its own interface over the vector types internal, hence these four thin adapters.

internal readonly unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 All(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x.value / y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 z) =>
        new(Vector512.MultiplyAddEstimate(x.value, y.value, z.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 x, Lanes512 y) => new(Vector512.MaxNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(Lanes512 x, Lanes512 y) => Vector512.GreaterThanAny(x.value, y.value);

    [MethodImpl(AggressiveInlining)]
    public void Store(double* target) => value.Store(target);
}

internal readonly unsafe struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> value = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 All(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x.value / y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) =>
        new(Vector256.MultiplyAddEstimate(x.value, y.value, z.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) => new(Vector256.MaxNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(Lanes256 x, Lanes256 y) => Vector256.GreaterThanAny(x.value, y.value);

    [MethodImpl(AggressiveInlining)]
    public void Store(double* target) => value.Store(target);
}

internal readonly unsafe struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> value = value;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 All(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x.value / y.value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 z) =>
        new(Vector128.MultiplyAddEstimate(x.value, y.value, z.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 x, Lanes128 y) => new(Vector128.MaxNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(Lanes128 x, Lanes128 y) => Vector128.GreaterThanAny(x.value, y.value);

    [MethodImpl(AggressiveInlining)]
    public void Store(double* target) => value.Store(target);
}

internal readonly unsafe struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double value = value;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)]
    public static OneLane Load(double* source) => new(*source);

    [MethodImpl(AggressiveInlining)]
    public static OneLane All(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator +(OneLane x, OneLane y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator -(OneLane x, OneLane y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator *(OneLane x, OneLane y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator /(OneLane x, OneLane y) => new(x.value / y.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane MultiplyAdd(OneLane x, OneLane y, OneLane z) =>
        new(double.MultiplyAddEstimate(x.value, y.value, z.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Max(OneLane x, OneLane y) => new(double.MaxNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Min(OneLane x, OneLane y) => new(double.MinNative(x.value, y.value));

    [MethodImpl(AggressiveInlining)]
    public static bool AnyGreater(OneLane x, OneLane y) => x.value > y.value;

    [MethodImpl(AggressiveInlining)]
    public void Store(double* target) => *target = value;
}
