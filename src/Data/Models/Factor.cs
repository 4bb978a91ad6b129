using Influence.Data.Text;

namespace Influence.Data.Models;

/// <summary>A variable that sorts the used rows into groups.</summary>
/// <param name="Levels">The levels that some row has, the reference first.</param>
/// <param name="Codes">Each row's index into the levels.</param>
internal sealed record Factor(IReadOnlyList<string> Levels, int[] Codes)
{
    /// <summary>Levels in alphabetical order without regard to case, the same in every locale. As in R, "a" precedes "A".</summary>
    public static Factor FromText(IReadOnlyList<string> values, int[] codes) => Create(
        codes,
        codes.Distinct().OrderBy(code => values[code].ToLowerInvariant(), StringComparer.Ordinal).ThenByDescending(code => values[code], StringComparer.Ordinal),
        code => values[code]);

    /// <summary>Levels in numerical order. As in R, numbers that agree to 15 digits are one level.</summary>
    public static Factor FromNumbers(double[] values) => Create(values, values.Distinct().Order(), NumberText.Format);

    private static Factor Create<T>(T[] values, IEnumerable<T> sorted, Func<T, string> nameOf)
        where T : notnull
    {
        List<string> levels = [];
        Dictionary<T, int> codeOf = [];
        foreach (var value in sorted)
        {
            string name = nameOf(value);
            if (levels.Count == 0 || levels[^1] != name)
                levels.Add(name);
            codeOf[value] = levels.Count - 1;
        }

        return new Factor(levels, Array.ConvertAll(values, value => codeOf[value]));
    }
}
