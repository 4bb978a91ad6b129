using Influence.Numerics.Algebra;
using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Collinearity;

/// <summary>Belsley, Kuh and Welsch's (1980) analysis of the columns, scaled to length 1 and not centred.</summary>
internal sealed class ConditionIndices
{
    /// <summary>The decomposition costs p³, so it is not made above this many columns.</summary>
    public const int MaxColumns = 500;

    /// <summary>A row is listed when deleting it multiplies or divides the condition number by this.</summary>
    public const double NotableFactor = 1.1;

    // The rows tried, times p³.
    private const double RowBudget = 5e7;

    private readonly LinearFit fit;

    public ConditionIndices(LinearFit fit)
    {
        this.fit = fit;
        var (values, _, right) = Decompose(Triangle());
        Indices = Array.ConvertAll(values, value => values[0] / value);
        Proportions =
        [
            .. right.Select((vector, k) => Array.ConvertAll(vector, entry => entry / values[k] * (entry / values[k]))),
        ];
        for (int j = 0; j < fit.Rank; j++)
        {
            double total = Proportions.Sum(shares => shares[j]);
            foreach (double[] shares in Proportions)
                shares[j] /= total;
        }
    }

    /// <summary>The largest singular value over each, rising from 1.</summary>
    public double[] Indices { get; }

    /// <summary>For each index, the share of each coefficient's variance that it accounts for.</summary>
    public double[][] Proportions { get; }

    public double ConditionNumber => Indices[^1];

    /// <summary>
    /// The rows that create or hide collinearity, with the condition number without each, the largest change first. A
    /// row changes it by a factor of at most 1/(1 − h), so few need be tried; the list is complete if the budget
    /// allowed all those.
    /// </summary>
    public ((int Row, double Without)[] Rows, bool Complete) NotableRows(CaseTable table)
    {
        int budget = (int)Math.Min(fit.RowCount, Math.Max(1, RowBudget / Math.Pow(fit.Rank, 3)));
        int[] candidates =
        [
            .. TopRows
                .Of(table, budget + 1, (in row) =>
                    row.Complement > 0 && row.SlopeComplement * NotableFactor <= 1 ? row.SlopeLeverage : double.NaN
                )
                .Entries.Select(entry => entry.Row),
        ];
        double Change((int Row, double Without) found) =>
            Math.Max(found.Without / ConditionNumber, ConditionNumber / found.Without);
        var tried = candidates.Take(budget).Order().Select(row => (row, Without(row)));
        var notable = tried.Where(found => Change(found) >= NotableFactor);
        return ([.. notable.OrderByDescending(found => Ties.Round(Change(found)))], candidates.Length <= budget);
    }

    private static SingularValues Decompose(double[][] columns)
    {
        foreach (double[] column in columns)
            Vectors.Scale(column, 1 / Vectors.Norm(column));
        return SingularValues.Of(columns);
    }

    // Without the row X′X is R′(I − qq′)R, and I − qq′ is the square of I − qq′/(1 + √(1 − h)).
    private double Without(int row)
    {
        double[] q = fit.RowOfQ(row);
        if (fit.Factors.Absorbed is { } effects)
            Vectors.Scale(q, 1 / Math.Sqrt(effects.Complement[row]));
        double[][] columns = Triangle();
        foreach (double[] column in columns)
            Vectors.AddScaled(column, -Vectors.Dot(q, column) / (1 + Math.Sqrt(fit.Deletions.SlopeComplement(row))), q);
        double[] values = Decompose(columns).Values;
        return values[0] / values[^1];
    }

    private double[][] Triangle() =>
        [.. fit.Factors.R.Select(column => (double[])[.. column, .. new double[fit.Rank - column.Length]])];
}
