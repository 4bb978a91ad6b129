namespace Influence.Numerics.Selection;

/// <summary>
/// What a search of the tree of models is for. The tree offers it every model whose loss is within
/// the cutoff for its size, and may offer others, or one twice. One instance serves one thread.
/// </summary>
internal interface IModelJudge
{
    /// <summary>
    /// By number of columns, up to the rank and one more, the loss above which a model is of no interest.
    /// The array stays the same, and its entries only fall.
    /// </summary>
    double[] Cutoffs { get; }

    /// <summary>Judges a nominated model, given as rising terms.</summary>
    void Offer(int[] terms);

    /// <summary>Whether no subset of these terms with so many columns can win, even with a perfect fit.</summary>
    bool LosesEveryTie(int columns, int[] terms) => false;
}
