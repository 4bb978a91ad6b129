using Influence.Numerics.Fitting;

namespace Influence.Data.Rounding;

/// <summary>
/// A column of a design as a sum of earlier ones, of its absorbed effects, and of what rounding left.
/// </summary>
/// <param name="Column">The column.</param>
/// <param name="Earlier">The columns before it that are not aliased.</param>
/// <param name="Coefficients">One for each of those.</param>
/// <param name="Residuals">What is left in each row.</param>
/// <param name="Precision">The rounding that is allowed for.</param>
internal sealed record Combination(
    int Column,
    int[] Earlier,
    double[] Coefficients,
    double[] Residuals,
    Precision Precision
)
{
    // A part of an exactly aliased column that is smaller than this share of it is an error of arithmetic.
    private const double NoPart = 1e-9;

    /// <summary>The same with the coefficients that suit these weights.</summary>
    public Combination Refitted(Design design, double[] weights)
    {
        double[][] columns = Array.ConvertAll(Earlier, j => design.Columns[j]);
        string[] names = Array.ConvertAll(Earlier, j => design.ColumnNames[j]);
        QrFactors factors = new(
            new Design(Residuals, columns, names, [], design.HasIntercept, weights).WithEffects(design.Absorbed)
        );
        var (coordinates, rest) = factors.Split(Residuals);
        double[] coefficients = [.. Coefficients];
        foreach (var (k, change) in factors.Kept.Zip(factors.Solve(coordinates)))
            coefficients[k] += change;
        return this with
        {
            Coefficients = coefficients,
            Residuals = [.. rest.Select((value, row) => value / factors.RootWeight(row))],
        };
    }

    /// <summary>
    /// Takes the residuals from the column, so that every fit and refit finds it aliased. It changes the design's list
    /// of columns, and never the arrays in it, which the table shares.
    /// </summary>
    public void MakeExact(Design design) =>
        design.Columns[Column] = [.. design.Columns[Column].Zip(Residuals, (value, residual) => value - residual)];

    /// <summary>
    /// Passes to the earlier columns what the column's own rounding does not cover, each within its own, and returns
    /// the rest. A small column beside a large total would otherwise bear the total's rounding.
    /// </summary>
    public Combination Shared(QrFactors factors, DesignRounding rounding)
    {
        var design = factors.Design;
        var bound = PlacesInAliases(factors);
        int[] places =
        [
            .. Enumerable.Range(0, Earlier.Length).Where(k => !bound.Contains(k) && rounding.StandsAlone(Earlier[k])),
        ];
        double[] own = rounding.Of([(Column, 1)], Precision),
            room = rounding.Of(places.Select(k => (Earlier[k], Coefficients[k])), Precision);
        double ShareOfRoom(double residual, int row) =>
            room[row] == 0 ? 0 : Math.CopySign(Math.Clamp((Math.Abs(residual) - own[row]) / room[row], 0, 1), residual);
        double[] shares = [.. Residuals.Select(ShareOfRoom)];
        foreach (int k in places)
        {
            double[] most = rounding.Of([(Earlier[k], 1)], Precision);
            design.Columns[Earlier[k]] =
            [
                .. design
                    .Columns[Earlier[k]]
                    .Select((value, row) => value + (Math.Sign(Coefficients[k]) * shares[row] * most[row])),
            ];
        }

        return this with
        {
            Residuals = [.. Residuals.Select((residual, row) => residual - (shares[row] * room[row]))],
        };
    }

    /// <summary>The kept columns that must stay as they are, for the aliased ones to stay aliased.</summary>
    private static HashSet<int> PlacesInAliases(QrFactors factors) =>
        [
            .. from column in Enumerable.Range(0, factors.Design.Columns.Length).Except(factors.Kept)
            let values = factors.Design.Columns[column]
            let least = NoPart * factors.LengthOf(values)
            from part in factors.Solve(factors.Split(values).Coordinates).Index()
            where Math.Abs(part.Item) * factors.Lengths[part.Index] > least
            select part.Index,
        ];
}
