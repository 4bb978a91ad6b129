using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Errors;

/// <summary>
/// Sums over Ω, whose entries are a′Vb for vectors a and b on two clusters and a <see cref="ResidualCovariance"/> V.
/// An entry is ψ + φ. ψ comes from Φ and the major levels, so it is zero unless the clusters share one, and φ = f′Ng
/// for their projections on F. The squares of φ over all pairs add up to tr((NΣff′)²), so among many clusters only
/// those that share a level are taken in pairs.
/// </summary>
internal sealed class ClusterProducts(ResidualCovariance covariance)
{
    /// <summary>Up to so many clusters every pair is taken, in which less cancels.</summary>
    public const int MostInPairs = 500;

    // A cluster whose own φ is so many times its entry, and the mean entry, would cost the sum over all pairs its
    // digits.
    private const double MostCancellation = 30;

    private readonly double[][] metric = Columns.Tabulate(covariance.Width, j =>
        Columns.Tabulate(covariance.Width, k => covariance.Metric(j, k))
    );

    /// <param name="clusters">For each cluster, a′Φa and the projections of a.</param>
    /// <param name="mostInPairs">See <see cref="MostInPairs"/>.</param>
    public (double Trace, double SumOfSquares) Of((double Squares, Projections Parts)[] clusters, int mostInPairs)
    {
        bool[] isPaired = Array.ConvertAll(clusters, _ => clusters.Length <= mostInPairs);
        var (own, total) = Sum(clusters, isPaired);
        double trace = own.Sum(one => one.Entry);
        bool[] cancels = Array.ConvertAll(own, one =>
            Math.Abs(one.Phi) > MostCancellation * Math.Max(one.Entry, trace / own.Length)
        );
        return (trace, clusters.Length > mostInPairs && cancels.Contains(true) ? Sum(clusters, cancels).Total : total);
    }

    /// <summary>Ω's diagonal and its sum of squares, where some clusters are taken in pairs with every other.</summary>
    private ((double Entry, double Phi)[] Own, double Total) Sum(
        (double Squares, Projections Parts)[] clusters,
        bool[] isPaired
    )
    {
        int[] all = [.. Enumerable.Range(0, clusters.Length)],
            paired = Array.FindAll(all, g => isPaired[g]);
        int width = covariance.LevelWidth;
        var sharing = clusters
            .SelectMany((cluster, g) => cluster.Parts.Levels.Select((level, place) => (level, g, place)))
            .Where(_ => width > 0)
            .ToLookup(one => one.level, one => (Cluster: one.g, Start: one.place * width));
        double[][] crossed =
            paired.Length == all.Length ? [] : Array.ConvertAll(metric, line => new double[line.Length]);
        var (psi, partnerOf, ofLevel) = (new double[clusters.Length], new int[clusters.Length], new double[width]);
        var (own, total) = (new (double Entry, double Phi)[clusters.Length], 0.0);
        foreach (var (g, (squares, parts)) in clusters.Index())
        {
            AmbientCancellation.Check();
            List<int> partners = isPaired[g] ? [.. all] : [g, .. paired];
            partners.ForEach(h => (psi[h], partnerOf[h]) = (h == g ? squares : 0, g + 1));
            foreach (var (place, level) in parts.Levels.Index())
            {
                covariance.TimesLevelMetric(level, parts.OfLevels.AsSpan(place * width, width), ofLevel);
                foreach (var (h, start) in sharing[level])
                {
                    if (partnerOf[h] != g + 1)
                    {
                        (psi[h], partnerOf[h]) = (0, g + 1);
                        partners.Add(h);
                    }

                    psi[h] += Vectors.Dot(ofLevel, clusters[h].Parts.OfLevels.AsSpan(start));
                }
            }

            var image = new double[metric.Length];
            foreach (var (column, amount) in parts.Columns.Zip(parts.OfColumns))
                Vectors.AddScaled(image, amount, metric[column]);
            for (int j = 0; !isPaired[g] && j < parts.Columns.Length; j++)
                Vectors.AddScaled(crossed[parts.Columns[j]], parts.OfColumns[j], image);
            foreach (int h in partners)
            {
                double phi = Dot(image, clusters[h].Parts);
                own[g] = h == g ? (psi[h] + phi, phi) : own[g];
                total += isPaired[g] || isPaired[h] ? (psi[h] + phi) * (psi[h] + phi) : psi[h] * (psi[h] + (2 * phi));
            }
        }

        return (own, total + crossed.Select((line, j) => Vectors.Dot(line, crossed.Row(j))).Sum());
    }

    private static double Dot(double[] image, Projections parts)
    {
        var (sum, columns, amounts) = (0.0, parts.Columns, parts.OfColumns);
        for (int j = 0; j < columns.Length; j++)
            sum += image[columns[j]] * amounts[j];
        return sum;
    }
}
