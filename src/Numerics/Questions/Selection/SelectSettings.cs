using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection;

/// <summary>The choices in a search for the best subsets of terms.</summary>
public sealed record SelectSettings
{
    /// <summary>What chooses the best model among those of all sizes.</summary>
    public Criterion Criterion { get; init; } = Criterion.Bic;

    /// <summary>Indexes of the terms that every model holds.</summary>
    public IReadOnlyList<int> Keep { get; init; } = [];

    /// <summary>How many models are listed for each size or, with <see cref="BestOnly"/>, in all.</summary>
    public int Top { get; init; } = 1;

    /// <summary>The most terms in a model, the kept ones included.</summary>
    public int? MaxTerms { get; init; }

    /// <summary>Look only for the best by the criterion, which is far quicker than the best of every size.</summary>
    public bool BestOnly { get; init; }

    /// <summary>Accept a model whose residual sum of squares is proved to be within this share of the best.</summary>
    public double Tolerance { get; init; }

    /// <summary>Visit every model in place of pruning. The result is the same.</summary>
    public bool Exhaustive { get; init; }

    /// <summary>How long the search may take. After that the best found is returned, and is not proved.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// That of the steps which score models. A checkpoint of version 1 holds other scores for AICc and EBIC.
    /// </summary>
    internal int ScoreVersion => Criterion is Criterion.Aicc or Criterion.Ebic ? 2 : 1;

    internal LaneWidth Width { get; init; } = Lanes.Widest;
}
