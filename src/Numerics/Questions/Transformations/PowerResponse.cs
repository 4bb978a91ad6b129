using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>
/// The power and modulus families, divided by g^λ for the geometric mean g:
/// sign · (((y/g)^λ − 1)/λ + (1 − g^−λ)/λ). The second term would swamp the first for a large or narrow response,
/// so it is left out wherever the model absorbs it.
/// </summary>
internal sealed class PowerResponse : TransformedResponse
{
    private readonly double centre;
    private readonly double[] logs;
    private readonly double[]? signs;

    public PowerResponse(PowerFamily family, double[] values, LinearFit fit)
        : base(values.Length)
    {
        if (family.Kind == PowerKind.Modulus)
        {
            signs = Array.ConvertAll(values, value => value + family.Shift < 0 ? -1.0 : 1.0);
            (centre, logs) = BoxCox.CentredLogs(Array.ConvertAll(values, value => Math.Abs(value + family.Shift)), 1);
        }
        else
        {
            (centre, logs) = BoxCox.CentredLogs(values, family.Shift);
        }

        double spread = Math.Max(logs.Max(), -logs.Min());
        KeepsConstant = !(signs is null ? SpansConstant(fit) : Spans(fit, signs));
        Unit = Math.Exp(centre);
        Rate = KeepsConstant ? Math.Max(spread, Math.Abs(centre)) : spread;
        Limit = LargestExponent / (spread > 0 ? spread : Rate);
    }

    public override void FillValues(double lambda, int start, Span<double> target)
    {
        double constant = KeepsConstant ? BoxCox.Value(-lambda, centre) : 0;
        for (int i = 0; i < target.Length; i++)
            target[i] = (signs?[start + i] ?? 1) * (BoxCox.Value(lambda, logs[start + i]) + constant);
    }

    public override void FillSlopes(double lambda, int start, Span<double> target)
    {
        double constant = KeepsConstant ? -BoxCox.Slope(-lambda, centre) : 0;
        for (int i = 0; i < target.Length; i++)
            target[i] = (signs?[start + i] ?? 1) * (BoxCox.Slope(lambda, logs[start + i]) + constant);
    }

    public override double LogJacobian(double lambda, int row) => (lambda - 1) * logs[row];

    public override double JacobianSlope(double lambda, int row) => logs[row];

    /// <summary>
    /// Without an intercept the test is still of y itself, against y(ln(y/g) − 1), though the family has y − 1 there.
    /// </summary>
    public override (double[] Values, double[] Slopes) Untransformed() =>
        KeepsConstant && signs is null
            ? (Array.ConvertAll(logs, Math.Exp), Array.ConvertAll(logs, log => Math.Exp(log) * (log - 1)))
            : base.Untransformed();

    public override double[] PlainSlopes()
    {
        double[] slopes = Slopes(1);
        if (KeepsConstant)
            Vectors.AddScaled(slopes, centre, Values(1));
        Vectors.Scale(slopes, Unit);
        return slopes;
    }
}
