using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Numerics.Subsets.Units;
using Influence.Numerics.Sweeps.Units;
using Influence.Numerics.Tests.Models;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Distributions;

namespace Influence.Numerics.Tests.Generalised;

/// <summary>Small models of every family and link, and their submodels by enumeration.</summary>
internal static class RandomGlms
{
    /// <summary>Some have a factor, an interaction, a repeated column, weights, an offset or separated rows.</summary>
    public static GlmProblem Next(Random random, int rows, int predictors)
    {
        var family = random.Next(3) == 0 ? Family.Poisson : Family.Binomial;
        var link = family.Links[random.Next(2) == 0 ? 0 : random.Next(3)];
        double[][] x = RandomModels.Normals(random, rows, predictors);
        x[1] = [.. x[1].Zip(x[0], (own, other) => (0.5 * own) + other)];
        double strength = family == Family.Binomial ? new[] { 0.5, 1.5, 6 }[random.Next(3)] : 0.6;
        double[] offset = [.. x[0].Select(_ => 0.0)];
        if (random.Next(3) == 0)
            offset = [.. x[0].Select(_ => random.NextDouble())];
        int trials = family == Family.Binomial && random.Next(4) == 0 ? 3 : 1;
        double Draw(double shift, int row)
        {
            double eta = shift + (strength * (x[0][row] - (0.6 * x[^1][row])));
            return family == Family.Poisson
                ? Poisson.Sample(random, Math.Exp(eta + 0.7))
                : (double)Binomial.Sample(random, 1 / (1 + Math.Exp(-eta)), trials) / trials;
        }

        double[] weights = random.Next(3) == 0 ? [.. offset.Select(_ => trials * (0.5 + random.NextDouble()))] : null;
        Predictor[] numeric = [.. x.Select((values, j) => Predictor.Numeric($"x{j}", values))];
        Predictor[][] terms = [.. numeric.Select(one => new[] { one })];
        var factor = Predictor.Factor("f", [.. offset.Select((_, row) => row < 3 ? "rare" : $"{row % 2}")]);
        terms = random.Next(5) switch
        {
            0 => [.. terms, [factor]],
            1 => [.. terms, [numeric[0], numeric[1]]],
            2 => [.. terms, [Predictor.Numeric("again", [.. x[0].Select(value => 2 * value)])]],
            _ => terms,
        };
        bool hasIntercept = link.IsPositive || random.Next(6) > 0;
        return new(Design.FromTerms([.. offset.Select(Draw)], terms, hasIntercept, weights), offset, family, link);
    }

    /// <summary>Every model that obeys the hierarchy and has no idle term, by its rank and deviance.</summary>
    public static (int Columns, Ranked Model)[] Enumerate(GlmProblem problem, IReadOnlyList<int> keep = null)
    {
        var (design, kept) = (problem.Design, keep ?? []);
        int Rank(IEnumerable<int> terms) => Separation.Unweighted(design.WithTerms(terms)).Kept.Count;
        bool IsModel(int[] terms) =>
            kept.Concat(terms.SelectMany(term => design.Terms[term].Requires)).All(terms.Contains)
            && Rank(terms) > 0
            && terms.Except(kept).All(term => Rank(terms.Except([term])) < Rank(terms));
        int[] TermsOf(int mask) =>
            [.. Enumerable.Range(0, design.Terms.Count).Where(term => ((mask >> term) & 1) == 1)];
        (int, Ranked) Fit(int[] terms) =>
            (Rank(terms), new(terms, LeastDeviance.Of(problem with { Design = design.WithTerms(terms) }).Deviance));
        return [.. Enumerable.Range(0, 1 << design.Terms.Count).Select(TermsOf).Where(IsModel).Select(Fit)];
    }

    public static Ranked[] ByBic(IEnumerable<(int Columns, Ranked Model)> models, int rows) =>
        [
            .. models
                .Select(one => one.Model with { Value = one.Model.Value + (one.Columns * Math.Log(rows)) })
                .Order(Ranked.Order),
        ];

    public static LikelihoodChoice ChoiceOf(GlmProblem problem, SelectSettings settings = null) =>
        new(new GlmSubmodels(problem), settings ?? new());

    public static SweptChoice Sweep(GlmProblem problem, Random random, SelectSettings settings = null)
    {
        var sweep = new ChoiceSweep(ChoiceOf(problem, settings), new(problem.RowCount, null));
        return sweep.Conclude(new SlicedPipeline(sweep.Steps, random));
    }

    public static UnitSets MostDistant(Glm glm, UnitList units, int size, Random random)
    {
        var scorer = new RefitSetScorer(glm, units, new() { Size = size, Top = 4 }, true, glm.ShortcutsFor(units));
        return SlicedRunner.Run(() => new UnitSetSearch(scorer), random);
    }

    public static string Listed(IEnumerable<Subset> models) =>
        Listed(models.Select(model => new Ranked([.. model.Terms], model.Rss)));

    public static string Listed(IEnumerable<Ranked> sets) =>
        string.Join(" | ", sets.Select(set => string.Join(',', set.Indexes)));
}
