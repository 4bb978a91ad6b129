using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps;

/// <summary>A model and its value by the criterion.</summary>
/// <param name="Terms">Its terms, as rising indexes.</param>
/// <param name="CriterionValue">The criterion in its usual form.</param>
public sealed record ScoredModel(IReadOnlyList<int> Terms, double CriterionValue);

/// <summary>How firmly a term belongs: the criterion's best model with it, and without it.</summary>
/// <param name="Term">Its index.</param>
/// <param name="IsChosen">Whether the best of all models has it.</param>
/// <param name="With">The best model with it and the terms under it; null where it can add nothing to those.</param>
/// <param name="Without">The best model without it and the interactions above it; null for a kept term.</param>
/// <param name="Difference">By how much the criterion favours having it. It is negative where it favours not.</param>
/// <param name="Proved">Whether both are proved best. If not, the true difference is no further from zero.</param>
public sealed record TermFirmness(
    int Term,
    bool IsChosen,
    ScoredModel? With,
    ScoredModel? Without,
    double Difference,
    bool Proved
)
{
    /// <summary>Every term's, the firmest first, from the best model that differs from the chosen one in it.</summary>
    internal static TermFirmness[] OfEach(
        IModelChoice choice,
        int[] chosen,
        Func<int, Ranked?> rivalOf,
        Func<int, bool> isProved
    )
    {
        ScoredModel? Scored(int[]? terms) =>
            terms is not null && choice.Evaluate(terms) is var (columns, loss)
                ? new(terms, choice.UsualForm(loss, columns))
                : null;
        var best = Scored(chosen);
        double sign = choice.Settings.Criterion == Criterion.Adjr2 ? -1 : 1;
        TermFirmness Of(int term)
        {
            var (isChosen, rival) = (chosen.Contains(term), Scored(rivalOf(term)?.Indexes));
            var (with, without) = isChosen ? (best, rival) : (rival, best);
            double difference = sign * (without?.CriterionValue - with?.CriterionValue) ?? double.NaN;
            return new(term, isChosen, with, without, difference, isProved(term));
        }

        static double Order(TermFirmness term) =>
            !double.IsNaN(term.Difference) ? Ties.Round(term.Difference)
            : term.IsChosen ? double.PositiveInfinity
            : double.NegativeInfinity;
        return [.. Parallelism.Map(choice.Space.Terms.Count, Of).OrderByDescending(Order)];
    }
}
