using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

internal enum PowerKind
{
    /// <summary>((y + shift)^λ − 1)/λ (Box and Cox 1964).</summary>
    Power,

    /// <summary>sign(y) · ((|y| + 1)^λ − 1)/λ, of y + shift (John and Draper 1980).</summary>
    Modulus,

    /// <summary>((y + shift)^λ − (limit − y + shift)^λ)/λ (Mosteller and Tukey 1977).</summary>
    Folded,
}

/// <summary>A family of transformations of the response, indexed by a power λ.</summary>
internal sealed record PowerFamily(PowerKind Kind, double Shift = 0, double UpperLimit = 1)
{
    public bool Admits(double value) =>
        Kind == PowerKind.Modulus || (value + Shift > 0 && (Kind == PowerKind.Power || UpperLimit - value + Shift > 0));

    /// <summary>Applies the family to values that it admits, for use as the response of a fit's model.</summary>
    public TransformedResponse Apply(double[] values, LinearFit fit) =>
        Kind == PowerKind.Folded ? new FoldedResponse(this, values, fit) : new PowerResponse(this, values, fit);
}

/// <summary>
/// The transformed response z(λ), in any multiple that keeps it in range, and less any constant that the model absorbs.
/// The Jacobian is that of <see cref="Unit"/> · z, so the likelihood does not depend on the multiple.
/// </summary>
internal abstract class TransformedResponse(int rows)
{
    /// <summary>The largest exponent whose square, summed over the rows, is safely finite.</summary>
    protected const double LargestExponent = 250;

    /// <summary>What turns z(1) back into the response's units.</summary>
    public double Unit { get; protected init; }

    /// <summary>No term of z(λ) grows faster than exp(Rate · |λ|).</summary>
    public double Rate { get; protected init; }

    /// <summary>The largest |λ| that is searched.</summary>
    public double Limit { get; protected init; }

    /// <summary>Whether the model cannot absorb the family's constant term.</summary>
    public bool KeepsConstant { get; protected init; }

    /// <summary>Powers that a scan must visit, to tell neighbouring peaks apart.</summary>
    public virtual IEnumerable<double> Landmarks => [];

    public abstract void FillValues(double lambda, int start, Span<double> target);

    /// <summary>Writes dz/dλ.</summary>
    public abstract void FillSlopes(double lambda, int start, Span<double> target);

    public abstract double LogJacobian(double lambda, int row);

    /// <summary>The derivative of <see cref="LogJacobian"/> by λ.</summary>
    public abstract double JacobianSlope(double lambda, int row);

    public double[] Values(double lambda) => Column((start, target) => FillValues(lambda, start, target));

    public double[] Slopes(double lambda) => Column((start, target) => FillSlopes(lambda, start, target));

    public double TotalLogJacobian(double lambda) => Total(row => LogJacobian(lambda, row));

    public double TotalJacobianSlope(double lambda) => Total(row => JacobianSlope(lambda, row));

    /// <summary>z and dz/dλ at λ = 1, where the score test starts.</summary>
    public virtual (double[] Values, double[] Slopes) Untransformed() => (Values(1), Slopes(1));

    /// <summary>
    /// The family's own derivative at λ = 1, in the response's units: Andrews' variable, if these are fitted values.
    /// </summary>
    public abstract double[] PlainSlopes();

    /// <summary>Whether a column is a combination of the model's.</summary>
    public static bool Spans(LinearFit fit, double[] column)
    {
        var (coordinates, remainder) = fit.Factors.Split(column);
        return Vectors.Norm(remainder) <= fit.SpanRounding * Vectors.Norm(coordinates);
    }

    public static bool SpansConstant(LinearFit fit) =>
        fit.Design.HasIntercept || Spans(fit, [.. Enumerable.Repeat(1.0, fit.RowCount)]);

    private double[] Column(Action<int, Span<double>> fill)
    {
        var column = GC.AllocateUninitializedArray<double>(rows);
        Parallelism.ForChunks(rows, (start, count) => fill(start, column.AsSpan(start, count)));
        return column;
    }

    private double Total(Func<int, double> term) => Parallelism.SumChunks(rows, (start, count) =>
        {
            double sum = 0;
            for (int row = start; row < start + count; row++)
                sum += term(row);
            return [sum];
        })[0];
}
