using System.Collections.Concurrent;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>The models that hold all the fixed terms and any of the free, and have so many columns.</summary>
internal sealed record ModelRange(int[] Fixed, int[] Free, int LeastColumns, int MostColumns)
{
    /// <summary>The terms of the largest, rising.</summary>
    public int[] Terms() => [.. Fixed.Concat(Free).Order()];
}

/// <summary>The submodels of a binomial or Poisson model. One instance serves many threads.</summary>
internal sealed class GlmSpace
{
    private const int MaxRemembered = 100_000;

    private readonly ConcurrentDictionary<int[], Infimum> remembered = new(IndexesComparer.Instance);
    private readonly bool maySeparate;
    private readonly double intercept;
    private readonly int widest;

    public GlmSpace(GlmProblem problem, SelectSettings settings)
    {
        var design = problem.Design;
        (Problem, Settings, Loss) = (problem, settings, RowLoss.Of(problem));
        Plain = LinearFit.Of(
            new Design(design.Response, design.Columns, design.ColumnNames, design.Terms, design.HasIntercept, null)
        );
        if (Obstacle(Plain.Rank) is { } obstacle)
            throw new BadInputException(obstacle);
        Layout = ModelSpace.Of(Plain, settings.Keep);
        MaxTerms = settings.MaxTerms ?? design.Terms.Count;
        SelectionProblem.RequireRoomForKept(MaxTerms, Layout.KeptTerms.Length);

        List<double[]> columns = design.HasIntercept ? [Loss.Padded(design.Columns[0])] : [];
        ColumnsOf = new int[design.Terms.Count][];
        for (int term = 0; term < ColumnsOf.Length; term++)
        {
            double[][] own = OwnColumns(term);
            ColumnsOf[term] = [.. Enumerable.Range(columns.Count, own.Length)];
            columns.AddRange(own);
        }

        Matrix = [.. columns];
        widest = ColumnsOf.Select(own => own.Length).DefaultIfEmpty().Max();
        MayHaveSize = PossibleSizes();
        int[] Above(int term) => [.. Enumerable.Range(0, Terms.Count).Where(one => Terms[one].Requires.Contains(term))];
        TermsAbove = Columns.Tabulate(Terms.Count, Above);

        // A direction that separates a submodel separates the full model too.
        maySeparate = Separation.Exists(problem, Plain.Factors.Q.Columns);
        var empty = new GlmFit(With([]));
        intercept = empty.Status == FitStatus.Converged ? empty.Estimates[0] : 0;
    }

    public GlmProblem Problem { get; }

    public SelectSettings Settings { get; }

    public RowLoss Loss { get; }

    /// <summary>Least squares with no weights, for what depends on the columns alone.</summary>
    public LinearFit Plain { get; }

    /// <summary>The hierarchy, the kept terms and the rank of each model.</summary>
    public ModelSpace Layout { get; }

    public int MaxTerms { get; }

    public IReadOnlyList<Term> Terms => Problem.Design.Terms;

    /// <summary>
    /// The columns for fast fits. They span what the design's do, in every model that obeys the hierarchy.
    /// </summary>
    public double[][] Matrix { get; }

    /// <summary>Each term's columns in <see cref="Matrix"/>.</summary>
    public int[][] ColumnsOf { get; }

    /// <summary>The interactions that leave with each term.</summary>
    public int[][] TermsAbove { get; }

    /// <summary>By number of columns, false where no model has so many. An empty list would stop all pruning.</summary>
    public bool[] MayHaveSize { get; }

    private int Constants => Problem.Design.HasIntercept ? 1 : 0;

    /// <summary>Why no model can be chosen at this rank, or null where one can.</summary>
    public static string? Obstacle(int rank) =>
        rank switch
        {
            0 => "Choosing a model needs a column that is not zero.",
            > SelectionProblem.MaxRank =>
                $"Choosing a model takes at most {SelectionProblem.MaxRank} independent columns. Use fewer terms.",
            _ => null,
        };

    public GlmProblem With(IEnumerable<int> terms) => Problem with { Design = Problem.Design.WithTerms(terms) };

    public ModelRange Range(int[] held, int[] free)
    {
        int least = Constants + Width(held);
        int room = Math.Clamp(MaxTerms - held.Length, 0, free.Length) * widest;
        int most = Math.Min(least + Math.Min(Width(free), room), Plain.Rank);
        return new(held, free, Matrix.Length == Plain.Rank ? least : Layout.Factorize(held).Kept.Count, most);
    }

    /// <summary>A model's rank; null where it has no column, or a term that is not kept adds nothing.</summary>
    public int? RankOf(int[] terms) => Layout.Evaluate(terms)?.Columns;

    /// <summary>A model's least deviance, given its terms rising. It has no linear predictor, to save memory.</summary>
    public Infimum Evaluate(int[] terms)
    {
        if (remembered.TryGetValue(terms, out var known))
            return known;
        var infimum = Infimum.Of(With(terms), maySeparate: maySeparate) with { Eta = null };
        if (remembered.Count < MaxRemembered)
            remembered[terms] = infimum;
        return infimum;
    }

    public bool HasEstimate(int[] terms) => Evaluate(terms).IsReached;

    /// <summary>A start for a model with nothing to go on: the fit of the intercept alone.</summary>
    public NearFit ColdStart(int[] terms)
    {
        int[] columns = [.. Enumerable.Range(0, Constants), .. terms.SelectMany(term => ColumnsOf[term])];
        return new(columns, Columns.Tabulate(columns.Length, j => j < Constants ? intercept : 0), null, []);
    }

    private bool[] PossibleSizes()
    {
        if (Matrix.Length > Plain.Rank)
            return Columns.Tabulate(Plain.Rank + 1, columns => columns > 0);
        var (kept, free, _) = Layout.Root;
        double[] fewestTerms = Columns.Tabulate(Plain.Rank + 1, _ => double.PositiveInfinity);
        fewestTerms[Constants + Width(kept)] = kept.Length;
        foreach (int width in free.Select(term => ColumnsOf[term].Length))
        {
            for (int columns = Plain.Rank; columns >= width; columns--)
                fewestTerms[columns] = Math.Min(fewestTerms[columns], fewestTerms[columns - width] + 1);
        }

        return [.. fewestTerms.Select((terms, columns) => columns > 0 && terms <= MaxTerms)];
    }

    private int Width(int[] terms)
    {
        int width = 0;
        foreach (int term in terms)
            width += ColumnsOf[term].Length;
        return width;
    }

    /// <summary>An orthogonal basis of what a term adds to the intercept and the terms under it.</summary>
    private double[][] OwnColumns(int term)
    {
        var design = Problem.Design.WithTerms([.. Terms[term].Requires, term]);
        var factors = Separation.Unweighted(design);
        var own = factors.Q.Columns.Where((_, j) => factors.Kept[j] >= design.Terms[^1].FirstColumn);
        return [.. own.Select(column => Loss.Padded(column.Scaled(Math.Sqrt(design.RowCount))))];
    }
}
