using Influence.Numerics.Fitting;

namespace Influence.Numerics.Fragility;

/// <summary>The ways to see a fit as a <see cref="RowSpace"/>. Each is built once, for all its coefficients.</summary>
internal sealed class RowSpaces(LinearFit fit)
{
    private const int FactorsTried = 2;

    // The other effects become columns, which takes their number squared times the rows.
    private const double MaxOperations = 4e9;
    private const double MaxCells = 4e7;

    private readonly Lock building = new();
    private readonly Dictionary<int, RowSpace?> built = [];

    public RowSpace Plain => Get(-1, () => RowSpace.Plain(fit))!;

    /// <summary>The coefficients of each factor's levels, the largest factor first.</summary>
    private int[][] Factors =>
        field ??= [
            .. fit
                .Design.Terms.Select(fit.CoefficientsOf)
                .Where(places => places.Length > 1 && LevelsOf(places) is not null)
                .OrderByDescending(places => places.Length),
        ];

    /// <summary>
    /// Whether a fit's absorbed effects, if it has any, have no slopes and are few enough beside the largest.
    /// </summary>
    public static bool Allow(LinearFit fit)
    {
        double minor = fit.Factors.Absorbed?.MinorLevelCount ?? 0;
        return !fit.Design.AbsorbsSlopes
            && minor * minor * fit.RowCount <= MaxOperations
            && minor * fit.RowCount <= MaxCells;
    }

    /// <summary>
    /// Those in which a coefficient is not of a level, the narrowest first. There may be none with effects.
    /// </summary>
    public IEnumerable<RowSpace> For(int coefficient)
    {
        if (fit.Factors.Absorbed is not null)
            return new[] { Get(-1, Absorbing) }.OfType<RowSpace>();
        bool isIntercept = fit.Design.HasIntercept && coefficient == 0;
        return Factors
            .Where(places => !isIntercept && !places.Contains(coefficient))
            .Take(FactorsTried)
            .Select(places => Get(places[0], () => AroundFactor(places)))
            .OfType<RowSpace>()
            .Concat(Enumerable.Range(0, 1).Select(_ => Plain));
    }

    private RowSpace? Get(int key, Func<RowSpace?> build)
    {
        lock (building)
            return built.TryGetValue(key, out var space) ? space : built[key] = build();
    }

    /// <summary>
    /// Each row's place among some dummies, or their number for none. Null unless they are of one factor.
    /// </summary>
    private int[]? LevelsOf(int[] places)
    {
        int[] levels = [.. Enumerable.Repeat(places.Length, fit.RowCount)];
        foreach (var (level, place) in places.Index())
        {
            double[] column = fit.Design.Columns[fit.Factors.Kept[place]];
            for (int row = 0; row < column.Length; row++)
            {
                if (column[row] == 0)
                    continue;
                if (column[row] != 1 || levels[row] != places.Length)
                    return null;
                levels[row] = level;
            }
        }

        return levels;
    }

    /// <summary>
    /// With an intercept, the rows of no dummy are a level too. Columns of Q would not span the rest.
    /// </summary>
    private RowSpace? AroundFactor(int[] places)
    {
        int first = fit.Design.HasIntercept ? 1 : 0;
        double[] Weighted(int place)
        {
            double[] column = fit.Design.Columns[fit.Factors.Kept[place]];
            double origin = first * column[0];
            return [.. column.Select((value, row) => (value - origin) * fit.Factors.RootWeight(row))];
        }

        var others = Enumerable.Range(first, fit.Rank - first).Except(places);
        return RowSpace.Around(fit, LevelsOf(places)!, places.Length + first, others.Select(Weighted));
    }

    private RowSpace? Absorbing()
    {
        var major = fit.Factors.Absorbed!.Major;
        double[] Dummy(Grouping effect, int level) =>
            [.. effect.Codes.Select((code, row) => code == level ? fit.Factors.RootWeight(row) : 0)];
        var dummies = fit
            .Design.Absorbed.Where(effect => effect != major && !major.IsNestedIn(effect))
            .SelectMany(effect => Enumerable.Range(0, effect.Count).Select(level => Dummy(effect, level)));
        return RowSpace.Around(fit, major.Codes, major.Count, dummies.Concat(fit.Q.Select(column => column.ToArray())));
    }
}
