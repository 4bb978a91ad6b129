using System.Collections.Concurrent;
using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>The model fitted to the response at one power.</summary>
/// <param name="Lambda">The power.</param>
/// <param name="Effects">Q′z.</param>
/// <param name="Rss">The residual sum of squares of z, and never less than rounding leaves.</param>
/// <param name="LogJacobian">Its sum over the rows.</param>
/// <param name="Height">The log-likelihood, less a constant; −∞ where z overflows.</param>
/// <param name="IsPerfect">Whether the residuals are only rounding.</param>
internal sealed record ProfilePoint(
    double Lambda,
    double[] Effects,
    double Rss,
    double LogJacobian,
    double Height,
    bool IsPerfect
);

/// <summary>
/// The likelihood of λ, maximised over the coefficients and the variance (Cook and Weisberg 2.4.7). It can have
/// several peaks, so it is scanned over every power that doubles can hold before the highest are refined. Each
/// power costs O(np).
/// </summary>
internal sealed class ProfileLikelihood
{
    // The scan is even in asinh(λ · rate): fine where the transformation curves gently, coarse where one row is
    // all that is left.
    private const double ScanStep = 0.35;
    private const int PeaksRefined = 3;
    private const double Rounding = 4e-15;
    private const double PerfectMargin = 1e3;

    // A hundred powers would otherwise each leave a long array to the collector.
    private readonly ConcurrentQueue<double[]> spare = [];

    public ProfileLikelihood(LinearFit fit, PowerFamily family)
    {
        (Fit, Family, Response) = (fit, family, family.Apply(fit.Design.Response, fit));
        double end = Math.Asinh(Response.Limit * Response.Rate);
        int steps = (int)Math.Ceiling(end / ScanStep);
        var powers = Enumerable
            .Range(-steps, (2 * steps) + 1)
            .Select(step => Math.Sinh(end * step / steps) / Response.Rate)
            .Union(Response.Landmarks)
            .Order();
        AtOne = At(1);

        // A fit that is perfect all the way to an end has only lost its other rows in the rounding of the extreme ones.
        var scan = Scan = [
            .. powers
                .Select(At)
                .SkipWhile(point => point.IsPerfect)
                .Reverse()
                .SkipWhile(point => point.IsPerfect)
                .Reverse()
                .DefaultIfEmpty(AtOne),
        ];
        Peaks =
        [
            .. Enumerable
                .Range(0, scan.Length)
                .Where(k =>
                    scan[k].Height >= scan[Math.Max(k - 1, 0)].Height
                    && scan[k].Height >= scan[Math.Min(k + 1, scan.Length - 1)].Height
                )
                .OrderByDescending(k => scan[k].Height)
                .Take(PeaksRefined)
                .Select(Climb)
                .OrderByDescending(point => point.Height),
        ];
    }

    public LinearFit Fit { get; }

    public PowerFamily Family { get; }

    public TransformedResponse Response { get; }

    /// <summary>The powers that were scanned, rising.</summary>
    public ProfilePoint[] Scan { get; }

    /// <summary>The highest few, the highest first.</summary>
    public ProfilePoint[] Peaks { get; }

    public ProfilePoint Best => Peaks[0];

    public ProfilePoint AtOne { get; }

    /// <summary>Whether the likelihood is still rising at the end of the scan.</summary>
    public bool IsAtEdge => !Best.IsPerfect && IsEnd(Best);

    /// <summary>−n/2 · ln(RSS/n) + ln J at the estimate.</summary>
    public double LogLikelihood =>
        Best.IsPerfect
            ? double.PositiveInfinity
            : Best.Height + (Fit.RowCount * ((Math.Log(Fit.RowCount) / 2) - Math.Log(Response.Unit)));

    /// <summary>The statistic for λ = 1, which is chi-squared with one degree of freedom in large samples.</summary>
    public double LikelihoodRatio =>
        AtOne.IsPerfect ? double.NaN
        : Best.IsPerfect ? double.PositiveInfinity
        : Drop(AtOne);

    /// <summary>
    /// Whether there are three different values. With fewer, every power is a linear change of the first.
    /// </summary>
    public static bool IsTransformable(double[] values) => values.Distinct().Skip(2).Any();

    public bool IsEnd(ProfilePoint point) => point.Lambda == Scan[0].Lambda || point.Lambda == Scan[^1].Lambda;

    /// <summary>Twice the fall in log-likelihood from the estimate.</summary>
    public double Drop(ProfilePoint point) => Math.Max(0, 2 * (Best.Height - point.Height));

    public ProfilePoint At(double lambda)
    {
        var (effects, residuals) = Split((start, target) => Response.FillValues(lambda, start, target));
        double rss = Vectors.SumOfSquares(residuals),
            jacobian = Response.TotalLogJacobian(lambda);
        spare.Enqueue(residuals);
        double noise = Rounding * (Vectors.Norm(effects) + Fit.Factors.Magnitude(Fit.Factors.Solve(effects)));
        rss = Math.Max(rss, noise * noise);
        double height = jacobian - (Fit.RowCount / 2.0 * Math.Log(rss));
        return double.IsFinite(height)
            ? new(lambda, effects, rss, jacobian, height, rss <= PerfectMargin * noise * noise)
            : new(lambda, effects, rss, jacobian, double.NegativeInfinity, IsPerfect: false);
    }

    /// <summary>
    /// The outermost powers that a likelihood-ratio test does not reject (2.4.12); infinite where none is rejected.
    /// </summary>
    public (double Lower, double Upper) Interval(double alpha)
    {
        double critical = ChiSquare.Critical(alpha, 1);
        double End(IEnumerable<ProfilePoint> inward, double unbounded)
        {
            ProfilePoint[] points = [.. inward, Best];
            int inside = Array.FindIndex(points, point => Drop(point) <= critical);
            return inside == 0
                ? unbounded
                : Roots.Between(
                    lambda => Math.Sqrt(Drop(At(lambda))) - Math.Sqrt(critical),
                    points[inside - 1].Lambda,
                    points[inside].Lambda,
                    1e-13 / Response.Rate
                );
        }

        return Best.IsPerfect
            ? (Best.Lambda, Best.Lambda)
            : (
                End(Scan.Where(point => point.Lambda < Best.Lambda), double.NegativeInfinity),
                End(Scan.Where(point => point.Lambda > Best.Lambda).Reverse(), double.PositiveInfinity)
            );
    }

    /// <summary>The likelihood refitted without a row, or null where the other rows cannot choose a power.</summary>
    public ProfileLikelihood? Without(int row)
    {
        var design = Fit.Design.WithoutRows([row]);
        return IsTransformable(design.Response) ? new(LinearFit.Of(design), Family) : null;
    }

    /// <summary>The likelihood's slope times RSS, which stays smooth through a perfect fit.</summary>
    private double Rise(double lambda)
    {
        // The slopes are projected too, or the residuals' rounding would meet the large part of them that
        // the model spans.
        double[] residuals = Split((start, target) => Response.FillValues(lambda, start, target)).Remainder;
        double[] slopes = Split((start, target) => Response.FillSlopes(lambda, start, target)).Remainder;
        double rise =
            (Vectors.SumOfSquares(residuals) * Response.TotalJacobianSlope(lambda))
            - (Fit.RowCount * Vectors.Dot(residuals, slopes));
        spare.Enqueue(residuals);
        spare.Enqueue(slopes);
        return rise;
    }

    /// <summary>Weights a column and splits it as the factors do, in a spare array.</summary>
    private (double[] Coordinates, double[] Remainder) Split(Action<int, Span<double>> fill)
    {
        double[] column = spare.TryDequeue(out double[]? found) ? found : new double[Fit.RowCount];
        Parallelism.ForChunks(column.Length, (start, count) =>
        {
            fill(start, column.AsSpan(start, count));
            for (int row = start; Fit.Design.Weights is not null && row < start + count; row++)
                column[row] *= Fit.Factors.RootWeight(row);
        });
        return (Fit.Factors.Q.Remove(column), column);
    }

    private ProfilePoint Climb(int index)
    {
        const int MaxHalvings = 20;
        var peak = Scan[index];
        double direction = Rise(peak.Lambda) > 0 ? 1 : -1;
        int next = index + (int)direction;
        if (next < 0 || next == Scan.Length || double.IsInfinity(peak.Height))
            return peak;

        // The next point is lower, so the slope turns before it, even if it has turned back again by then.
        double beyond = Scan[next].Lambda;
        for (int halving = 0; !(direction * Rise(beyond) <= 0); halving++)
        {
            if (halving == MaxHalvings)
                return peak;
            var middle = At((peak.Lambda + beyond) / 2);
            (peak, beyond) =
                middle.Height >= peak.Height && direction * Rise(middle.Lambda) > 0
                    ? (middle, beyond)
                    : (peak, middle.Lambda);
        }

        var top = At(Roots.Between(Rise, peak.Lambda, beyond));
        return top.Height >= peak.Height - 1e-6 ? top : peak;
    }
}
