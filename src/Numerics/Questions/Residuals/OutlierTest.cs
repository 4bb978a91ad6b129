using Influence.Numerics.Algebra;
using Influence.Numerics.Cases;
using Influence.Numerics.Distributions;

namespace Influence.Numerics.Residuals;

/// <summary>
/// Bounds on the p-value of the largest |t|: Bonferroni's above, and Cook and Prescott's (1981) below.
/// </summary>
internal sealed record OutlierTest(int Row, double Statistic, double UpperBound, double LowerBound)
{
    /// <summary>The lower bound visits every pair of rows, so above this it is NaN.</summary>
    public const int MaxRowsForLowerBound = 2000;

    // Correlations are rounded up to a grid, which keeps the bound valid and needs one tail a cell in
    // place of one a pair.
    private const int Cells = 1 << 13;

    public static OutlierTest Of(CaseTable table)
    {
        var row = table[TopRows.Of(table, 1, (in one) => Math.Abs(one.Studentized)).Entries[0].Row];
        return new OutlierTest(
            row.Row,
            row.Studentized,
            CaseMeasures.BonferroniP.Value(row),
            row.Rows <= MaxRowsForLowerBound && table.Fit.IsPlain ? Lower(table, row) : double.NaN
        );
    }

    private static double Lower(CaseTable table, in Case largest)
    {
        // The residuals of two rows correlate at minus the inner product of these.
        double[] complement = table.Deletions.Complement;
        double[][] scaled =
        [
            .. Enumerable
                .Range(0, complement.Length)
                .Where(row => complement[row] > 0)
                .Select(row => Array.ConvertAll(table.Fit.RowOfQ(row), value => value / Math.Sqrt(complement[row]))),
        ];
        var pairs = new int[(2 * Cells) + 1];
        for (int i = 0; i < scaled.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double place = Cells * Math.Clamp(Vectors.Dot(scaled[i], scaled[j]), -1, 1);
                pairs[Cells + (int)Math.Ceiling(place)]++;
                pairs[Cells + (int)Math.Ceiling(-place)]++;
            }
        }

        double degrees = table.Degrees,
            squared = largest.Standardized * largest.Standardized;
        double single = StudentT.TwoSidedTail(largest.Studentized, degrees - 1),
            bound = scaled.Length * single;
        for (int cell = pairs.Length - 1; cell > 0 && bound > single; cell--)
        {
            double room = (degrees * cell / Cells / 2) - squared;
            if (pairs[cell] > 0 && room > 0)
                bound -= pairs[cell] * FisherF.Tail(squared * (degrees - 1) / room, 1, degrees - 1);
        }

        return Math.Clamp(bound, single, 1);
    }
}
