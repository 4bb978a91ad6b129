using Influence.Numerics.Text;

namespace Influence.Numerics.Fitting;

/// <summary>A variable from which terms are made: numbers, or a factor that sorts the rows into levels.</summary>
public sealed class Predictor
{
    private readonly Func<double[]>? numbers;
    private readonly int[]? codes;
    private readonly double[][]? basis;

    /// <summary>Takes numbers that are computed and checked only when a column needs them.</summary>
    internal Predictor(string name, Func<double[]> numbers) => (Name, this.numbers) = (name, numbers);

    /// <summary>Takes columns that enter together, as those of a polynomial or a spline do.</summary>
    internal Predictor(string name, double[][] basis) => (Name, numbers, this.basis) = (name, () => basis[0], basis);

    /// <summary>Takes each row's index into the levels, which is negative where the value is missing.</summary>
    internal Predictor(string name, IReadOnlyList<string> levels, int[] codes) =>
        (Name, Levels, this.codes) = (name, levels, codes);

    /// <summary>The name that its terms and columns begin with.</summary>
    public string Name { get; }

    /// <summary>A factor's levels, the reference first; null for numbers.</summary>
    public IReadOnlyList<string>? Levels { get; }

    /// <summary>
    /// What stands for a factor that loses a column, in place of dummies: a suffix, and a value for each level.
    /// </summary>
    internal (string Name, double[] Values)[]? Contrasts { get; init; }

    /// <summary>The names of a basis's columns, in place of numbers after its own.</summary>
    internal string[]? ColumnNames { get; init; }

    /// <summary>What a factor's levels follow in its columns' names, in place of its own.</summary>
    internal string? Prefix { get; init; }

    internal int RowCount => codes?.Length ?? numbers!().Length;

    /// <summary>Makes a predictor of numbers. It shares the array and never changes it.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="values">One value a row.</param>
    /// <exception cref="BadInputException">A value is not finite.</exception>
    public static Predictor Numeric(string name, double[] values)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        Design.RequireFinite($"Predictor \"{name}\"", values);
        return new(name, () => values);
    }

    /// <summary>Makes a factor. Levels that no row has are left out.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="values">Each row's level.</param>
    /// <param name="levels">The levels, the reference first. By default they are in dictionary order, as in R.</param>
    /// <exception cref="BadInputException">
    /// A value is null or not a level, or the rows have fewer than two levels.
    /// </exception>
    public static Predictor Factor(string name, IReadOnlyList<string> values, IReadOnlyList<string>? levels = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        var present = values.Where(value => value is not null).ToHashSet();
        string[] used = [.. levels?.Distinct().Where(present.Contains) ?? InLevelOrder(present, level => level)];
        var codeOf = used.Index().ToDictionary(level => level.Item, level => level.Index);
        var codes = new int[values.Count];
        foreach (var (row, value) in values.Index())
        {
            if (value is null)
                throw new BadInputException($"Factor \"{name}\", row {row + 1}: the value is null. Leave the row out.");
            if (!codeOf.TryGetValue(value, out codes[row]))
                throw new BadInputException($"Factor \"{name}\", row {row + 1}: \"{value}\" is not among the levels.");
        }

        return used.Length >= 2
            ? new(name, used, codes)
            : throw new BadInputException($"Factor \"{name}\" has fewer than two levels, so no effect. Leave it out.");
    }

    /// <summary>
    /// Dictionary order, the same in every locale. As in R in English, "a" precedes "A", which precedes
    /// "á" and then "b".
    /// </summary>
    internal static IEnumerable<T> InLevelOrder<T>(IEnumerable<T> levels, Func<T, string> nameOf) =>
        levels
            .OrderBy(level => Accents.Fold(nameOf(level)), StringComparer.Ordinal)
            .ThenBy(level => nameOf(level).ToLowerInvariant(), StringComparer.Ordinal)
            .ThenByDescending(nameOf, StringComparer.Ordinal);

    /// <summary>1 in the rows of a level, 0 in the others, and NaN where the value is missing.</summary>
    internal static double[] Indicator(int[] codes, int level)
    {
        double Value(int code) =>
            code == level ? 1
            : code < 0 ? double.NaN
            : 0;
        return Array.ConvertAll(codes, Value);
    }

    /// <summary>How many <see cref="Columns"/> it has.</summary>
    internal int Width(int firstLevel) => Levels is null ? basis?.Length ?? 1 : Math.Max(1, Levels.Count - firstLevel);

    /// <summary>
    /// Its numbers, or a dummy for each level from the one given. A lone level keeps its dummy, which the fit finds
    /// aliased.
    /// </summary>
    internal List<(string Name, double[] Values)> Columns(int firstLevel)
    {
        if (Levels is null)
            return basis is [_, _, ..]
                ? [.. basis.Select((values, k) => (ColumnNames?[k] ?? $"{Name}{k + 1}", values))]
                : [(ColumnNames?[0] ?? Name, numbers!())];
        double[] Coded(double[] ofLevel) => Array.ConvertAll(codes!, code => code < 0 ? double.NaN : ofLevel[code]);
        return firstLevel > 0 && Contrasts is not null
            ? [.. Contrasts.Select(contrast => (Name + contrast.Name, Coded(contrast.Values)))]
            :
            [
                .. Levels
                    .Index()
                    .TakeLast(Width(firstLevel))
                    .Select(level => ((Prefix ?? Name) + level.Item, Indicator(codes!, level.Index))),
            ];
    }
}
