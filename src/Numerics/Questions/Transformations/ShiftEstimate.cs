using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>
/// Chooses the shift of the shifted family. Its likelihood grows without bound as the least shifted value nears zero,
/// so the estimate is the highest peak short of that, on a ladder of ten steps to the decade. Where there is none, a
/// convention stands in.
/// </summary>
internal static class ShiftEstimate
{
    private const int StepsInDecade = 10;
    private const int CoarseStep = 4;
    private const int CoarseCount = 16;

    public static (double Shift, bool IsEstimated) Of(LinearFit fit)
    {
        double least = fit.Design.Response.Min();
        int top = (int)Math.Round(StepsInDecade * Math.Log10(fit.Design.Response.Max() - least));

        // The step sets the least shifted value. The shift is rounded so that it can be typed.
        double Shift(int step)
        {
            double gap = Math.Pow(10, (double)step / StepsInDecade);
            return RoundPower.Within(gap - least, (0.9 * gap) - least, (1.1 * gap) - least);
        }

        double Height(int step) =>
            new PowerFamily(PowerKind.Power, Shift(step)) is var family && family.Admits(least)
                ? new ProfileLikelihood(fit, family).LogLikelihood
                : double.NaN;

        // From a ten-thousandth of the range to a hundred times it.
        int[] steps = [.. Enumerable.Range(0, CoarseCount).Select(k => top - (4 * StepsInDecade) + (CoarseStep * k))];
        double[] heights = Array.ConvertAll(steps, Height);
        int[] peaks =
        [
            .. Enumerable
                .Range(1, CoarseCount - 2)
                .Where(k => heights[k] > heights[k - 1] && heights[k] > heights[k + 1]),
        ];
        return peaks.Length == 0
            ? (least > 0 ? 0 : Shift(top - StepsInDecade), false)
            : (
                Shift(
                    Enumerable
                        .Range(steps[peaks.MaxBy(k => heights[k])] - CoarseStep + 1, (2 * CoarseStep) - 1)
                        .MaxBy(Height)
                ),
                true
            );
    }
}
