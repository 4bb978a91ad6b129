using Influence.Numerics.Algebra;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// A model as the selection defines it, with all its terms' columns, even those aliased in the full model. What it
/// loses of a vector is the vector less its projection on the model, in the coordinates of Q.
/// </summary>
internal sealed class SelectedFit : ILostPart
{
    private readonly IReadOnlyList<double[]> basis;

    public SelectedFit(ModelSpace space, int[] terms)
    {
        var factors = space.Factorize(terms);
        (Terms, DesignColumns, basis) = (terms, space.ModelColumns(terms), factors.Q.Columns);
        Effects = factors.Split(space.Compact.Response).Remainder[..space.Rank];
        Extra = Vectors.SumOfSquares(Effects);
    }

    public int[] Terms { get; }

    public int Columns => basis.Count;

    public IEnumerable<int> DesignColumns { get; }

    public double[] Effects { get; }

    public double Extra { get; }

    public void Entries(double[] rowOfQ, Span<double> entries)
    {
        rowOfQ.CopyTo(entries);
        for (int j = 0; j < basis.Count; j++)
            Vectors.AddScaled(entries, -Vectors.Dot(entries, basis[j]), basis[j]);
    }
}
