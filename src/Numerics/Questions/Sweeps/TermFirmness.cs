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
);
