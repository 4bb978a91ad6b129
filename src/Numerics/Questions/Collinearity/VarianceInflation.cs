using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Collinearity;

/// <summary>
/// A term's variance inflation factor, generalised where it has several columns (Fox and Monette 1992).
/// </summary>
internal sealed record VarianceInflation(Term Term, int Degrees, double Value)
{
    /// <summary>The factor by which a standard error is inflated, comparable between terms of any size.</summary>
    public double Adjusted => Math.Pow(Value, 0.5 / Degrees);

    /// <summary>
    /// One for each term that has a coefficient. Columns are centred only where the model has an intercept.
    /// </summary>
    public static VarianceInflation[] Of(FittedModel model)
    {
        var places = model.Names.Index().ToLookup(one => model.Design.TermOf(one.Item), one => one.Index);
        var fit = model.Tangent.Columns;
        return [.. model.Design.Terms.Where(places.Contains).Select(term => Of(fit, term, [.. places[term]]))];
    }

    // The term's block of X′WX and its block of the inverse: the product of their determinants.
    private static VarianceInflation Of(LinearFit fit, Term term, int[] coefficients)
    {
        int first = fit.Design.HasIntercept ? 1 : 0;
        OrthonormalBasis columns = new(),
            inverse = new();
        double volume = 1;
        foreach (int j in coefficients)
        {
            var column = new double[fit.Rank];
            fit.Factors.R[j].CopyTo(column, 0);
            volume *= columns.Extend(column.AsSpan(first)) * inverse.Extend(fit.InverseRows[j]);
        }

        return new VarianceInflation(term, coefficients.Length, volume * volume);
    }
}
