using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Generalised;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Units;
using Influence.Numerics.Tests.Generalised;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Sweeps;

/// <summary>The choice of a model without groups, for any kind of model, held to fitting every submodel.</summary>
public class UnitChoiceTests
{
    private const int Rows = 40;
    private const int Terms = 3;

    public static TheoryData<string> Kinds => ["least squares", "effects", "poisson", "poisson with effects", "gamma"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_groups_that_change_the_choice_and_the_fewest_are_those_of_enumeration(string kind)
    {
        int changes = 0,
            pairs = 0;
        ForSeeds(16, random =>
        {
            var (choice, units, best) = Make(kind, random);
            var sweep = new ChoiceSweep(choice, units);
            var search = new UnitChoiceSearch(new(choice, units), timeLimit: null);

            var swept = sweep.Conclude(new SlicedPipeline(sweep.Steps, random));
            var fewest = search.Conclude(
                new SlicedPipeline(search.Steps, random, step =>
                    step.Name is "fewest-1" or "fewest-2" ? int.MaxValue : 0
                )
            );

            int[] chosen = best([]);
            bool Changes(int[] set) => !best(set).SequenceEqual(chosen);
            Assert.Equal(chosen, swept.Chosen.Terms);
            Assert.True(swept.IsStabilityProved);
            Assert.Equal(
                Enumerable.Range(0, units.Count).Where(unit => Changes([unit])),
                swept.Stability.Changes.Select(one => one.Key)
            );
            Assert.All(swept.Stability.Changes, one => Assert.Equal(best([one.Key]), one.Model.Indexes));

            int truth = Enumerable
                .Range(1, 2)
                .FirstOrDefault(size => RandomPanels.Sets(units.Count, size).Any(Changes), 3);
            var (lower, set) = fewest.Bracket;
            Assert.Equal((truth, truth), (Math.Min(lower, 3), Math.Min(set?.Length ?? 3, 3)));
            Assert.Equal(lower == set?.Length, fewest.Proved);
            Assert.True(set is null || Changes(set));
            changes += swept.Stability.Changes.Length;
            pairs += truth > 1 ? 1 : 0;
        });
        Assert.True(changes > 2 && pairs > 0, $"{changes} groups change a choice, and {pairs} choices need more.");
    }

    private static (IModelChoice Choice, UnitList Units, Func<int[], int[]> Best) Make(string kind, Random random)
    {
        var groups = Grouping.Of("g", [.. Enumerable.Range(0, Rows).Select(row => row % 8)]);
        double[][] x = [.. Enumerable.Range(0, Terms).Select(_ => RandomDesigns.Noise(random, Rows))];
        double[] y =
        [
            .. RandomDesigns
                .Noise(random, Rows)
                .Select(
                    (noise, row) => Math.Exp(1 + (noise / 2) + (x[0][row] / 2) + (x[1][row] / 6) + (x[2][row] / 14))
                ),
        ];
        var family =
            kind == "gamma" ? Family.Gamma
            : kind.Contains("poisson") ? Family.Poisson
            : null;
        var design = Design.Create(
            family == Family.Poisson ? [.. y.Select(Math.Ceiling)] : y,
            [.. x.Select((values, j) => ($"x{j}", values))]
        );
        design = kind.Contains("effects") ? design.WithEffects(groups) : design;
        var units = new UnitList(Rows, groups);
        GlmProblem Problem(Design of) => new(of, new double[of.RowCount], family, Link.Log);
        double Bic(Design of)
        {
            double n = of.RowCount,
                penalty = of.Terms.Count * Math.Log(n);
            if (family is null)
                return penalty + (n * Math.Log(LinearFit.Of(of).Rss));
            double deviance = new GlmFit(Problem(of)).Deviance;
            if (family == Family.Poisson)
                return penalty + deviance;
            double[] means = [.. new GlmFit(Problem(of)).Eta.Select(Math.Exp)];
            double shape = n / deviance;
            return penalty
                - (
                    2
                    * of.Response.Zip(means, (value, mean) =>
                            MathNet.Numerics.Distributions.Gamma.PDFLn(shape, shape / mean, value)
                        )
                        .Sum()
                );
        }

        int[] Best(int[] set) =>
            Enumerable
                .Range(0, Terms + 1)
                .SelectMany(size => RandomPanels.Sets(Terms, size))
                .MinBy(terms => Bic(design.WithoutRows(units.RowsOf(set)).WithTerms(terms)));
        return (
            family is null ? new SelectionProblem(LinearFit.Of(design), new()) : RandomGlms.ChoiceOf(Problem(design)),
            units,
            Best
        );
    }
}
