using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>
/// Proves that no set up to some size overturns a conclusion, in any number of columns. Let z be a row of the other
/// columns in an orthonormal basis. Removing T lowers the <see cref="CrossProduct"/> by exactly Σab + u′(I − A)⁻¹w,
/// with u = Σza, w = Σzb and A = Σzz′ over T. For any balance α and m = αa + b/α, the last term is at most ‖Σzm‖²/4(1 −
/// λ), where λ is A's largest eigenvalue. So three things matter: the fall Σab, the push ‖Σzm‖ and the loss λ ≤ ‖A‖.
/// <para> The squares of the push and of ‖A‖ are sums over pairs in T, so each row gets the most that its pairs can
/// total (<see cref="PairTotals"/>), and a root is at most its tangent. Levels add terms that depend on how many rows
/// each loses (<see cref="LevelTable"/>). Any mixture of the three is then a knapsack over the levels, after Rubinstein
/// and Hopkins (2024). Mixtures matter because no one set is the worst on all three counts. </para>
/// </summary>
internal sealed class LevelBound
{
    // More than the rounding in a difference of squares, as a share of the larger.
    private const double SquaresRounding = 1e-12;

    // These keep a leverage and a root from zero, since the bound divides by them.
    private const double LeastLeverage = 1e-30;
    private const double LeastRoot = 1e-100;

    // Any balance gives a true bound, and a more lopsided one only loses digits.
    private const double MostBalance = 1e3;

    private const double Rounding = 1e-9;
    private const int MaxMixtures = 24;

    // A set that is worst for a mixture seldom reaches the largest root, so tangents are tried below it.
    private static readonly double[] TangentShares = [0.92, 0.7];

    private readonly int largest;
    private readonly LevelTable[] levels;
    private readonly double[] falls;
    private readonly double[] reaches;
    private readonly double[] topReaches;
    private readonly double[] topLeverages;
    private readonly double need;

    /// <param name="focus">The coefficient.</param>
    /// <param name="largest">The largest size that will be tried.</param>
    /// <param name="balance">α, as <see cref="BalanceFor"/> suggests.</param>
    public LevelBound(Focus focus, int largest, double balance)
    {
        (Focus, this.largest) = (focus, largest);
        Product = new(focus, largest, scaleRatio: 1);
        Mix = Product.Mix(balance, 1 / balance);
        Leverage = LeveragesOf(focus);
        falls = [.. Product.Left.Zip(Product.Right, (a, b) => a * b)];
        reaches = [.. Mix.Zip(Leverage, (m, h) => Math.Abs(m) * Math.Sqrt(h))];
        topReaches = Quickselect.RunningTop(reaches.ToArray(), largest);
        topLeverages = Quickselect.RunningTop(Leverage.ToArray(), largest);
        levels = [.. focus.Space.Members.Select((_, level) => LevelTable.Of(this, level, largest))];
        need = (Product.Total * (1 - Rounding)) - (4 * Product.Noise);
    }

    public Focus Focus { get; }

    public CrossProduct Product { get; }

    /// <summary>m.</summary>
    public double[] Mix { get; }

    /// <summary>‖z‖², rounded up.</summary>
    public double[] Leverage { get; }

    /// <summary>The α that makes the two parts of the push alike, for sets of about this size.</summary>
    public static double BalanceFor(Focus focus, int size)
    {
        var (product, leverage) = (new CrossProduct(focus, size, scaleRatio: 1), LeveragesOf(focus));
        double Reach(double[] values) =>
            Quickselect.SumOfTop(values.Zip(leverage, (value, h) => Math.Abs(value) * Math.Sqrt(h)).ToArray(), size);
        double balance = Math.Sqrt(Reach(product.Right) / Reach(product.Left));
        return double.IsNaN(balance) ? 1 : Math.Clamp(balance, 1 / MostBalance, MostBalance);
    }

    /// <summary>The rows whose pair totals matter most, the first first.</summary>
    public int[] RowsByImportance(int count) =>
        Subsets.Largest.Of(falls.Length, count, row =>
            (reaches[row] / topReaches[1]) + (Leverage[row] / topLeverages[1])
        );

    /// <summary>Reports ever higher lower bounds, from one that is known.</summary>
    public void Raise(int lower, PairTotals? pairs, Action<int> report)
    {
        for (int upper = largest + 1; lower < upper; )
        {
            int size = Math.Min(2 * lower, (lower + upper) / 2);
            if (RulesOut(size, pairs))
                report(lower = size + 1);
            else
                upper = size;
        }
    }

    private static double[] LeveragesOf(Focus focus) =>
        [
            .. focus.Space.Squares.Zip(focus.Column, (all, own) =>
                Math.Max(0, all - (own * own)) + (SquaresRounding * all) + LeastLeverage
            ),
        ];

    private bool RulesOut(int size, PairTotals? pairs)
    {
        // Without the pairs themselves, each is at most the product of its rows' lengths.
        double[] Plain(double[] lengths, double[] top) =>
            Array.ConvertAll(lengths, own => own * Math.Min(top[size], own + top[size - 1]));
        double[] pushes = Plain(reaches, topReaches),
            losses = Plain(Leverage, topLeverages);
        pairs?.Tighten(size, pushes, losses);
        static double Root(double[] totals, int size) =>
            Math.Sqrt(Quickselect.SumOfTop(totals.ToArray(), size)) + LeastRoot;
        var sums = new Sums(size, pushes, losses, Root(pushes, size), Root(losses, size));

        double room = 1 - Rounding - (4 * Product.Noise) - Most(sums, new(0, 0, Loss: 1), 1);
        double fall = Most(sums, new(Fall: 1, 0, 0), 1);
        if (!(room > 0 && fall < need))
            return false;
        double push = Most(sums, new(0, Push: 1, 0), 1) + (4 * Product.Noise);
        return fall + (push * push / (4 * room)) < need || HoldsUpTo(sums, push / (2 * room), fall);
    }

    /// <summary>
    /// push²/4(1 − λ) is the largest value of ρ·push + ρ²λ − ρ², at a ρ that is at most <paramref name="reach"/>. The
    /// most that fall + ρ·push + ρ²λ can be is convex in ρ, so between two points it lies under their chord.
    /// </summary>
    private bool HoldsUpTo(Sums sums, double reach, double fall)
    {
        int tried = 0;
        double At(double rho) =>
            TangentShares.Min(share => Most(sums, new(1, rho, rho * rho), share))
            + (4 * Product.Noise * rho * (1 + rho))
            - (rho * rho * (1 - Rounding));
        bool Holds(double low, double atLow, double high, double atHigh)
        {
            double highest = Math.Max(atLow, atHigh),
                middle = (low + high) / 2;
            if (highest + ((high - middle) * (high - middle)) < need)
                return true;
            if (!(highest < need) || ++tried > MaxMixtures)
                return false;
            double atMiddle = At(middle);
            return Holds(low, atLow, middle, atMiddle) && Holds(middle, atMiddle, high, atHigh);
        }

        return Holds(0, fall, reach, At(reach));
    }

    /// <summary>
    /// The most that a mixture can be. Each level's best by its number of rows lies under a concave curve, so the
    /// steepest steps of all those curves bound the knapsack.
    /// </summary>
    private double Most(Sums sums, Mixture mixture, double tangentShare)
    {
        AmbientCancellation.Check();
        double push = tangentShare * sums.PushRoot,
            loss = tangentShare * sums.LossRoot;
        double perPush = mixture.Push / (2 * push),
            perLoss = mixture.Loss / (2 * loss);
        var (values, steps) = (GC.AllocateUninitializedArray<double>(falls.Length), new List<double>());
        foreach (var (rows, table) in Focus.Space.Members.Zip(levels))
        {
            for (int i = 0; i < rows.Length; i++)
            {
                int row = rows[i];
                values[i] = (mixture.Fall * falls[row]) + (perPush * sums.Pushes[row]) + (perLoss * sums.Losses[row]);
            }

            int most = Math.Min(sums.Size, table.MaxRemoved);
            var best = Quickselect.RunningTop(values.AsSpan(0, rows.Length), most).AsSpan(0, most + 1);
            Vectors.AddScaled(best, mixture.Fall, table.Fall);
            Vectors.AddScaled(best, mixture.Push, table.Push);
            Vectors.AddScaled(best, mixture.Loss, table.Loss);
            AddConcaveSteps(best, steps);
        }

        return (((mixture.Push * push) + (mixture.Loss * loss)) / 2) + Quickselect.SumOfTop(steps.ToArray(), sums.Size);
    }

    /// <summary>Adds the rising steps of the least concave curve over some values.</summary>
    private static void AddConcaveSteps(Span<double> values, List<double> steps)
    {
        List<(int End, double Slope)> hull = [(0, double.PositiveInfinity)];
        for (int end = 1; end < values.Length; end++)
        {
            double slope;
            while ((slope = (values[end] - values[hull[^1].End]) / (end - hull[^1].End)) > hull[^1].Slope)
                hull.RemoveAt(hull.Count - 1);
            hull.Add((end, slope));
        }

        for (int piece = 1; piece < hull.Count && hull[piece].Slope > 0; piece++)
            steps.AddRange(Enumerable.Repeat(hull[piece].Slope, hull[piece].End - hull[piece - 1].End));
    }

    private readonly record struct Mixture(double Fall, double Push, double Loss);

    /// <summary>Each row's pair totals in sets of a size, and the roots of the most that they add up to.</summary>
    private sealed record Sums(int Size, double[] Pushes, double[] Losses, double PushRoot, double LossRoot);
}
