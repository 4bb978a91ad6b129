using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Instruments;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Fitting;

/// <summary>One estimated coefficient. What cannot be estimated is NaN.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Estimate">The least-squares estimate.</param>
/// <param name="StdError">Its standard error, of the kind that the design asks for.</param>
/// <param name="Statistic">Its t value.</param>
/// <param name="PValue">The two-sided p-value of that t.</param>
public sealed record Coefficient(string Name, double Estimate, double StdError, double Statistic, double PValue);

/// <summary>
/// A weighted least-squares fit by QR. Of two aliased columns, the later is left out. With instruments it is two-stage
/// least squares: Q and R are the second stage's, and the residuals use the regressors themselves.
/// </summary>
public sealed class LinearFit
{
    // Residuals this small beside the terms of the fitted values are the rounding of the data.
    private const double PerfectTolerance = 4e-15;

    // The cost of a fit. The response, the residuals and their refinement each count as a column.
    private const int ColumnsBesideRank = 3;
    private const double OperationsPerFit = 2e4;
    private const double OperationsPerCell = 40;
    private const double OperationsPerProduct = 4;
    private const double OperationsPerEffect = 60;
    private const double FitsForClusters = 4;

    private readonly Lazy<RowDeletions> deletions;

    private LinearFit(Design design, QrFactors factors, FirstStage? firstStage)
    {
        (Design, Factors, FirstStage) = (design, factors, firstStage);
        InverseRows = Factors.InverseRows();
        (Effects, Residuals) = Factors.Split(design.Response);
        double responseLength = Factors.LengthOf(design.Response, Effects, Vectors.Norm(Residuals));
        QrFactors.RequireRange(design.Response, responseLength, "The response");
        Estimates = Factors.Solve(Effects);
        Refine();

        double noise = PerfectTolerance * (responseLength + Factors.Magnitude(Estimates));
        RssFloor = noise * noise;
        IsPerfect = ResidualDegrees == 0 || Vectors.SumOfSquares(Residuals) <= RssFloor;
        if (IsPerfect)
            Array.Clear(Residuals);
        Rss = Vectors.SumOfSquares(Residuals);

        int first = design.HasIntercept ? 1 : 0;
        double explained = Vectors.SumOfSquares(Effects.AsSpan(first));
        TotalSumOfSquares = explained + Rss;
        if (!IsPlain)
        {
            double centre = SpansConstant ? Factors.Mean(design.Response) : 0;
            TotalSumOfSquares = Math.Pow(Factors.LengthOf(design.Response, centre), 2);
            explained = TotalSumOfSquares - Rss;
        }

        RSquared = TotalSumOfSquares > RssFloor ? explained / TotalSumOfSquares : double.NaN;
        double Length(int j) =>
            Factors.Absorbed is null ? Vectors.Norm(Factors.R[j].AsSpan(first)) : Factors.Lengths[j];
        double Inflation(int j) => Math.Pow(Length(j) * Vectors.Norm(InverseRows[j]), 2);
        Conditioning = Math.Sqrt(1 + Enumerable.Range(first, Rank - first).Sum(Inflation));
        deletions = new(() => new RowDeletions(this));
    }

    /// <summary>The problem that was fitted.</summary>
    public Design Design { get; }

    /// <summary>The number of columns that are not aliased.</summary>
    public int Rank => Factors.Kept.Count;

    /// <summary>The weighted residual sum of squares; exactly 0 where the fit is perfect to rounding.</summary>
    public double Rss { get; }

    /// <summary>The residual standard deviation; NaN without residual degrees of freedom.</summary>
    public double Sigma => Math.Sqrt(Rss / ResidualDegrees);

    /// <summary>
    /// The share of variation explained: about the mean with an intercept or effects, about zero without.
    /// </summary>
    public double RSquared { get; }

    /// <summary>The coefficients of the columns that are not aliased.</summary>
    public IReadOnlyList<Coefficient> Coefficients => Inference.Tests;

    /// <summary>The names of the columns left out because earlier ones explain them.</summary>
    public IReadOnlyList<string> Aliased =>
        [.. Enumerable.Range(0, Design.Columns.Length).Except(Factors.Kept).Select(j => Design.ColumnNames[j])];

    /// <summary>The parameters that the absorbed effects spend: the rank of their dummies.</summary>
    public int AbsorbedRank => Factors.AbsorbedRank;

    /// <summary>The strength of the instruments for each endogenous column; empty without instruments.</summary>
    public IReadOnlyList<InstrumentStrength> FirstStages => field ??= FirstStage?.Strengths(this) ?? [];

    /// <summary>The share of what the absorbed effects leave that the columns explain.</summary>
    internal double WithinRSquared
    {
        get
        {
            double left = Vectors.SumOfSquares(Effects) + Rss;
            if (FirstStage is not null)
                left = Vectors.SumOfSquares(Effects) + Vectors.SumOfSquares(Factors.Split(Design.Response).Remainder);
            return left > RssFloor ? 1 - (Rss / left) : double.NaN;
        }
    }

    /// <summary>What <see cref="RSquared"/> is a share of.</summary>
    internal double TotalSumOfSquares { get; }

    internal FirstStage? FirstStage { get; }

    internal bool SpansConstant => Design.HasIntercept || Factors.Absorbed is not null;

    /// <summary>Whether there are neither effects nor instruments, so that QQ′ is the hat matrix.</summary>
    internal bool IsPlain => Factors.Absorbed is null && FirstStage is null;

    /// <summary>Roughly the arithmetic operations of fitting it afresh.</summary>
    internal double FitCost
    {
        get
        {
            int others = (FirstStage?.Factors.Kept.Count ?? 0) + (Factors.Absorbed?.WrittenOut.Count ?? 0);
            double width = Rank + others + ColumnsBesideRank;
            double perColumn =
                (OperationsPerProduct * width) + OperationsPerCell + (OperationsPerEffect * Design.Absorbed.Count);
            return OperationsPerFit + (RowCount * width * perColumn) + (Math.Pow(MinorLevels, 3) / 2);
        }
    }

    /// <summary>The same with its standard errors. Those that work cluster by cluster cost several fits.</summary>
    internal double RefitCost =>
        Design.Errors is ErrorKind.Cr2 or ErrorKind.Cr3
            ? FitCost * (FitsForClusters + (MinorLevels / FitsForClusters))
            : FitCost;

    private double MinorLevels => Factors.Absorbed?.MinorLevelCount ?? 0;

    internal int RowCount => Design.RowCount;

    /// <summary>
    /// The parameters that the model spends: p in degrees of freedom, penalties, measures and cutoffs. For the width of
    /// Q and the number of coefficients, use <see cref="Rank"/>.
    /// </summary>
    internal int ParameterCount => Rank + AbsorbedRank;

    internal int ResidualDegrees => RowCount - ParameterCount;

    /// <summary>The same fit as questions about any model take it.</summary>
    internal LinearModel Model => field ??= new(this);

    internal LinearInference Inference => Model.Inference;

    internal QrFactors Factors { get; }

    /// <summary>The columns of Q.</summary>
    internal IReadOnlyList<double[]> Q => Factors.Q.Columns;

    /// <summary>The rows of R⁻¹, whose inner products are (X′X)⁻¹.</summary>
    internal double[][] InverseRows { get; }

    /// <summary>Q′y.</summary>
    internal double[] Effects { get; }

    internal double[] Estimates { get; }

    /// <summary>Residuals times the root of the weight.</summary>
    internal double[] Residuals { get; }

    internal bool IsPerfect { get; }

    /// <summary>The residual sum of squares that rounding alone can leave.</summary>
    internal double RssFloor { get; }

    /// <summary>
    /// The root of the summed variance inflation factors: how much collinearity magnifies rounding errors.
    /// </summary>
    internal double Conditioning { get; }

    /// <summary>The length that rounding can leave outside the model's span, of a unit vector within it.</summary>
    internal double SpanRounding => 64 * Vectors.Epsilon * Conditioning * Math.Sqrt(Rank + 1);

    /// <summary>Whether deleting some rows costs rank, and the refit where it does not.</summary>
    internal RankLoss RankLoss => field ??= new(this);

    /// <summary>Leverages, and the fit without each row.</summary>
    internal RowDeletions Deletions => deletions.Value;

    /// <summary>The same fit as searches over terms take it: with an intercept to stand for any effects.</summary>
    internal LinearFit ForTermSearch =>
        field ??= Factors.Absorbed is null || Design.HasStandIn ? this : Solve(Design.WithStandIn());

    /// <summary>The fit without any set of rows.</summary>
    internal SetDeletion SetDeletion => field ??= new(this);

    /// <summary>Fits a design.</summary>
    /// <param name="design">The response and the columns.</param>
    /// <exception cref="BadInputException">
    /// The design has no rows, values out of range, too few instruments, or too many levels in its smaller effects.
    /// </exception>
    public static LinearFit Of(Design design)
    {
        ArgumentNullException.ThrowIfNull(design);
        var fit = design.RowCount > 0 ? Solve(design) : throw new BadInputException("There are no rows to fit.");
        fit.FirstStage?.RequireIdentified(fit);
        return fit;
    }

    /// <summary>Fits some rows or more. A column that the instruments do not identify is left out as aliased.</summary>
    internal static LinearFit Solve(Design design)
    {
        var first = design.Instruments is { } instruments ? new FirstStage(design, instruments) : null;
        return new(design, first?.SecondStage() ?? new(design), first);
    }

    /// <summary>Regresses another response on columns that are already factored.</summary>
    internal static LinearFit On(QrFactors factors, double[] response) =>
        new(factors.Design.WithResponse(response), factors, null);

    /// <summary>The coefficients, from 0, of a term's columns that are not aliased.</summary>
    internal int[] CoefficientsOf(Term term)
    {
        bool IsOfTerm(int column) => column >= term.FirstColumn && column < term.FirstColumn + term.ColumnCount;
        return [.. Enumerable.Range(0, Rank).Where(j => IsOfTerm(Factors.Kept[j]))];
    }

    /// <summary>A row of Q.</summary>
    internal double[] RowOfQ(int row)
    {
        var values = new double[Rank];
        for (int j = 0; j < values.Length; j++)
            values[j] = Q[j][row];
        return values;
    }

    /// <summary>
    /// A row of a design with the same columns and no effects, in this fit's coordinates, and its weighted residual.
    /// </summary>
    internal (double[] Point, double Residual) Locate(Design design, int row)
    {
        double root = Math.Sqrt(design.Weights?[row] ?? 1);
        var point = new double[Rank];
        double residual = design.Response[row] * root;
        for (int j = 0; j < point.Length; j++)
        {
            double x = design.Columns[Factors.Kept[j]][row] * root;
            Vectors.AddScaled(point, x, InverseRows[j]);
            residual -= x * Estimates[j];
        }

        return (point, residual);
    }

    /// <summary>Writes Q times a vector of coordinates, for the rows from <paramref name="start"/>.</summary>
    internal void Expand(double[] coordinates, int start, Span<double> target)
    {
        // Rows of R⁻¹ begin with zeros.
        int first = Math.Max(0, coordinates.AsSpan().IndexOfAnyExcept(0.0));
        target.Clear();
        Vectors.AddCombination(target, coordinates.AsSpan(first), Q, start, first);
    }

    /// <summary>
    /// An orthonormal basis, as coordinates in Q, of what the given coefficients' columns add to the others.
    /// </summary>
    internal IReadOnlyList<double[]> AddedDirections(IEnumerable<int> coefficients)
    {
        var basis = new OrthonormalBasis();
        foreach (int j in coefficients)
            basis.Extend(InverseRows[j]);
        return basis.Columns;
    }

    /// <summary>
    /// One step of iterative refinement, on residuals summed in twice the precision (Ogita, Rump and Oishi 2005).
    /// </summary>
    private void Refine()
    {
        SumResiduals();
        Vectors.AddScaled(Estimates, 1, Factors.Solve(Factors.Remove(Residuals)));
        if (FirstStage is null)
            return;

        // The step moves the fitted values by way of the regressors, which Q does not span.
        SumResiduals();
        Factors.Absorbed?.Remove(Residuals);
        Factors.Absorbed?.Remove(Residuals);
    }

    private void SumResiduals()
    {
        Parallelism.ForChunks(RowCount, (first, rows) =>
        {
            var lost = new double[Math.Min(rows, Parallelism.BlockRows)];
            foreach (var (start, count) in Parallelism.Blocks(first, rows))
            {
                var sum = Residuals.AsSpan(start, count);
                Design.Response.AsSpan(start, count).CopyTo(sum);
                Array.Clear(lost);
                for (int j = 0; j < Rank; j++)
                    Vectors.AddScaledExactly(sum, lost, -Estimates[j], Design.Columns[Factors.Kept[j]].AsSpan(start));
                for (int i = 0; i < count; i++)
                    sum[i] = (sum[i] + lost[i]) * Factors.RootWeight(start + i);
            }
        });
    }
}
