using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Selection;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Sweeps;

/// <summary>The sweep as its definition reads: every model refitted without every set of rows.</summary>
internal static class PlainSweep
{
    public static void AssertAgrees(Design design, SweepSettings settings, SweepSummary summary)
    {
        int n = design.RowCount,
            p = design.Columns.Length,
            m = settings.DeleteSize,
            degrees = n - p - m;
        int[][] sets = [.. Sets(n, m)];
        double fullRss = new PlainFit(design).Rss;
        double[] fullWithout = [.. sets.Select(set => new PlainFit(design.WithoutRows(set)).Rss)];
        int[] judges =
        [
            .. Enumerable
                .Range(0, sets.Length)
                .Where(s =>
                    (fullRss - fullWithout[s]) / m / (fullWithout[s] / degrees)
                    < FisherF.Critical(settings.Alpha, m, degrees)
                ),
        ];

        var models = RandomDesigns
            .Models(design, settings.Keep)
            .Select(terms =>
            {
                var reduced = design.WithTerms(terms);
                int r = reduced.Columns.Length;
                double rss = new PlainFit(reduced).Rss,
                    lambda = ((n - p) / 2.0 * rss / fullRss) - ((n - r) / 2.0);
                double[] without = [.. sets.Select(set => new PlainFit(reduced.WithoutRows(set)).Rss)];
                double D(int s) => (degrees / 2.0 * without[s] / fullWithout[s]) - ((n - r - m) / 2.0);
                int worst = judges.MaxBy(s => Math.Round(D(s), 9));
                double gamma = ((n - p - 2.0) / (n - p) * ((2 * lambda) + p - r)) - (p - (2 * r));
                return (
                    Terms: terms,
                    Columns: r,
                    Rss: rss,
                    Without: without,
                    Lambda: lambda,
                    Gamma: gamma,
                    MaxD: D(worst),
                    MaxDRows: sets[worst]
                );
            })
            .OrderBy(model => string.Concat(model.Terms.Select(term => (char)('a' + term))), StringComparer.Ordinal)
            .ToArray();

        double Threshold(int r) =>
            (p - r) * (FisherF.NoncentralCritical(settings.Alpha, p - r, degrees, 2 * settings.Delta) - 1) / 2;
        var reducedModels = models.Where(model => model.Terms.Length > 0 && model.Columns < p).ToArray();
        var acceptable = reducedModels
            .Where(model => model.MaxD < Threshold(model.Columns))
            .OrderBy(model => Math.Round(model.Gamma, 9))
            .ToArray();

        Assert.Equal(reducedModels.Length, summary.ModelCount);
        Assert.Equal(acceptable.Length, summary.AcceptableCount);
        Assert.Equal(reducedModels.Length - acceptable.Length, summary.InferiorCount);
        Assert.Equal(sets.Length - judges.Length, summary.InfluentialCount);
        Assert.All(summary.BySize, size =>
            Assert.Equal(acceptable.Count(model => model.Columns == size.Columns), size.AcceptableCount)
        );
        Assert.Equal(
            acceptable.OrderBy(model => model.Columns).Select(model => model.Terms).FirstOrDefault(),
            summary.Smallest?.Terms
        );
        Assert.Equal(
            acceptable.Take(settings.Top).Select(model => model.Terms),
            summary.Models.Select(model => model.Terms.ToArray())
        );
        foreach (var (expected, actual) in acceptable.Zip(summary.Models))
        {
            Close(expected.Rss, actual.Rss);
            Close(expected.Lambda, actual.Lambda, floor: 1e-7);
            Close(expected.Gamma, actual.Gamma, floor: 1e-7);
            Close(expected.MaxD, actual.MaxD, floor: 1e-7);
            Assert.Equal(expected.MaxDRows, actual.MaxDRows);
        }

        int[] Best(Func<int, double> rssOf, double fullSquares, int deleted)
        {
            double Score(int model) =>
                PlainSelection.Score(
                    settings.Criterion,
                    design,
                    rssOf(model),
                    models[model].Columns,
                    fullSquares / (n - p - deleted),
                    deleted,
                    settings.Keep
                );
            return models[Enumerable.Range(0, models.Length).MinBy(model => Math.Round(Score(model), 9))].Terms;
        }

        int[] chosen = Best(model => models[model].Rss, fullRss, 0);
        var afresh = sets.Select(
            (set, s) => (Rows: set, Terms: Best(model => models[model].Without[s], fullWithout[s], m))
        );
        var changes = afresh.Where(change => !change.Terms.SequenceEqual(chosen)).ToArray();
        Assert.Equal(chosen, summary.Chosen);
        Assert.Equal(changes.Length, summary.ChangeCount);
        Assert.Equal(
            changes.Take(settings.Top).Select(change => change.Rows),
            summary.Changes.Select(change => change.Rows.ToArray())
        );
        Assert.Equal(
            changes.Take(settings.Top).Select(change => change.Terms),
            summary.Changes.Select(change => change.Terms.ToArray())
        );
    }

    private static IEnumerable<int[]> Sets(int rows, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Sets(rows, size - 1)
                .SelectMany(set =>
                    Enumerable
                        .Range(0, rows)
                        .Where(row => set.Length == 0 || row > set[^1])
                        .Select(row => (int[])[.. set, row])
                );
}
