using Influence.Numerics.Fitting;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Sweeps;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Absorbing;

/// <summary>
/// Searches with dummies that every model keeps are held to refits elsewhere. Effects must match them.
/// </summary>
public class PanelSweepTests
{
    private const int Slopes = 5;

    [Fact]
    public void The_best_subsets_are_those_with_the_dummies_kept() => ForSeeds(30, random =>
        {
            var (absorbed, written, kept) = Panel(random, 40);
            var settings = new SelectSettings { Top = 2, Criterion = (Criterion)random.Next(7) };
            var (ours, theirs) = (
                BestSubsets.Find(absorbed, settings),
                BestSubsets.Find(written, settings with { Keep = kept })
            );
            Subset[] Listed(BestSubsets found) => [found.Best, .. found.BySize.SelectMany(size => size.Models)];

            Assert.Equal(
                Listed(theirs).Select(model => (Text(model.Terms), model.Columns)),
                Listed(ours).Select(model => (Text(model.Terms), model.Columns))
            );
            Assert.All(Listed(theirs).Zip(Listed(ours)), pair => Close(pair.First.Rss, pair.Second.Rss));
        });

    [Theory]
    [InlineData(1, 40, 40)]
    [InlineData(2, 20, 12)]
    [InlineData(3, 20, 6)]
    public void The_sweep_is_that_with_the_dummies_kept(int deleteSize, int rows, int seeds) =>
        ForSeeds(seeds, random =>
        {
            var (absorbed, written, kept) = Panel(random, rows);
            var settings = SweepCases.RandomSettings(random, absorbed) with
            {
                DeleteSize = deleteSize,
                Keep = [],
                Top = 2000,
                Criterion = (Criterion)random.Next(7),
                Exhaustive = random.Next(4) == 0,
            };
            var ours = SweepCases.Sliced(absorbed, settings, random);
            var theirs = Sweep.Run(written, settings with { Keep = kept });

            // Emptying a level costs the dummies rank, so only the sweep with effects tries that.
            int rank = LinearFit.Of(written).Rank;
            bool KeepsLevels(ModelChange change) => LinearFit.Of(written.WithoutRows(change.Rows)).Rank == rank;
            Assert.Equal(Answers(theirs, theirs.Changes), Answers(ours, ours.Changes.Where(KeepsLevels)));
            Assert.Equal(ours.Changes.Count, ours.ChangeCount);
            foreach (var (expected, actual) in theirs.Models.Zip(ours.Models))
            {
                Close(expected.Gamma, actual.Gamma, floor: 1e-7);
                Close(expected.Cp, actual.Cp, floor: 1e-7);
                Close(expected.MaxD, actual.MaxD, floor: 1e-7);
                Close(expected.Press, actual.Press);
            }
        });

    private static string Text(IEnumerable<int> terms) => string.Join(' ', terms.Where(term => term < Slopes));

    private static string[] Answers(SweepSummary summary, IEnumerable<ModelChange> changes) =>
        [
            $"{summary.ModelCount} {summary.AcceptableCount} {summary.InfluentialCount} {summary.SkippedCount}",
            Text(summary.Chosen),
            .. summary.BySize.Select(size => $"{size.Columns}: {size.AcceptableCount} under {size.Threshold:F8}"),
            .. summary.Models.Select(model => Text(model.Terms)),
            .. changes.Select(change => $"{string.Join(' ', change.Rows)}: {Text(change.Terms)}"),
        ];

    /// <summary>An unbalanced panel with its effects absorbed, and with them as its last terms.</summary>
    private static (Design Absorbed, Design Written, int[] Kept) Panel(Random random, int rows)
    {
        string[] Draw(int levels) =>
            [.. Enumerable.Range(0, rows).Select(row => $"{(row < 3 ? row : random.Next(levels))}")];
        string[][] effects = [Draw(rows / 4), Draw(3)];
        effects = effects[..random.Next(1, 3)];
        double[][] x = [.. Enumerable.Range(0, Slopes).Select(_ => RandomDesigns.Noise(random, rows))];
        double signal = random.Next(3) * 0.25;
        double[] y =
        [
            .. RandomDesigns.Noise(random, rows).Select((noise, row) => noise + (signal * (x[0][row] + x[1][row]))),
        ];
        double[] weights = random.Next(3) == 0 ? [.. RandomDesigns.Noise(random, rows).Select(Math.Exp)] : null;
        Predictor[][] slopes = [.. x.Select((values, j) => new[] { Predictor.Numeric($"x{j}", values) })];
        var dummies = effects.Select((levels, e) => new[] { Predictor.Factor($"f{e}", levels) });
        return (
            Design
                .FromTerms(y, slopes, weights: weights)
                .WithEffects([.. effects.Select(levels => Grouping.Of("f", levels))]),
            Design.FromTerms(y, [.. slopes, .. dummies], weights: weights),
            [.. Enumerable.Range(Slopes, effects.Length)]
        );
    }
}
