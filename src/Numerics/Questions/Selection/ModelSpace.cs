using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using MathNet.Numerics;

namespace Influence.Numerics.Selection;

/// <summary>
/// The models that a search ranges over, in the coordinates of the full fit's Q. That keeps every model's residual sum
/// of squares and leaves only p + 1 rows, so a search does not depend on n. With an intercept, that is the first axis.
/// </summary>
internal sealed record ModelSpace
{
    private const double PerfectTolerance = 1e-14;

    // A column whose share in a dependence is under this takes no part in it.
    private const double LeastShare = 1e-12;

    /// <summary>The columns and the response as coordinates. The intercept is an ordinary column there.</summary>
    public required Design Compact { get; init; }

    public required bool HasIntercept { get; init; }

    /// <summary>The terms in every model, with those under them.</summary>
    public required int[] KeptTerms { get; init; }

    /// <summary>The rank of the intercept and the kept terms.</summary>
    public int KeptRank { get; private init; }

    public required int MaxTerms { get; init; }

    /// <summary>The most columns in a model, which must leave a residual degree of freedom.</summary>
    public required int LargestSize { get; init; }

    /// <summary>Whether the full model fits perfectly.</summary>
    public bool IsPerfect { get; init; }

    public bool Exhaustive { get; init; }

    public LaneWidth Width { get; init; } = Lanes.Widest;

    public IReadOnlyList<Term> Terms => Compact.Terms;

    /// <summary>The full model's rank.</summary>
    public int Rank => Compact.RowCount - 1;

    /// <summary>The full model's residual sum of squares.</summary>
    public double Rss => Compact.Response[^1] * Compact.Response[^1];

    /// <summary>Whether there are as many independent columns as rows.</summary>
    public bool IsSaturated => LargestSize < Rank;

    /// <summary>The fewest columns in a model.</summary>
    public int SmallestSize =>
        KeptRank > 0
            ? KeptRank
            : Math.Min(
                Rank,
                Terms.Where(term => term.Requires.Count == 0).Select(term => term.ColumnCount).DefaultIfEmpty().Min()
            );

    /// <summary>Every model.</summary>
    public Subtree Root => Holding([], []);

    /// <summary>Every subset of a fit's terms. Columns that the full model finds aliased are candidates too.</summary>
    public static ModelSpace Of(LinearFit fit, IEnumerable<int> keep)
    {
        var design = fit.Design;
        var places = fit.Factors.Kept.Index().ToDictionary(kept => kept.Item, kept => kept.Index);
        double[] Coordinates(double[] values, int column) =>
            places.TryGetValue(column, out int place) ? fit.Factors.R[place] : fit.Factors.Split(values).Coordinates;
        int[] kept = [.. keep.SelectMany(term => design.Terms[term].Requires.Append(term)).Distinct().Order()];
        return Over(fit, design.Columns.Select(Coordinates), design.ColumnNames, design.Terms, kept);
    }

    /// <summary>The same with only the columns of the full fit, so that a wholly aliased term has none.</summary>
    public static ModelSpace OfFittedColumns(LinearFit fit, int[] keptTerms)
    {
        Term Fitted(Term term) =>
            fit.CoefficientsOf(term) is [int first, ..] columns
                ? term with
                {
                    FirstColumn = first,
                    ColumnCount = columns.Length,
                }
                : term with
                {
                    FirstColumn = 0,
                    ColumnCount = 0,
                };
        string[] names = [.. fit.Factors.Kept.Select(column => fit.Design.ColumnNames[column])];
        return Over(fit, fit.Factors.R, names, [.. fit.Design.Terms.Select(Fitted)], keptTerms);
    }

    /// <summary>
    /// What EBIC adds to BIC: twice the logarithm of the number of ways to choose a model's columns. The intercept and
    /// the kept terms are not chosen.
    /// </summary>
    public double EbicCorrection(int columns)
    {
        int candidates = Compact.Columns.Length - ModelColumns(KeptTerms).Length;
        return 2 * SpecialFunctions.BinomialLn(candidates, Math.Clamp(columns - KeptRank, 0, candidates));
    }

    /// <summary>The models that hold some terms and lack others, with what the hierarchy then asks.</summary>
    public Subtree Holding(int[] held, int[] lacked)
    {
        int[] fixedTerms = [.. held.SelectMany(term => Terms[term].Requires.Append(term)).Union(KeptTerms).Order()];
        bool IsFree(int term) => Terms[term].ColumnCount > 0 && !Terms[term].Requires.Append(term).Any(lacked.Contains);
        return new(fixedTerms, [.. Enumerable.Range(0, Terms.Count).Where(IsFree).Except(fixedTerms)], 1);
    }

    /// <summary>
    /// A model's rank and residual sum of squares, by a QR factorisation that depends on nothing else.
    /// Null where a term that is not kept adds nothing to the others, since that is a smaller model over again.
    /// </summary>
    public (int Columns, double Rss)? Evaluate(int[] terms)
    {
        var factors = Factorize(terms);
        if (factors.Kept.Count == 0 || HasRedundantTerm(terms, factors))
            return null;
        var (effects, residuals) = factors.Split(Compact.Response);
        double norm = Vectors.Norm(residuals);
        double Rounding() =>
            PerfectTolerance * (Vectors.Norm(Compact.Response) + factors.Magnitude(factors.Solve(effects)));
        return (factors.Kept.Count, IsPerfect && norm <= Rounding() ? 0 : norm * norm);
    }

    public QrFactors Factorize(int[] terms)
    {
        int[] columns = ModelColumns(terms);
        double[][] values = Array.ConvertAll(columns, j => Compact.Columns[j]);
        string[] names = Array.ConvertAll(columns, j => Compact.ColumnNames[j]);
        return new QrFactors(new Design(Compact.Response, values, names, [], hasIntercept: false, weights: null));
    }

    public IEnumerable<int> ColumnsOf(int term) => Enumerable.Range(Terms[term].FirstColumn, Terms[term].ColumnCount);

    /// <summary>The intercept's column, and those of the terms.</summary>
    public int[] ModelColumns(IEnumerable<int> terms) =>
        [.. Enumerable.Range(0, HasIntercept ? 1 : 0), .. terms.SelectMany(ColumnsOf)];

    private static ModelSpace Over(
        LinearFit fit,
        IEnumerable<double[]> columns,
        IReadOnlyList<string> names,
        IReadOnlyList<Term> terms,
        int[] kept
    )
    {
        double[] Padded(double[] coordinates) => [.. coordinates, .. new double[fit.Rank + 1 - coordinates.Length]];
        double[] response = [.. fit.Effects, Math.Sqrt(fit.Rss)];
        ModelSpace space = new()
        {
            Compact = new Design(
                response,
                [.. columns.Select(Padded)],
                names,
                terms,
                hasIntercept: false,
                weights: null
            ),
            HasIntercept = fit.Design.HasIntercept,
            KeptTerms = kept,
            MaxTerms = terms.Count,
            LargestSize = fit.ResidualDegrees > 0 ? fit.Rank : fit.Rank - 1,
            IsPerfect = fit.IsPerfect,
        };
        return space with { KeptRank = space.Factorize(kept).Kept.Count };
    }

    /// <summary>
    /// A term that adds nothing has every column in some dependence, and no more columns than there are dependences.
    /// Only such terms are put to the test of a factorisation without them.
    /// </summary>
    private bool HasRedundantTerm(int[] terms, QrFactors factors)
    {
        int[] columns = ModelColumns(terms);
        int[] aliased = [.. Enumerable.Range(0, columns.Length).Except(factors.Kept)];
        if (aliased.Length == 0)
            return false;
        HashSet<int> dependent = [.. aliased.Select(place => columns[place])];
        foreach (double[] column in aliased.Select(place => Compact.Columns[columns[place]]))
        {
            double[] shares = factors.Solve(factors.Split(column).Coordinates);
            double least = LeastShare * Vectors.Norm(column.AsSpan(HasIntercept ? 1 : 0));
            var involved = factors.Kept.Where((_, j) => Math.Abs(shares[j]) * factors.Lengths[j] > least);
            dependent.UnionWith(involved.Select(place => columns[place]));
        }

        bool IsSuspect(int term) =>
            Terms[term].ColumnCount <= aliased.Length && ColumnsOf(term).All(dependent.Contains);
        bool AddsNothing(int term) =>
            Factorize([.. terms.Where(other => other != term)]).Kept.Count == factors.Kept.Count;
        return terms.Except(KeptTerms).Where(IsSuspect).Any(AddsNothing);
    }
}
