using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>What is found without one row.</summary>
/// <param name="Lambda">The estimate.</param>
/// <param name="Distance">Twice the fall of the full data's log-likelihood at that estimate.</param>
/// <param name="LikelihoodRatio">The statistic for λ = 1.</param>
/// <param name="ScoreT">Atkinson's statistic.</param>
internal readonly record struct DeletedEstimate(double Lambda, double Distance, double LikelihoodRatio, double ScoreT);

/// <summary>
/// The estimate of λ without each row. At any power the deleted RSS is RSS − e²/(1 − h), so fits at a few powers round
/// the estimate serve every row, through an interpolant. A row is refitted if that difference cancels, if its estimate
/// leaves the window, or if any power of the scan does better.
/// </summary>
internal sealed class DeletedEstimates
{
    private const int Nodes = ChebyshevWindow.Nodes;
    private const double WindowErrors = 4;

    // A lower peak within this much of the highest gets a window too, since one row could reverse their order.
    private const double ContendingDrop = 60;

    // The least share of a sum that a difference may keep: where its digits are reported, and where it
    // is only compared.
    private const double KeptForDigits = 1e-5;
    private const double KeptForComparing = 1e-11;

    // At the scan's far powers the extreme row is the whole sum. Among this many rows, a peak there cannot
    // hide behind one.
    private const int MaxRowsForFarRefits = 10_000;

    private readonly ProfileLikelihood profile;
    private readonly LinearFit fit;
    private readonly AddedVariable? score;
    private readonly (double Response, double Column, double JacobianSlope) scoreSums;
    private readonly Peak[] peaks;

    public DeletedEstimates(ProfileLikelihood profile, AddedVariable? score)
    {
        (this.profile, fit, this.score) = (profile, profile.Fit, score);
        if (score is not null)
            scoreSums = (
                Vectors.SumOfSquares(score.Response),
                Vectors.SumOfSquares(score.Column),
                profile.Response.TotalJacobianSlope(1) / fit.RowCount
            );
        peaks =
        [
            .. profile
                .Peaks.Where(
                    (point, rank) => rank == 0 || (profile.Drop(point) < ContendingDrop && !profile.IsEnd(point))
                )
                .Select(Surround),
        ];
    }

    /// <summary>Fills in the rows from <paramref name="start"/>, and returns how many took a refit.</summary>
    public int Fill(int start, Span<DeletedEstimate> target)
    {
        int refits = 0;
        foreach (var (first, count) in Parallelism.Blocks(start, target.Length))
        {
            double[] rivals = BestOfScan(first, count),
                atOne = RssWithout(profile.AtOne, first, count, KeptForDigits);
            var summits = Array.ConvertAll(peaks, peak => Summits(peak, first, count));
            for (int i = 0, row = first; i < count; i++, row++)
            {
                // NaN stands for whatever the interpolants cannot tell, and reaches the ratio.
                var (lambda, height, fullHeight) = summits[0][i];
                foreach (var other in summits)
                    (lambda, height, fullHeight) =
                        other[i].Height > height || double.IsNaN(other[i].Height)
                            ? other[i]
                            : (lambda, height, fullHeight);
                double ratio = 2 * (height - Height(fit.RowCount - 1, atOne[i], Jacobian(profile.AtOne, row)));
                if (!double.IsNaN(ratio) && height >= rivals[i] - 1e-6 && ScoreWithout(row) is { } scoreT)
                    target[row - start] = new(
                        lambda,
                        Math.Max(0, 2 * (profile.Best.Height - fullHeight)),
                        Math.Max(0, ratio),
                        scoreT
                    );
                else
                    (target[row - start], refits) = (Refit(row), refits + 1);
            }
        }

        return refits;
    }

    private static double Height(int rows, double rss, double logJacobian) =>
        logJacobian - (rows / 2.0 * Math.Log(rss));

    private double Jacobian(ProfilePoint point, int row) =>
        point.LogJacobian - profile.Response.LogJacobian(point.Lambda, row);

    /// <summary>1/(1 − h). A row of leverage 1 takes its own coefficient with it, and changes no residual.</summary>
    private double Inflation(int row) => fit.Deletions.Complement[row] is > 0 and var complement ? 1 / complement : 0;

    /// <summary>
    /// Fits the nodes of a window that spans a few standard errors, or as much as the nodes can resolve.
    /// </summary>
    private Peak Surround(ProfilePoint point)
    {
        double[] slopes = profile.Response.Slopes(point.Lambda),
            rss = new double[Nodes],
            jacobian = new double[Nodes];
        Vectors.AddScaled(
            slopes,
            -profile.Response.TotalJacobianSlope(point.Lambda) / fit.RowCount,
            profile.Response.Values(point.Lambda)
        );
        double error = Math.Sqrt(point.Rss / fit.ResidualDegrees) / Vectors.Norm(fit.Factors.Split(slopes).Remainder);
        var window = new ChebyshevWindow(point.Lambda, Math.Min(WindowErrors * error, 1 / profile.Response.Rate));
        ProfilePoint[] nodes = [.. Enumerable.Range(0, Nodes).Select(node => profile.At(window.Node(node)))];
        ChebyshevWindow.Fit(Array.ConvertAll(nodes, node => node.Rss), rss);
        ChebyshevWindow.Fit(Array.ConvertAll(nodes, node => node.LogJacobian), jacobian);
        return new(window, nodes, rss, jacobian);
    }

    /// <summary>Each row's deleted RSS, or NaN where less than the given share of the whole is left.</summary>
    private double[] RssWithout(ProfilePoint point, int start, int count, double leastShare)
    {
        var values = new double[count];
        profile.Response.FillValues(point.Lambda, start, values);
        for (int i = 0; i < count; i++)
            values[i] *= -fit.Factors.RootWeight(start + i);
        Vectors.AddCombination(values, point.Effects, fit.Q, start);
        for (int i = 0; i < count; i++)
        {
            double rss = point.Rss - (values[i] * values[i] * Inflation(start + i));
            values[i] = rss > leastShare * point.Rss ? rss : double.NaN;
        }

        return values;
    }

    /// <summary>
    /// Each row's highest deleted likelihood among the scanned powers; NaN where one of them cannot be told.
    /// </summary>
    private double[] BestOfScan(int start, int count)
    {
        double[] best = [.. Enumerable.Repeat(double.NegativeInfinity, count)];
        foreach (var point in profile.Scan.Concat(profile.Peaks).Where(point => double.IsFinite(point.Height)))
        {
            double[] rss = RssWithout(point, start, count, KeptForComparing);
            for (int i = 0; i < count; i++)
            {
                if (!double.IsNaN(rss[i]) || fit.RowCount <= MaxRowsForFarRefits)
                    best[i] = Math.Max(best[i], Height(fit.RowCount - 1, rss[i], Jacobian(point, start + i)));
            }
        }

        return best;
    }

    /// <summary>
    /// Where a peak moves without each row, and the deleted and full likelihoods there; NaN where it leaves its window.
    /// </summary>
    private (double Lambda, double Height, double FullHeight)[] Summits(Peak peak, int start, int count)
    {
        var window = peak.Window;
        double[][] byNode = Array.ConvertAll(peak.Points, point => RssWithout(point, start, count, KeptForDigits));
        double[] sums = new double[Nodes],
            logs = new double[Nodes],
            rss = new double[Nodes],
            jacobian = new double[Nodes];
        double low = window.Centre - window.HalfWidth,
            high = window.Centre + window.HalfWidth;
        Func<double, double> rise = lambda =>
        {
            var (value, slope) = window.Evaluate(rss, lambda);
            return (value * window.Evaluate(jacobian, lambda).Slope) - ((fit.RowCount - 1) / 2.0 * slope);
        };
        var found = new (double, double, double)[count];
        for (int i = 0; i < count; i++)
        {
            for (int node = 0; node < Nodes; node++)
                (sums[node], logs[node]) = (byNode[node][i], Jacobian(peak.Points[node], start + i));
            ChebyshevWindow.Fit(sums, rss);
            ChebyshevWindow.Fit(logs, jacobian);
            double at =
                rise(low) > 0 && rise(high) < 0 ? Roots.Between(rise, low, high, 1e-11 * window.HalfWidth) : double.NaN;
            found[i] = (
                at,
                Height(fit.RowCount - 1, window.Evaluate(rss, at).Value, window.Evaluate(jacobian, at).Value),
                Height(fit.RowCount, window.Evaluate(peak.Rss, at).Value, window.Evaluate(peak.Jacobian, at).Value)
            );
        }

        return found;
    }

    /// <summary>
    /// Exact, though the geometric mean changes with the row: that only adds a multiple of the response to the
    /// constructed variable, which leaves the determinant of their cross-products as it is. Null where the
    /// determinant cancels.
    /// </summary>
    private double? ScoreWithout(int row)
    {
        if (score is null)
            return double.NaN;
        double inflation = Inflation(row),
            x = score.Column[row],
            y = score.Response[row],
            residual = y - (score.Slope * x);
        double determinant =
            (score.Rss * scoreSums.Column)
            - (inflation * ((residual * residual * scoreSums.Column) + (x * x * score.Rss)));
        double drift = (scoreSums.JacobianSlope - profile.Response.JacobianSlope(1, row)) / (fit.RowCount - 1);
        double product =
            (score.Slope * scoreSums.Column)
            - (inflation * x * y)
            - (drift * (scoreSums.Response - (inflation * y * y)));
        return determinant > KeptForDigits * score.Rss * scoreSums.Column
            ? product * Math.Sqrt((score.Degrees - (inflation > 0 ? 1 : 0)) / determinant)
            : null;
    }

    private DeletedEstimate Refit(int row) =>
        profile.Without(row) is { } other
            ? new(
                other.Best.Lambda,
                profile.Drop(profile.At(other.Best.Lambda)),
                other.LikelihoodRatio,
                ConstructedVariables.Atkinson(other.Fit, other.Response)?.Statistic ?? double.NaN
            )
            : new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>A peak's window, the fits at its nodes, and the full data's series there.</summary>
    private sealed record Peak(ChebyshevWindow Window, ProfilePoint[] Points, double[] Rss, double[] Jacobian);
}
