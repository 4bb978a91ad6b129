using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>
/// (p^λ − q^λ)/2λ for the shares p and q of the range that lie below and above the response, each taken about
/// its geometric mean.
/// </summary>
internal sealed class FoldedResponse : TransformedResponse
{
    private readonly double belowCentre;
    private readonly double aboveCentre;
    private readonly double[] below;
    private readonly double[] above;

    public FoldedResponse(PowerFamily family, double[] values, LinearFit fit)
        : base(values.Length)
    {
        Unit = family.UpperLimit + (2 * family.Shift);
        (belowCentre, below) = BoxCox.CentredLogs(Array.ConvertAll(values, value => (value + family.Shift) / Unit));
        (aboveCentre, above) = BoxCox.CentredLogs(
            Array.ConvertAll(values, value => (family.UpperLimit - value + family.Shift) / Unit)
        );
        KeepsConstant = !SpansConstant(fit);
        Rate = -Math.Min(belowCentre + below.Min(), aboveCentre + above.Min());
        Limit = LargestExponent / Rate;
    }

    /// <summary>
    /// The powers 1 and 2 both leave the response linear, so there is usually a peak on each side of them.
    /// </summary>
    public override IEnumerable<double> Landmarks =>
        Enumerable.Range(1, 12).Select(quarters => quarters / 4.0).Where(lambda => lambda < Limit);

    public override void FillValues(double lambda, int start, Span<double> target)
    {
        double p = Math.Exp(lambda * belowCentre),
            q = Math.Exp(lambda * aboveCentre);
        double constant = KeepsConstant ? q * BoxCox.Value(lambda, belowCentre - aboveCentre) : 0;
        for (int i = 0; i < target.Length; i++)
            target[i] =
                ((p * BoxCox.Value(lambda, below[start + i])) - (q * BoxCox.Value(lambda, above[start + i])) + constant)
                / 2;
    }

    public override void FillSlopes(double lambda, int start, Span<double> target)
    {
        double p = Math.Exp(lambda * belowCentre),
            q = Math.Exp(lambda * aboveCentre);
        double Slope(double centre, double log) => (centre * BoxCox.Value(lambda, log)) + BoxCox.Slope(lambda, log);
        double constant = KeepsConstant ? q * Slope(aboveCentre, belowCentre - aboveCentre) : 0;
        for (int i = 0; i < target.Length; i++)
            target[i] =
                ((p * Slope(belowCentre, below[start + i])) - (q * Slope(aboveCentre, above[start + i])) + constant)
                / 2;
    }

    public override double LogJacobian(double lambda, int row) =>
        Math.Log(
            (Math.Exp((lambda - 1) * (belowCentre + below[row])) + Math.Exp((lambda - 1) * (aboveCentre + above[row])))
                / 2
        );

    public override double JacobianSlope(double lambda, int row)
    {
        double logP = belowCentre + below[row],
            logQ = aboveCentre + above[row];
        return logP + ((logQ - logP) / (1 + Math.Exp((lambda - 1) * (logP - logQ))));
    }

    public override double[] PlainSlopes()
    {
        double[] slopes = Slopes(1);
        Vectors.Scale(slopes, Unit);
        return slopes;
    }
}
