using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// Refits without some rows by iterating from the full fit, with that fit's information less theirs in place of a new
/// matrix at each step: O(np) a step, not O(np²). It answers only where the steps shrink geometrically, which they
/// cannot do under separation, since the score then falls no faster than 1/k. Every other case is left to a fresh fit.
/// </summary>
internal sealed class NearbyRefit
{
    private const int BlockRows = 256;

    // The error left, as a share of the change in the estimate, which is itself a fraction of a standard error.
    private const double Tolerance = 1e-9;
    private const double ScoreRounding = 1e-14;
    private const double SlowestContraction = 0.5;
    private const double LeastComplement = 0.05;

    private readonly GlmFit fit;
    private readonly Cholesky information;
    private readonly RowTerms[] terms;
    private readonly Shifts shifts;
    private readonly Lazy<ScoreCurvature?> curvature;
    private readonly double noise;

    // The design, in coordinates in which the observed information is the identity.
    private readonly double[][] columns;

    private NearbyRefit(GlmProblem problem, GlmFit fit, RowTerms[] terms, Cholesky information)
    {
        (this.fit, this.terms, this.information) = (fit, terms, information);
        shifts = new Shifts(problem, fit.Eta);
        columns = Columns.Tabulate(fit.Basis.Count, j =>
            fit.Basis.Times(information.Backward(Columns.Unit(fit.Basis.Count, j)))
        );
        curvature = new(() =>
            4 * columns.Length * columns.Length < terms.Length ? new(problem, fit.Eta, columns) : null
        );
        double SquaredSize(int row) => problem.Weight(row) + (terms[row].Expected * fit.Eta[row] * fit.Eta[row]);
        noise = ScoreRounding * Math.Sqrt(Enumerable.Range(0, terms.Length).Max(SquaredSize));
    }

    public static NearbyRefit? Of(GlmProblem problem, GlmFit fit)
    {
        var terms = problem.Terms(fit.Eta);
        return Cholesky.OfGram(fit.Basis, Array.ConvertAll(terms, row => row.Observed)) is { } information
            ? new(problem, fit, terms, information)
            : null;
    }

    public Refit? Without(int[] rows)
    {
        if (Solver(rows) is not { } solve)
            return null;
        var change = new double[columns.Length];
        double Step(double[] score)
        {
            double[] step = solve(score);
            Vectors.AddScaled(change, 1, step);
            return Vectors.Norm(step);
        }

        double[] lost = Array.ConvertAll(rows, row => -terms[row].Score);
        double last = Step(Array.ConvertAll(columns, column => Vectors.Dot(column.At(rows), lost)));
        if (rows is [int only] && curvature.Value is { } known)
            Step(known.Score(change, only, columns.Row(only)));
        int[] rising = [.. rows.Order()];
        for (bool isFirst = true; last > noise; isFirst = false)
        {
            // The first pass is measured over two steps, of which the curvature's was one.
            double size = Step(Score(change, rising)),
                contraction = isFirst ? Math.Sqrt(size / last) : size / last;
            if (!(contraction <= SlowestContraction || size <= noise))
                return null;
            if (size * contraction <= Tolerance * Vectors.Norm(change))
                break;
            last = size;
        }

        return Refit.Of(
            fit.Estimates.Plus(1, fit.Factors.Solve(information.Backward(change))),
            Math.Max(0, DevianceRise(change))
        );
    }

    /// <summary>
    /// Divides by the other rows' information; null where too little of it is left in some direction.
    /// </summary>
    private Func<double[], double[]>? Solver(int[] rows)
    {
        if (rows is [int only])
        {
            double[] own = columns.Row(only);
            double complement = 1 - (terms[only].Observed * Vectors.SumOfSquares(own));
            return complement < LeastComplement
                ? null
                : score => score.Plus(terms[only].Observed * Vectors.Dot(own, score) / complement, own);
        }

        double[][] lost = Triangle.Zero(columns.Length);
        foreach (int row in rows)
            lost.AddSquare(terms[row].Observed, columns.Row(row));
        return Cholesky.Of(columns.Length, (j, k) => (j == k ? 1 : 0) - lost[j][k], LeastComplement) is { } left
            ? score => left.Solve(score)
            : null;
    }

    /// <summary>
    /// The score of the other rows. That of all rows is zero at the full fit, so only the changes are summed.
    /// </summary>
    private double[] Score(double[] change, int[] rows)
    {
        var score = new double[columns.Length];
        Span<double> buffer = stackalloc double[BlockRows];
        for (int start = 0, next = 0; start < terms.Length; start += BlockRows)
        {
            var block = Shift(change, start, buffer);
            shifts.ToScoreChanges(start, block);
            for (; next < rows.Length && rows[next] < start + block.Length; next++)
                block[rows[next] - start] = -terms[rows[next]].Score;
            for (int j = 0; j < score.Length; j++)
                score[j] += Vectors.Dot(block, columns[j].AsSpan(start));
        }

        return score;
    }

    private double DevianceRise(double[] change)
    {
        double rise = 0;
        Span<double> buffer = stackalloc double[BlockRows];
        for (int start = 0; start < terms.Length; start += BlockRows)
            rise += shifts.DevianceRise(start, Shift(change, start, buffer));
        return rise;
    }

    private Span<double> Shift(double[] change, int start, Span<double> buffer)
    {
        var block = buffer[..Math.Min(BlockRows, terms.Length - start)];
        block.Clear();
        Vectors.AddCombination(block, change, columns, start);
        return block;
    }
}
