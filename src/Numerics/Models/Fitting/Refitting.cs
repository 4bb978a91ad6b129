using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

/// <summary>A fresh fit without some rows, seen through the coefficients of the full fit.</summary>
internal sealed class Refitting
{
    // A column's part in a dependence, as a share of the whole, below which it is rounding.
    private const double LeastInvolvement = 1e-7;

    private readonly LinearFit full;

    // Each coefficient's place in the refit; −1 where the other rows do not determine it.
    private readonly int[] places;

    public Refitting(LinearFit full, int[] rows)
    {
        this.full = full;
        Fit =
            rows.Length == 0 ? full
            : rows.Length < full.RowCount ? LinearFit.Solve(full.Design.WithoutRows(rows))
            : null;
        places = [.. full.Factors.Kept.Select(column => Fit?.Factors.Kept.ToList().IndexOf(column) ?? -1)];
        if (Fit is null || Fit.Rank == full.Rank)
            return;
        foreach (int lost in full.Factors.Kept.Except(Fit.Factors.Kept))
            ForgetThoseThatExplain(Fit.Factors, lost);
    }

    /// <summary>Null where no row is left.</summary>
    public LinearFit? Fit { get; }

    /// <summary>NaN where the other rows do not determine one.</summary>
    public double[] Estimates => Array.ConvertAll(places, place => place < 0 ? double.NaN : Fit!.Estimates[place]);

    /// <summary>A coefficient's place in the refit, or −1.</summary>
    public int PlaceOf(int j) => places[j];

    /// <summary>A coefficient with its test, by the design's errors for the rows that are left.</summary>
    public Coefficient Test(int j) =>
        places[j] >= 0
            ? Fit!.Inference.Test(places[j])
            : new(full.Design.ColumnNames[full.Factors.Kept[j]], double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>The columns that now stand in for a lost one have coefficients that mean something else.</summary>
    private void ForgetThoseThatExplain(QrFactors factors, int lost)
    {
        double[] coordinates = factors.Split(factors.Design.Columns[lost]).Coordinates;
        double[] parts = factors.Solve(coordinates);
        double whole = Math.Max(Vectors.Norm(coordinates), factors.LengthOf(factors.Design.Columns[lost]));
        for (int j = 0; j < places.Length; j++)
        {
            if (
                places[j] is int place and >= 0
                && Math.Abs(parts[place]) * Vectors.Norm(factors.R[place]) > LeastInvolvement * whole
            )
                places[j] = -1;
        }
    }
}
