using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics;

namespace Influence.Numerics.Tests.Selection;

/// <summary>A model refitted from its columns, with its criterion as the textbooks write it: lower is better.</summary>
internal sealed record PlainModel(int[] Terms, LinearFit Fit, double Score);

/// <summary>The selection as its definition reads: every subset refitted.</summary>
internal static class PlainSelection
{
    public static PlainModel[] BestFirst(Design design, SelectSettings settings)
    {
        var full = LinearFit.Of(design);
        int[] kept = [.. settings.Keep.SelectMany(term => design.Terms[term].Requires.Append(term))];
        PlainModel Refit(int[] terms)
        {
            var fit = LinearFit.Of(design.WithTerms(terms));
            return new(
                terms,
                fit,
                Score(settings.Criterion, design, fit.Rss, fit.Rank, full.Sigma * full.Sigma, keep: settings.Keep)
            );
        }

        bool EveryTermCounts(PlainModel model) =>
            model.Fit.Aliased.Count == 0
            || model
                .Terms.Except(kept)
                .All(term => LinearFit.Of(design.WithTerms(model.Terms.Except([term]))).Rank < model.Fit.Rank);
        var allowed = RandomDesigns.Models(design, settings.Keep).Where(terms => !(terms.Length > settings.MaxTerms));
        var models = allowed.Select(Refit).Where(model => model.Fit.ResidualDegrees > 0 && EveryTermCounts(model));
        return
        [
            .. models
                .OrderBy(model => Math.Round(model.Score, 8))
                .ThenBy(model => model.Terms, IndexesComparer.Instance),
        ];
    }

    /// <summary>A criterion less its constant, on the design's rows less so many.</summary>
    public static double Score(
        Criterion criterion,
        Design design,
        double rss,
        int r,
        double variance,
        int deleted = 0,
        IReadOnlyList<int> keep = null
    )
    {
        int n = design.RowCount - deleted;
        int constants = design.HasIntercept ? 1 : 0;
        var kept = design.WithTerms(
            (keep ?? []).SelectMany(term => design.Terms[term].Requires.Append(term)).Distinct()
        );
        double Ways() =>
            SpecialFunctions.Binomial(design.Columns.Length - kept.Columns.Length, r - new QrFactors(kept).Kept.Count);
        double deviance = n * Math.Log(rss / n);
        return criterion switch
        {
            Criterion.Bic => deviance + (Math.Log(n) * r),
            Criterion.Aic => deviance + (2 * r),
            Criterion.Aicc => n - r > 2 ? deviance + (2.0 * (r + 1) * n / (n - r - 2)) : double.PositiveInfinity,
            Criterion.Ebic => deviance + (Math.Log(n) * r) + (2 * Math.Log(Ways())),
            Criterion.Cp => (rss / variance) + (2 * r),
            Criterion.Rms => rss / (n - r),
            _ => rss / (n - r) / (TotalSquares(design) / (design.RowCount - constants)),
        };
    }

    private static double TotalSquares(Design design)
    {
        double[] weights = design.Weights ?? Array.ConvertAll(design.Response, _ => 1.0);
        double mean = design.HasIntercept ? weights.Zip(design.Response, (w, y) => w * y).Sum() / weights.Sum() : 0;
        return weights.Zip(design.Response, (w, y) => w * (y - mean) * (y - mean)).Sum();
    }
}
