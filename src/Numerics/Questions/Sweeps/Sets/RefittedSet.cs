using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>
/// The full model refitted without a set that no update can follow, such as a row that holds a code like 9999999. It
/// keeps p + 1 numbers for each column, from which any model is fitted without the set.
/// </summary>
internal sealed class RefittedSet(LinearFit refit)
{
    /// <summary>The columns and the response, as <see cref="ModelSpace.Compact"/> has them with all rows.</summary>
    public Design Compact { get; } = ModelSpace.Of(refit, []).Compact;

    public double Rss { get; } = refit.Rss;

    public double RssFloor { get; } = refit.RssFloor;

    /// <summary>The rise in the residual sum of squares over the full model's, when both lack the set.</summary>
    public double ExtraOf(ILostPart model)
    {
        double[][] columns = [.. model.DesignColumns.Select(column => Compact.Columns[column])];
        var factors = new QrFactors(Compact.WithColumns(columns, Array.ConvertAll(columns, _ => "")));
        return Vectors.SumOfSquares(factors.Split(Compact.Response).Remainder.AsSpan(..^1));
    }
}
