using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

/// <summary>
/// Rows sorted into groups: the levels of an absorbed effect, clusters, or units to delete. Groups count from 0 in the
/// order of their first rows, and none is empty.
/// </summary>
public sealed class Grouping
{
    private readonly Func<int, string> nameOf;
    private readonly Lazy<(int[] Starts, int[] Rows)> members;

    private Grouping(string name, int[] codes, int count, Func<int, string> nameOf)
    {
        (Name, NameOfLevels, Codes, Count, this.nameOf) = (name, name, codes, count, nameOf);
        members = new(SortRows);
    }

    /// <summary>What the groups are, such as "state".</summary>
    public string Name { get; }

    /// <summary>The number of groups.</summary>
    public int Count { get; }

    /// <summary>The name without any slopes.</summary>
    internal string NameOfLevels { get; private set; }

    /// <summary>Each row's group.</summary>
    internal int[] Codes { get; }

    /// <summary>Of an absorbed effect, the variables on which each level has a slope of its own.</summary>
    internal IReadOnlyList<double[]> Slopes { get; private set; } = [];

    /// <summary>The value that a group's rows share.</summary>
    /// <param name="group">The group, from 0.</param>
    public string NameOf(int group) => nameOf(group);

    /// <summary>Puts rows with equal values in one group.</summary>
    /// <typeparam name="T">
    /// Anything that can be compared for equality. A tuple gives a group to each combination.
    /// </typeparam>
    /// <param name="name">What the groups are.</param>
    /// <param name="values">One value a row.</param>
    /// <exception cref="BadInputException">A value is null or NaN.</exception>
    public static Grouping Of<T>(string name, IReadOnlyList<T> values)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        Dictionary<T, int> codeOf = [];
        List<T> distinct = [];
        var codes = new int[values.Count];
        for (int row = 0; row < codes.Length; row++)
        {
            if (values[row] is not { } value || value is double.NaN)
                throw new BadInputException($"\"{name}\", row {row + 1}: the value is missing. Leave the row out.");
            if (codeOf.TryAdd(value, distinct.Count))
                distinct.Add(value);
            codes[row] = codeOf[value];
        }

        return new(name, codes, distinct.Count, group => FormattableString.Invariant($"{distinct[group]}"));
    }

    /// <summary>The same as an effect in which each level also has its own slope on some variables.</summary>
    /// <param name="variables">The name and values of each.</param>
    /// <exception cref="BadInputException">Lengths differ, or a value is not finite.</exception>
    public Grouping WithSlopes(params IReadOnlyList<(string Name, double[] Values)> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        foreach (var (name, values) in variables)
        {
            RequireRows(values.Length);
            Design.RequireFinite($"\"{name}\"", values);
        }

        return new($"{Name}[{string.Join(", ", variables.Select(one => one.Name))}]", Codes, Count, nameOf)
        {
            NameOfLevels = NameOfLevels,
            Slopes = [.. Slopes, .. variables.Select(one => one.Values)],
        };
    }

    internal Grouping WithoutSlopes() => Slopes.Count == 0 ? this : new(Name, Codes, Count, nameOf);

    /// <summary>Takes codes from 0 up to a limit, in any order and with gaps.</summary>
    internal static Grouping FromCodes(string name, int[] codes, int limit, Func<int, string> nameOfCode)
    {
        var groupOf = new int[limit];
        Array.Fill(groupOf, -1);
        List<int> codeOf = [];
        var groups = new int[codes.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            ref int group = ref groupOf[codes[row]];
            if (group < 0)
            {
                group = codeOf.Count;
                codeOf.Add(codes[row]);
            }

            groups[row] = group;
        }

        return new(name, groups, codeOf.Count, group => nameOfCode(codeOf[group]));
    }

    internal void RequireRows(int count)
    {
        if (Codes.Length != count)
            throw new BadInputException($"\"{Name}\" has {Codes.Length} values, but the response has {count}.");
    }

    /// <summary>A group for each pair that some row has.</summary>
    internal Grouping Cross(Grouping other)
    {
        var pairs = Of(Name, [.. Codes.Zip(other.Codes)]);
        string NameOfPair(int group)
        {
            int row = pairs.RowsOf(group)[0];
            return $"{NameOf(Codes[row])}^{other.NameOf(other.Codes[row])}";
        }

        return new($"{Name}^{other.Name}", pairs.Codes, pairs.Count, NameOfPair);
    }

    /// <summary>The sum of some values in each group; without values, its number of rows.</summary>
    internal double[] Sums(double[]? values)
    {
        var sums = new double[Count];
        for (int row = 0; row < Codes.Length; row++)
            sums[Codes[row]] += values is null ? 1 : values[row];
        return sums;
    }

    /// <summary>Whether some rows are of more than one group.</summary>
    internal bool VariesAmong(ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
        {
            if (Codes[row] != Codes[rows[0]])
                return true;
        }

        return false;
    }

    /// <summary>Whether each of these groups lies within one of the others.</summary>
    internal bool IsNestedIn(Grouping other) =>
        other == this
        || (other.Count <= Count && !Enumerable.Range(0, Count).Any(group => other.VariesAmong(RowsOf(group))));

    /// <summary>A group's rows, in order.</summary>
    internal ReadOnlySpan<int> RowsOf(int group)
    {
        var (starts, rows) = members.Value;
        return rows.AsSpan(starts[group]..starts[group + 1]);
    }

    /// <summary>The same for some of the rows. Groups that lose all theirs are gone.</summary>
    internal Grouping Take(int[] rows)
    {
        var taken = FromCodes(Name, Array.ConvertAll(rows, row => Codes[row]), Count, nameOf);
        (taken.NameOfLevels, taken.Slopes) = (NameOfLevels, [.. Slopes.Select(slope => slope.At(rows))]);
        return taken;
    }

    private (int[] Starts, int[] Rows) SortRows()
    {
        var starts = new int[Count + 1];
        foreach (int group in Codes)
            starts[group + 1]++;
        for (int group = 0; group < Count; group++)
            starts[group + 1] += starts[group];
        int[] next = starts[..^1];
        var rows = new int[Codes.Length];
        for (int row = 0; row < rows.Length; row++)
            rows[next[Codes[row]]++] = row;
        return (starts, rows);
    }
}
