using Influence.Data.Evaluation;
using Influence.Data.Tables;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>A variable that sorts rows into groups.</summary>
/// <param name="Levels">The levels, the reference first.</param>
/// <param name="Codes">
/// Each row's index into the levels, or else <see cref="TextCells.Missing"/> or <see cref="TextCells.Undefined"/>.
/// </param>
internal sealed record Factor(IReadOnlyList<string> Levels, int[] Codes)
{
    /// <summary>Levels in numerical order. Numbers with the same name are one level.</summary>
    public static Factor FromNumbers(double[] values, Func<double, string> nameOf)
    {
        double[] distinct = [.. new HashSet<double>(values).Where(value => !double.IsNaN(value))];
        Array.Sort(distinct);
        List<string> levels = [];
        Dictionary<double, int> codeOf = new(distinct.Length);
        foreach (double value in distinct)
        {
            string name = nameOf(value);
            if (levels.Count == 0 || levels[^1] != name)
                levels.Add(name);
            codeOf[value] = levels.Count - 1;
        }

        return new(levels, Array.ConvertAll(values, value => double.IsNaN(value) ? CodeOfNaN(value) : codeOf[value]));
    }

    public static int CodeOfNaN(double value) =>
        Arithmetic.IsUndefined(value) ? TextCells.Undefined : TextCells.Missing;

    public Grouping Grouped(string name) => Grouping.FromCodes(name, Codes, Levels.Count, code => Levels[code]);

    /// <summary>1 in the rows of a level, 0 in the others, and NaN where the value is missing.</summary>
    public double[] Indicator(int level) => Predictor.Indicator(Codes, level);

    /// <summary>Each row's number, given one for each level.</summary>
    public double[] Numbers(double[] ofLevel) => Array.ConvertAll(Codes, code => code switch
            {
                TextCells.Missing => double.NaN,
                TextCells.Undefined => Arithmetic.Undefined,
                _ => ofLevel[code],
            });

    /// <summary>The place of each row's level, from 1.</summary>
    public double[] Places() => Numbers([.. Levels.Select((_, level) => level + 1.0)]);

    /// <summary>Each row's new code, given one for each level.</summary>
    public int[] Recoded(int[] ofLevel) => Array.ConvertAll(Codes, code => code < 0 ? code : ofLevel[code]);

    /// <summary>Some of the rows, or all of them for null.</summary>
    public Factor At(int[]? rows) =>
        rows is null ? this : this with { Codes = Array.ConvertAll(rows, row => Codes[row]) };

    /// <summary>Only the given levels, in the order given.</summary>
    public Factor Reordered(IEnumerable<int> levels)
    {
        int[] order = [.. levels],
            places = [.. Enumerable.Repeat(TextCells.Missing, Levels.Count)];
        for (int place = 0; place < order.Length; place++)
            places[order[place]] = place;
        return new(Array.ConvertAll(order, level => Levels[level]), Recoded(places));
    }

    /// <summary>The levels that some row has, in dictionary order.</summary>
    public Factor Sorted() => Reordered(Predictor.InLevelOrder(Present(), level => Levels[level]));

    public Factor WithoutEmptyLevels() =>
        Present() is var present && present.Count < Levels.Count ? Reordered(present) : this;

    public (string, string)? FirstCaseTwins()
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (string level in Levels.Where(level => level.Any(char.IsLetter)))
        {
            if (seen.TryGetValue(level, out string? twin))
                return (twin, level);
            seen.Add(level);
        }

        return null;
    }

    /// <summary>Joins levels that differ only in case, under the commonest spelling.</summary>
    public Factor WithCaseMerged()
    {
        var counts = Codes.CountBy(code => code).ToDictionary();
        var spellings = Predictor
            .InLevelOrder(Levels.Index(), level => level.Item)
            .GroupBy(level => level.Item.ToLowerInvariant())
            .ToDictionary(
                twins => twins.Key,
                twins => twins.MaxBy(level => counts.GetValueOrDefault(level.Index)).Item
            );
        var names = TextCells.Of([.. Levels.Select(level => spellings[level.ToLowerInvariant()])]);
        return new(names.Values, Recoded(names.Codes));
    }

    private List<int> Present()
    {
        bool[] isPresent = new bool[Levels.Count];
        foreach (int code in Codes)
        {
            if (code >= 0)
                isPresent[code] = true;
        }

        return [.. Enumerable.Range(0, Levels.Count).Where(level => isPresent[level])];
    }
}
