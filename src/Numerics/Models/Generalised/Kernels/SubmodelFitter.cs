using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// The columns for quick fits. They span what the design's do, in every model that obeys the hierarchy.
/// </summary>
internal sealed class SubmodelColumns
{
    private readonly int constants;
    private readonly double intercept;

    public SubmodelColumns(GlmSubmodels models, RowLoss loss)
    {
        var design = models.Design;
        List<double[]> columns = design.HasIntercept ? [loss.Padded(design.Columns[0])] : [];
        (Loss, constants, OfTerms) = (loss, columns.Count, new int[design.Terms.Count][]);
        for (int term = 0; term < OfTerms.Length; term++)
        {
            double[][] own = OwnColumns(term);
            OfTerms[term] = [.. Enumerable.Range(columns.Count, own.Length)];
            columns.AddRange(own);
        }

        Matrix = [.. columns];
        var empty = new GlmFit(models.With([]));
        intercept = empty.Status == FitStatus.Converged ? empty.Estimates[0] : 0;
    }

    public RowLoss Loss { get; }

    public double[][] Matrix { get; }

    /// <summary>Each term's columns in the matrix.</summary>
    public int[][] OfTerms { get; }

    /// <summary>A start for a model with nothing to go on: the fit of the intercept alone.</summary>
    public NearFit ColdStart(int[] terms)
    {
        int[] columns = [.. Enumerable.Range(0, constants), .. terms.SelectMany(term => OfTerms[term])];
        return new(columns, Columns.Tabulate(columns.Length, j => j < constants ? intercept : 0), null, []);
    }

    /// <summary>An orthogonal basis of what a term adds to the intercept and the terms under it.</summary>
    private double[][] OwnColumns(int term)
    {
        var whole = Loss.Problem.Design;
        var design = whole.WithTerms([.. whole.Terms[term].Requires, term]);
        var factors = Separation.Unweighted(design);
        var own = factors.Q.Columns.Where((_, j) => factors.Kept[j] >= design.Terms[^1].FirstColumn);
        return [.. own.Select(column => Loss.Padded(column.Scaled(Math.Sqrt(design.RowCount))))];
    }
}

/// <summary>Fits a submodel in a step or two from the fit of a larger one.</summary>
internal sealed class SubmodelFitter(SubmodelColumns columns) : IQuickFits
{
    // A fit that will be branched on needs no more than a floor this close.
    private const double Tolerance = 0.2;

    public NearFitter Fitter { get; } = new(columns.Loss, columns.Matrix);

    public IQuickFit? Fit(Func<int[]> terms, IQuickFit? larger, int[] dropped, double cutoff)
    {
        var start = (NearFit?)larger;
        foreach (int term in dropped)
        {
            foreach (int column in columns.OfTerms[term])
                start = start?.Without(column);
        }

        return (start is null ? null : Fitter.Improve(start, cutoff, Tolerance))
            ?? Fitter.Improve(columns.ColdStart(terms()), cutoff, Tolerance);
    }

    /// <summary>Lacking a fit, it is the term's bearing on the response alone.</summary>
    public double Strength(int term, IQuickFit? fit)
    {
        double strength = 0;
        foreach (int column in columns.OfTerms[term])
        {
            strength += fit is NearFit near
                ? near.Strength(Array.BinarySearch(near.Columns, column))
                : Math.Pow(Vectors.Dot(columns.Loss.Problem.Design.Response, columns.Matrix[column]), 2);
        }

        return strength;
    }
}
