using System.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Tests.Reference;

/// <summary>
/// Least squares in whole numbers, with every dummy written out and no rounding at all, by Bareiss's elimination. The
/// data must be multiples of <see cref="Grain"/>.
/// </summary>
internal sealed class ExactFit
{
    public const double Grain = 1.0 / 1024;

    public ExactFit(Design design, params int[] without)
    {
        int[] rows = [.. Enumerable.Range(0, design.RowCount).Except(without)];
        var dummies = design.Absorbed.SelectMany(effect =>
            Enumerable
                .Range(0, effect.Count)
                .Select(level => Array.ConvertAll(effect.Codes, code => code == level ? 1.0 : 0))
        );
        double[][] columns = [.. dummies, .. design.Columns, design.Response];
        int last = columns.Length - 1;
        int first = last - design.Columns.Length;
        BigInteger[][] whole = Array.ConvertAll(columns, column => Array.ConvertAll(rows, row => Whole(column[row])));
        BigInteger[] weights = Array.ConvertAll(rows, row => Whole(design.Weights?[row] ?? 1));

        // The cross-products, and beside them the identity, which becomes their inverse.
        BigInteger Entry(int j, int k) =>
            k > last
                ? (k - last - 1 == j - first ? 1 : 0)
                : weights
                    .Select((weight, i) => weight * whole[j][i] * whole[k][i])
                    .Aggregate(BigInteger.Zero, BigInteger.Add);
        BigInteger[][] matrix =
        [
            .. columns.Select(
                (_, j) => Enumerable.Range(0, columns.Length + last - first).Select(k => Entry(j, k)).ToArray()
            ),
        ];

        BigInteger determinant = 1;
        for (int j = 0; j < last; j++)
        {
            BigInteger[] pivot = matrix[j];
            LosesRank |= pivot[j].IsZero && j >= first;
            if (pivot[j].IsZero)
                continue;
            for (int i = Math.Min(first, j); i <= last; i++)
            {
                BigInteger[] line = matrix[i];
                if (i != j)
                    matrix[i] =
                    [
                        .. line.Select((value, k) => ((pivot[j] * value) - (line[j] * pivot[k])) / determinant),
                    ];
            }

            determinant = pivot[j];
            ParameterCount++;
        }

        double unit = Math.Pow(Grain, 3);
        RowCount = rows.Length;
        Rss = unit * Ratio(matrix[last][last], determinant);
        Estimates = [.. matrix[first..last].Select(line => Ratio(line[last], determinant))];
        UnitVariances = [.. matrix[first..last].Select((line, j) => Ratio(line[last + 1 + j], determinant) / unit)];
    }

    /// <summary>Whether a column that is not an effect has no estimate.</summary>
    public bool LosesRank { get; }

    public int RowCount { get; }

    public int ParameterCount { get; }

    public int ResidualDegrees => RowCount - ParameterCount;

    public double Rss { get; }

    public double[] Estimates { get; }

    public double[] UnitVariances { get; }

    public double StdError(int j) => Math.Sqrt(UnitVariances[j] * Rss / ResidualDegrees);

    private static BigInteger Whole(double value) =>
        double.IsInteger(value / Grain) ? new(value / Grain) : throw new ArgumentException($"{value} is not exact.");

    private static double Ratio(BigInteger top, BigInteger bottom)
    {
        int shift = 80 + (int)(bottom.GetBitLength() - top.GetBitLength());
        return Math.ScaleB((double)(shift >= 0 ? (top << shift) / bottom : top / (bottom << -shift)), -shift);
    }
}
