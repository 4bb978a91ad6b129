using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Selection;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Selection;
using Influence.Numerics.Tests.Subsets;

namespace Influence.Numerics.Tests.Fragility;

public class ChoiceSearchTests
{
    private const int LargestEnumerated = 3;

    /// <summary>A list of two models leaves the rest to the bound on the field.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void Fewest_rows_are_those_of_refitting_every_model_without_every_set(int? listed) =>
        Property.ForSuitableSeeds(40, atLeast: 8, random =>
        {
            var design = AwkwardDesigns.Draw(random, random.Next(13, 17), 2);
            double effect = 3 * random.NextDouble();
            design = design.WithResponse([
                .. design.Response.Zip(design.Columns[^1], (y, x) => y + (effect * Math.Clamp(x, -2, 2))),
            ]);
            var settings = new SelectSettings
            {
                Criterion = (Criterion)random.Next(7),
                Keep = random.Next(5) == 0 ? [0] : [],
            };
            int[] chosen = Choose(design, settings);
            bool Changes(int[] rows) =>
                Choose(design.WithoutRows(rows), settings) is { } terms && !terms.SequenceEqual(chosen);
            var sets = Enumerable
                .Range(1, LargestEnumerated)
                .SelectMany(size => AwkwardDesigns.Sets(design.RowCount, size));
            if (sets.FirstOrDefault(Changes)?.Length is not int truth)
                return false;

            var search = new ChoiceSearch(new(LinearFit.Of(design), settings), listed);
            var found = search.Conclude(new SlicedPipeline(search.Steps, random));
            Assert.Equal(chosen, found.Chosen);
            Assert.Equal((truth, truth, true), (found.Bracket.Lower, found.Bracket.Rows.Length, found.Proved));
            Assert.Equal(Choose(design.WithoutRows(found.Bracket.Rows), settings), found.ChosenWithout);
            return truth > 1;
        });

    [Theory]
    [InlineData(null)]
    [InlineData(12)]
    public void No_bound_rules_out_a_set_that_changes_the_choice(int? listed) =>
        Property.ForSuitableSeeds(8, atLeast: 3, random =>
        {
            var design = BoundTests.WithFactor(random, 600, levels: 3, slopes: 3, effect: 0.3);
            var settings = new SelectSettings { Criterion = random.Next(3) == 0 ? Criterion.Cp : Criterion.Bic };
            var search = new ChoiceSearch(new(LinearFit.Of(design), settings), listed);
            int Slices(Searching.Step step) =>
                step.Name.StartsWith("choice-size", StringComparison.Ordinal) ? 0 : int.MaxValue;
            var found = search.Conclude(new SlicedPipeline(search.Steps, random, Slices));
            var (lower, rows) = found.Bracket;
            Assert.NotEqual(found.Chosen, Choose(design.WithoutRows(rows), settings));
            Assert.InRange(lower, 1, rows.Length);
            Assert.Equal(lower == rows.Length, found.Proved);
            return lower > 1;
        });

    /// <summary>Null where the full model has lost rank.</summary>
    private static int[] Choose(Design design, SelectSettings settings)
    {
        if (LinearFit.Of(design) is not { Aliased.Count: 0 } full)
            return null;
        double Score(int[] terms)
        {
            var fit = LinearFit.Of(design.WithTerms(terms));
            return PlainSelection.Score(
                settings.Criterion,
                design,
                fit.Rss,
                fit.Rank,
                full.Sigma * full.Sigma,
                keep: settings.Keep
            );
        }

        return RandomDesigns.Models(design, settings.Keep).MinBy(Score);
    }
}
