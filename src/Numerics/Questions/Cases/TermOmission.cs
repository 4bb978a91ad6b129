using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Cases;

/// <summary>
/// The rows of largest leverage and Cook's distance once a term is left out (Chatterjee and Hadi 1986, Table 9).
/// </summary>
internal sealed record TermOmission(Term Term, (int Row, double Value)[] Leverage, (int Row, double Value)[] Cook)
{
    /// <summary>
    /// One for each term that has a coefficient. No model is refitted: the term's own directions are
    /// taken out of the fit.
    /// </summary>
    public static TermOmission[] Of(LinearFit fit, int listed)
    {
        _ = fit.Deletions;
        Reduced[] models =
        [
            .. fit
                .Design.Terms.Select(term => new Reduced(fit, term))
                .Where(model => model.Directions.Count > 0 && model.Directions.Count < fit.Rank),
        ];
        var chunks = Parallelism.MapChunks(fit.RowCount, (first, rows) =>
        {
            var tops = Array.ConvertAll(models, _ => (Leverage: new TopRows(listed), Cook: new TopRows(listed)));
            double[] along = new double[Parallelism.BlockRows],
                lost = new double[along.Length],
                residuals = new double[along.Length];
            foreach (var (start, count) in Parallelism.Blocks(first, rows))
            {
                for (int m = 0; m < models.Length; m++)
                {
                    Array.Clear(lost);
                    fit.Residuals.AsSpan(start, count).CopyTo(residuals);
                    for (int k = 0; k < models[m].Directions.Count; k++)
                    {
                        fit.Expand(models[m].Directions[k], start, along.AsSpan(0, count));
                        Vectors.AddProduct(lost, along, along);
                        Vectors.AddScaled(residuals, models[m].Effects[k], along);
                    }

                    Offer(fit, start, lost.AsSpan(0, count), residuals, models[m].CookScale, tops[m]);
                }
            }

            return tops;
        });
        TermOmission Merge(Reduced model, int m)
        {
            var leverage = TopRows.Merge(chunks.Select(tops => tops[m].Leverage));
            var cook = TopRows.Merge(chunks.Select(tops => tops[m].Cook));
            return new(model.Term, leverage.Entries, cook.Entries);
        }

        return [.. models.Select(Merge)];
    }

    private static void Offer(
        LinearFit fit,
        int start,
        ReadOnlySpan<double> lost,
        double[] residuals,
        double scale,
        (TopRows Leverage, TopRows Cook) tops
    )
    {
        var (deletions, rounding) = (fit.Deletions, fit.SpanRounding * fit.SpanRounding);
        for (int i = 0; i < lost.Length; i++)
        {
            double leverage = deletions.Leverage[start + i] - lost[i],
                complement = deletions.Complement[start + i] + lost[i];
            tops.Leverage.Offer(start + i, leverage);
            double onSlopes = deletions.SquaredLengthInQ(start + i) - lost[i];
            if (deletions.Complement[start + i] > 0 || (complement > rounding && !deletions.IsSingleton(start + i)))
                tops.Cook.Offer(start + i, scale * residuals[i] * residuals[i] * onSlopes / (complement * complement));
        }
    }

    private sealed class Reduced
    {
        public Reduced(LinearFit fit, Term term)
        {
            Term = term;
            Directions = fit.AddedDirections(fit.CoefficientsOf(term));
            Effects = [.. Directions.Select(direction => Vectors.Dot(direction, fit.Effects))];
            double rss = fit.Rss + Vectors.SumOfSquares(Effects);
            CookScale = (fit.ResidualDegrees + Directions.Count) / ((fit.Rank - Directions.Count) * rss);
        }

        public Term Term { get; }

        public IReadOnlyList<double[]> Directions { get; }

        public double[] Effects { get; }

        /// <summary>1/(rs²).</summary>
        public double CookScale { get; }
    }
}
