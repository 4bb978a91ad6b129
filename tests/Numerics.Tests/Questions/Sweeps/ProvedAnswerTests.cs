using Influence.Numerics.Fitting;
using Influence.Numerics.Selection;
using Influence.Numerics.Subsets;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Sweeps.Sets;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Selection;
using static Influence.Numerics.Tests.Reference.Property;
using static Influence.Numerics.Tests.Sweeps.SweepCases;

namespace Influence.Numerics.Tests.Sweeps;

/// <summary>The answers that a sweep proves without counting.</summary>
public class ProvedAnswerTests
{
    [Theory]
    [InlineData(1, null, 40)]
    [InlineData(1, 0.9999, 10)]
    [InlineData(1, 0.9999999999, 6)]
    [InlineData(2, null, 6)]
    public void Answers_without_the_count_are_those_of_the_exhaustive_sweep(int size, double? correlation, int cases) =>
        ForSeeds(cases, random =>
        {
            int rows =
                size > 1 ? 36
                : random.Next(2) == 0 ? 45
                : 300;
            var design = RandomDesigns.Mixed(random, rows, size > 1 ? 7 : random.Next(8, 13), correlation);
            var settings = RandomSettings(random, design) with { DeleteSize = size };
            var found = Sliced(design, settings with { Count = SweepCount.Estimate }, random);
            Assert.Equal(Answers(Sweep.Run(design, settings with { Exhaustive = true })), Answers(found));
            Assert.True(found is { ModelsProved: true, SmallestProved: true, StabilityProved: true, Proved: false });
        });

    [Fact]
    public void Few_rows_beyond_the_columns_leave_the_answers_exact() => ForSeeds(30, random =>
        {
            var wide = RandomDesigns.Mixed(random, 40, 9);
            var design = wide.WithoutRows(Enumerable.Range(0, 40).Skip(wide.Columns.Length + random.Next(3, 7)));
            var settings = RandomSettings(random, design);
            var found = Sliced(design, settings with { Count = SweepCount.Estimate }, random);
            Assert.Equal(Answers(Sweep.Run(design, settings with { Exhaustive = true })), Answers(found));
        });

    [Theory]
    [InlineData(1, 30, 20)]
    [InlineData(2, 22, 3)]
    public void Stability_is_about_the_selection_even_with_aliased_columns(int size, int rows, int cases) =>
        ForSeeds(cases, random =>
        {
            var design = RandomDesigns.WithAliasing(random, RandomDesigns.Mixed(random, rows, 6));
            var settings = RandomSettings(random, design) with { DeleteSize = size, Top = 1000 };
            var choice = new SelectSettings
            {
                Criterion = settings.Criterion,
                Keep = settings.Keep,
                BestOnly = true,
            };
            var found = Sliced(design, settings, random);
            Assert.Equal(BestSubsets.Find(design, choice).Best.Terms, found.Chosen);
            var sets = new SetBlocks(new SweepProblem(LinearFit.Of(design), settings)).From(0);
            var changes = sets.Select(set => new ModelChange(
                    set,
                    BestSubsets.Find(design.WithoutRows(set), choice).Best.Terms
                ))
                .Where(change => !change.Terms.SequenceEqual(found.Chosen));
            Assert.Equal(Json(changes), Json(found.Changes));
        });

    [Fact]
    public void Firmness_sets_the_best_model_with_each_term_against_the_best_without() => ForSeeds(40, random =>
        {
            var design = RandomDesigns.Mixed(random, 40, random.Next(1, 8));
            design =
                design.Terms.Count > 5 && random.Next(2) == 0 ? RandomDesigns.WithAliasing(random, design) : design;
            var settings = RandomSettings(random, design);
            var models = PlainSelection.BestFirst(
                design,
                new() { Criterion = settings.Criterion, Keep = settings.Keep }
            );
            var firmness = Sliced(design, settings, random).Firmness;
            Assert.Equal(design.Terms.Count, firmness.Count);
            foreach (var term in firmness)
            {
                var with = models.FirstOrDefault(model => model.Terms.Contains(term.Term));
                var without = models.FirstOrDefault(model => !model.Terms.Contains(term.Term));
                Assert.Equal(with?.Terms, term.With?.Terms);
                Assert.Equal(without?.Terms, term.Without?.Terms);
                Assert.True(term.Proved);
                if (with is not null && without is not null)
                    Close(without.Score - with.Score, term.Difference, floor: 1e-8);
            }
        });

    [Fact]
    public void Estimates_of_the_count_are_repeatable_and_their_intervals_mostly_hold_it()
    {
        int held = 0;
        ForSeeds(20, random =>
        {
            var design = RandomDesigns.Mixed(random, 60, 15);
            var settings = new SweepSettings
            {
                Count = SweepCount.Estimate,
                Seed = random.Next(),
                Top = 2,
            };
            var estimate = Sweep.Run(design, settings).AcceptableEstimate;
            var exact = Sweep.Run(design, settings with { Count = SweepCount.Exact }).AcceptableCount;
            Assert.InRange((double)estimate.Value, 0.8 * (double)exact, 1.25 * (double)exact);
            held += estimate.Lower <= exact && exact <= estimate.Upper ? 1 : 0;
            if (held == 1)
                Assert.Equal(estimate, Sliced(design, settings, random).AcceptableEstimate);
        });
        Assert.InRange(held, 17, 20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_sweep_cut_short_at_any_step_claims_only_what_is_true(int size) => ForSeeds(40 / size / size, random =>
        {
            var design = RandomDesigns.Mixed(random, 40, size == 1 ? 12 : 8);
            var settings = RandomSettings(random, design) with { DeleteSize = size, Top = 1000 / random.Next(1, 500) };
            var truth = Sweep.Run(design, settings);
            var found = Sliced(design, settings, random, _ => random.Next(2) == 0 ? random.Next(4) : int.MaxValue);
            static string Terms(IEnumerable<SweptModel> models) => Json(models.Select(model => model?.Terms));
            Assert.True(!found.ChosenProved || found.Chosen.SequenceEqual(truth.Chosen));
            Assert.True(!found.ModelsProved || Terms(found.Models) == Terms(truth.Models));
            Assert.True(!found.SmallestProved || Terms([found.Smallest]) == Terms([truth.Smallest]));
            Assert.True(!found.StabilityProved || Json(found.Changes) == Json(truth.Changes));
            Assert.True(!found.Proved || Digits(found).Split('{')[0] == Digits(truth).Split('{')[0]);
            Assert.InRange(found.ChangeCount, found.StabilityProved ? truth.ChangeCount : 0, truth.ChangeCount);
            Assert.InRange(found.AcceptableCount, 0, truth.AcceptableCount);
            Assert.InRange(found.InferiorCount, 0, truth.InferiorCount);
            foreach (var term in found.Firmness.Where(term => double.IsFinite(term.Difference)))
            {
                double exact = Math.Abs(truth.Firmness.Single(other => other.Term == term.Term).Difference);
                Assert.InRange(Math.Abs(term.Difference), exact, term.Proved ? exact : double.MaxValue);
            }
        });

    [Fact]
    public void With_no_time_at_all_the_library_returns_a_model_and_proves_nothing()
    {
        var design = RandomDesigns.Mixed(new Random(1), 200, 40);
        var swept = Sweep.Run(design, new() { TimeLimit = TimeSpan.Zero });
        Assert.True(
            swept is { Proved: false, ChosenProved: false, StabilityProved: false, ModelsProved: false, Firmness: [] }
        );
        Assert.True(
            BestSubsets.Find(design, new() { TimeLimit = TimeSpan.Zero }) is { Proved: false, BestProved: false }
        );
        Assert.False(RowSets.Find(LinearFit.Of(design), new() { Size = 4, TimeLimit = TimeSpan.Zero }).Proved);
    }

    [Fact]
    public void A_sweep_takes_as_many_columns_as_a_selection()
    {
        var random = new Random(1);
        string[] levels = [.. Enumerable.Range(0, 600).Select(row => $"level {row % 280}")];
        Predictor[][] terms =
        [
            [Predictor.Factor("wide", levels)],
            [Predictor.Numeric("x", RandomDesigns.Noise(random, 600))],
        ];
        var found = Sweep.Run(Design.FromTerms(RandomDesigns.Noise(random, 600), terms), new() { Exhaustive = true });
        Assert.True(found.Proved);
        Assert.Equal([2, 280], found.BySize.Select(size => size.Columns));
    }
}
