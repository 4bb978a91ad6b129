namespace Influence.Numerics.Sweeps.Sets;

/// <summary>A value for each row of a set of three. Rows that a smaller set lacks are zero throughout.</summary>
internal readonly record struct SetVector(double A, double B, double C)
{
    public static SetVector operator -(SetVector x, SetVector y) => new(x.A - y.A, x.B - y.B, x.C - y.C);

    public double this[int place] =>
        place switch
        {
            0 => A,
            1 => B,
            _ => C,
        };

    public double Dot(SetVector other) => (A * other.A) + (B * other.B) + (C * other.C);
}

/// <summary>A set's block of I − H, factorised as LDL′.</summary>
internal readonly struct SetMatrix
{
    public static readonly SetMatrix Identity = new(new(1, 1, 1), default);

    private readonly double ba;
    private readonly double ca;
    private readonly double cb;
    private readonly SetVector pivots;

    /// <summary>Takes the diagonal, and the entries below it in the order BA, CA, CB.</summary>
    public SetMatrix(SetVector diagonal, SetVector below)
    {
        Below = below;
        (ba, ca) = (below.A / diagonal.A, below.B / diagonal.A);
        double second = diagonal.B - (ba * below.A),
            cross = below.C - (ca * below.A);
        cb = cross / second;
        pivots = new(diagonal.A, second, diagonal.C - (ca * below.B) - (cb * cross));
    }

    public SetVector Below { get; }

    /// <summary>Each row's 1 − h once the rows before it are deleted.</summary>
    public SetVector Pivots => pivots;

    /// <summary>A lower bound on its eigenvalues, by its determinant and by Gershgorin's circles.</summary>
    public double LeastEigenvalue()
    {
        var (ab, ac, bc) = (Math.Abs(Below.A), Math.Abs(Below.B), Math.Abs(Below.C));
        double second = pivots.B + (ba * Below.A);
        double third = pivots.C + (ca * Below.B) + (cb * cb * pivots.B);
        return Math.Max(Math.Min(pivots.A - ab - ac, Math.Min(second - ab - bc, third - ac - bc)), Determinant);
    }

    /// <summary>No eigenvalue is over 1, so none is under this.</summary>
    public double Determinant => pivots.A * pivots.B * pivots.C;

    /// <summary>Whether it is singular, given the rounding error in its entries.</summary>
    public bool IsSingular(double error) =>
        !(
            pivots.A > error
            && pivots.B > error * (1 + (ba * ba))
            && pivots.C > error * (1 + (cb * cb) + Math.Pow(ca - (cb * ba), 2))
        );

    public SetVector Solve(SetVector right)
    {
        double b = right.B - (ba * right.A),
            c = (right.C - (ca * right.A) - (cb * b)) / pivots.C;
        b = (b / pivots.B) - (cb * c);
        return new((right.A / pivots.A) - (ba * b) - (ca * c), b, c);
    }

    /// <summary>x′Mx, as a sum of squares.</summary>
    public double Square(SetVector x)
    {
        double a = x.A + (ba * x.B) + (ca * x.C),
            b = x.B + (cb * x.C);
        return pivots.Dot(new(a * a, b * b, x.C * x.C));
    }
}
