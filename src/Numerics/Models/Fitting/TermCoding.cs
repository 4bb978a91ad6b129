using Column = (string Name, double[] Values);

namespace Influence.Numerics.Fitting;

/// <summary>Turns terms into columns as R's <c>model.matrix</c> does with treatment contrasts.</summary>
internal sealed class TermCoding
{
    private readonly IReadOnlyList<Predictor[]> terms;
    private readonly bool hasIntercept;
    private readonly Coding[][] codings;

    /// <summary>Takes distinct terms by rising degree. A predictor is one object in every term that holds it.</summary>
    public TermCoding(IReadOnlyList<Predictor[]> terms, bool hasIntercept)
    {
        (this.terms, this.hasIntercept) = (terms, hasIntercept);
        codings = ChooseCodings();
    }

    /// <summary>Multiplies two columns of a term, row by row, and refuses a product that is out of range.</summary>
    public delegate double[] Product(double[] left, double[] right, string term);

    /// <summary>How many columns each term has, known before any is built.</summary>
    public double[] Widths => Array.ConvertAll(codings, term => term.Aggregate(1.0, (width, one) => width * one.Width));

    /// <summary>
    /// Puts terms in R's order: by degree and then as given, with each term's predictors in the order of their first
    /// mention. A term that repeats is dropped.
    /// </summary>
    public static Predictor[][] InOrder(IReadOnlyList<IReadOnlyList<Predictor>> terms)
    {
        var mention = terms.SelectMany(term => term).Distinct().Index().ToDictionary(one => one.Item, one => one.Index);
        Predictor[] Sorted(IReadOnlyList<Predictor> term) => [.. term.Distinct().OrderBy(one => mention[one])];
        string Key(Predictor[] term) => string.Join(':', term.Select(one => mention[one]));
        return [.. terms.Select(Sorted).DistinctBy(Key).OrderBy(term => term.Length)];
    }

    public Design Build(double[] response, double[]? weights, Product multiply)
    {
        List<Column> columns = [];
        if (hasIntercept)
            columns.Add((Design.InterceptName, [.. Enumerable.Repeat(1.0, response.Length)]));
        List<Term> built = [];
        foreach (var (index, term) in terms.Index())
        {
            string name = string.Join(':', term.Select(predictor => predictor.Name));
            var block = codings[index]
                .Select(coding => coding.Predictor.Columns(coding.FirstLevel))
                .Aggregate((left, right) => Interact(left, right, name, multiply));
            built.Add(new Term(name, columns.Count, block.Count) { Requires = TermsUnder(term) });
            columns.AddRange(block);
        }

        double[][] values = [.. columns.Select(column => column.Values)];
        return new Design(response, values, [.. columns.Select(column => column.Name)], built, hasIntercept, weights);
    }

    /// <summary>Every product of a left and a right column, the left varying fastest.</summary>
    private static List<Column> Interact(List<Column> left, List<Column> right, string term, Product multiply) =>
        [.. right.SelectMany(_ => left, (b, a) => ($"{a.Name}:{b.Name}", multiply(a.Values, b.Values, term)))];

    /// <summary>
    /// A factor loses its reference level only if the rest of its term is empty or lies within an earlier term, which
    /// then spans what is lost. Without an intercept, the first factor keeps all its levels in the intercept's place.
    /// </summary>
    private Coding[][] ChooseCodings()
    {
        bool spansConstant = hasIntercept;
        Coding Choose(Predictor predictor, int index)
        {
            if (predictor.Levels is null)
                return new Coding(predictor, 0);
            Predictor[] rest = [.. terms[index].Where(other => other != predictor)];
            bool spansRest = rest.Length == 0 || terms.Take(index).Any(earlier => rest.All(earlier.Contains));
            var coding = new Coding(predictor, spansConstant && spansRest ? 1 : 0);
            spansConstant = true;
            return coding;
        }

        return [.. terms.Select((term, index) => Array.ConvertAll(term, predictor => Choose(predictor, index)))];
    }

    private int[] TermsUnder(Predictor[] term)
    {
        var lowerDegree = terms.Index().TakeWhile(other => other.Item.Length < term.Length);
        return [.. lowerDegree.Where(other => other.Item.All(term.Contains)).Select(other => other.Index)];
    }

    /// <summary>
    /// How a predictor enters one term: as its numbers, or as a dummy for each level from the first given.
    /// </summary>
    private readonly record struct Coding(Predictor Predictor, int FirstLevel)
    {
        public int Width => Predictor.Width(FirstLevel);
    }
}
