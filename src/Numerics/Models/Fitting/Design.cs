namespace Influence.Numerics.Fitting;

/// <summary>A regression problem in numbers. It shares the arrays it is given and never changes them.</summary>
public sealed partial class Design
{
    internal const string InterceptName = "(Intercept)";

    /// <summary>
    /// Takes checked, finite columns. With an intercept, column 0 is all ones and belongs to no term.
    /// </summary>
    internal Design(
        double[] response,
        double[][] columns,
        IReadOnlyList<string> columnNames,
        IReadOnlyList<Term> terms,
        bool hasIntercept,
        double[]? weights
    )
    {
        Response = response;
        Columns = columns;
        ColumnNames = columnNames;
        Terms = terms;
        HasIntercept = hasIntercept;
        Weights = weights;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => Response.Length;

    /// <summary>The name of each column, the intercept first.</summary>
    public IReadOnlyList<string> ColumnNames { get; }

    /// <summary>The terms, in column order. The intercept is not one.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Whether the first column is the intercept.</summary>
    public bool HasIntercept { get; }

    internal double[] Response { get; private set; }

    /// <summary>
    /// What has been taken from the response, and so belongs to the fitted values; null if nothing has.
    /// </summary>
    internal double[]? Offset { get; private set; }

    internal double[][] Columns { get; }

    /// <summary>Positive case weights, or null where all are 1.</summary>
    internal double[]? Weights { get; }

    /// <summary>See <see cref="ExtremeRows"/>.</summary>
    internal int[][] ExtremeSets => field ??= ExtremeRows.SetsOf(this);

    /// <summary>Makes a design with one term for each predictor.</summary>
    /// <param name="response">The response, one value a row.</param>
    /// <param name="predictors">The name and values of each predictor.</param>
    /// <param name="intercept">Whether the model has an intercept.</param>
    /// <param name="weights">Positive case weights.</param>
    /// <exception cref="BadInputException">
    /// Lengths differ, a value is not finite, or a weight is not positive.
    /// </exception>
    public static Design Create(
        double[] response,
        IReadOnlyList<(string Name, double[] Values)> predictors,
        bool intercept = true,
        double[]? weights = null
    )
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(predictors);
        RequireResponse(response, weights);
        Predictor[][] terms = [.. predictors.Select(one => new[] { Predictor.Numeric(one.Name, one.Values) })];
        return Build(response, terms, intercept, weights);
    }

    /// <summary>
    /// Makes a design with factors and interactions. Terms and columns have R's names, order and treatment contrasts,
    /// and an interaction requires each of the model's terms that lies under it.
    /// </summary>
    /// <param name="response">The response, one value a row.</param>
    /// <param name="terms">
    /// The predictors that each term multiplies: <c>[[a], [b], [a, b]]</c> is R's <c>a * b</c>.
    /// </param>
    /// <param name="intercept">Whether the model has an intercept.</param>
    /// <param name="weights">Positive case weights.</param>
    /// <exception cref="BadInputException">
    /// Lengths differ, a value is not finite, a weight is not positive, a term is empty, or two
    /// predictors share a name.
    /// </exception>
    public static Design FromTerms(
        double[] response,
        IReadOnlyList<IReadOnlyList<Predictor>> terms,
        bool intercept = true,
        double[]? weights = null
    )
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(terms);
        RequireResponse(response, weights);
        Dictionary<string, Predictor> byName = [];
        foreach (var (index, term) in terms.Index())
        {
            if (term is null || term.Count == 0 || term.Any(predictor => predictor is null))
                throw new BadInputException($"Term {index + 1} lacks a predictor. Give it one, or leave it out.");
            if (term.FirstOrDefault(one => !byName.TryAdd(one.Name, one) && byName[one.Name] != one) is { } twin)
                throw new BadInputException(
                    $"Two predictors are named \"{twin.Name}\". Rename one, or use the same object in every term."
                );
        }

        return Build(response, TermCoding.InOrder(terms), intercept, weights);
    }

    internal static void RequireFinite(string what, double[] values) =>
        Require(what, values, double.IsFinite, "a finite number");

    /// <summary>The same model with another response.</summary>
    internal Design WithResponse(double[] response) =>
        Derived(new(response, Columns, ColumnNames, Terms, HasIntercept, Weights));

    /// <summary>The same model with a part of the response whose coefficient is fixed at 1.</summary>
    internal Design WithOffset(double[] offset)
    {
        var design = (Design)MemberwiseClone();
        (design.Response, design.Offset) = ([.. Response.Zip(offset, (y, known) => y - known)], offset);
        return design;
    }

    /// <summary>The response in a row as it was observed, with any offset.</summary>
    internal double Observed(int row) => Response[row] + (Offset?[row] ?? 0);

    /// <summary>The same model without some rows, counted from 0.</summary>
    internal Design WithoutRows(IEnumerable<int> rows)
    {
        int[] kept = Algebra.Columns.Others(RowCount, rows);
        double[] Take(double[] values) => Array.ConvertAll(kept, row => values[row]);
        var design = new Design(
            Take(Response),
            Array.ConvertAll(Columns, Take),
            ColumnNames,
            Terms,
            HasIntercept,
            Weights is null ? null : Take(Weights)
        );
        return Derived(design, kept);
    }

    /// <summary>The reduced model that holds the intercept and the given terms.</summary>
    internal Design WithTerms(IEnumerable<int> terms)
    {
        int[] chosen = [.. terms.Order()];
        List<int> columns = HasIntercept ? [0] : [];
        List<Term> kept = [];
        foreach (var term in chosen.Select(index => Terms[index]))
        {
            int[] requires =
            [
                .. term.Requires.Select(index => Array.IndexOf(chosen, index)).Where(index => index >= 0),
            ];
            kept.Add(term with { FirstColumn = columns.Count, Requires = requires });
            columns.AddRange(Enumerable.Range(term.FirstColumn, term.ColumnCount));
        }

        double[][] values = [.. columns.Select(j => Columns[j])];
        return Derived(new(Response, values, [.. columns.Select(j => ColumnNames[j])], kept, HasIntercept, Weights));
    }

    private static Design Build(double[] response, Predictor[][] terms, bool intercept, double[]? weights)
    {
        foreach (var predictor in terms.SelectMany(term => term))
            RequireLength($"Predictor \"{predictor.Name}\"", predictor.RowCount, response.Length);
        return new TermCoding(terms, intercept).Build(response, weights, Multiply);
    }

    private static double[] Multiply(double[] left, double[] right, string term)
    {
        double[] product = [.. left.Zip(right, (a, b) => a * b)];
        RequireFinite($"Term \"{term}\"", product);
        return product;
    }

    private static void RequireResponse(double[] response, double[]? weights)
    {
        RequireFinite("The response", response);
        if (weights is null)
            return;
        RequireLength("The weights", weights.Length, response.Length);
        Require("The weights", weights, weight => weight > 0 && double.IsFinite(weight), "a positive number");
    }

    private static void RequireLength(string what, int length, int rows)
    {
        if (length != rows)
            throw new BadInputException($"{what} has {length} values, but the response has {rows}.");
    }

    private static void Require(string what, double[] values, Predicate<double> isValid, string expected)
    {
        int row = Array.FindIndex(values, value => !isValid(value));
        if (row >= 0)
            throw new BadInputException(
                FormattableString.Invariant($"{what}, row {row + 1}: {values[row]} is not {expected}.")
            );
    }
}
