using Influence.Numerics.Algebra;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// Stands in for <see cref="MinorEffects"/> where weights differ so much that products of the dummies lose the light
/// rows. The dummies are written out and made orthonormal, which loses half as many digits but takes a column each.
/// </summary>
internal sealed class MinorBasis
{
    public const double MaxCells = 1e8;

    private readonly OrthonormalBasis basis = new();

    /// <param name="dummies">Weighted, and independent of each other and of the major effect.</param>
    /// <param name="removeMajor">Takes the major effect out of a weighted column.</param>
    public MinorBasis(IEnumerable<double[]> dummies, Action<double[]> removeMajor)
    {
        foreach (double[] dummy in dummies)
        {
            for (int pass = 0; pass < 2; pass++)
            {
                removeMajor(dummy);
                basis.Remove(dummy);
            }

            basis.Append(dummy, Vectors.Norm(dummy));
        }
    }

    public IReadOnlyList<double[]> Columns => basis.Columns;

    /// <summary>Takes these effects out of a weighted column from which the major effect is gone.</summary>
    public void Remove(double[] column) => basis.Remove(column);

    /// <summary>What these effects add to an entry of the hat matrix.</summary>
    public double Entry(int row, int other) => basis.Columns.Sum(column => column[row] * column[other]);
}
