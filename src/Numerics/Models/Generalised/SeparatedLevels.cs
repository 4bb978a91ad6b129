using Influence.Numerics.Fitting;

namespace Influence.Numerics.Generalised;

/// <summary>
/// Levels of one factor or effect that have no events, or nothing but events. Such a level's coefficient runs to
/// infinity and fits its rows perfectly, so the other coefficients tend to those of the fit without them.
/// </summary>
/// <param name="Factor">The factor.</param>
/// <param name="HaveEvents">Whether they have only events, or none.</param>
/// <param name="Levels">The levels, in the order of their first rows.</param>
/// <param name="Rows">Their rows, rising.</param>
internal sealed record SeparatedLevels(Grouping Factor, bool HaveEvents, int[] Levels, int[] Rows)
{
    /// <summary>
    /// Without one factor's rows a level of another may have no events either, so a factor can recur.
    /// </summary>
    public static List<SeparatedLevels> Find(GlmProblem problem, IReadOnlyList<Grouping> factors)
    {
        List<SeparatedLevels> found = [];
        int[] sides = Array.ConvertAll(problem.Design.Response, problem.Family.Side.Invoke);
        var isLeftOut = new bool[sides.Length];
        bool LeaveOut(Grouping factor)
        {
            var (codes, counts, sums) = (factor.Codes, new int[factor.Count], new int[factor.Count]);
            for (int row = 0; row < codes.Length; row++)
            {
                if (!isLeftOut[row])
                    (counts[codes[row]], sums[codes[row]]) = (counts[codes[row]] + 1, sums[codes[row]] + sides[row]);
            }

            int before = found.Count;
            var separated = Enumerable
                .Range(0, codes.Length)
                .Where(row => !isLeftOut[row] && Math.Abs(sums[codes[row]]) == counts[codes[row]]);
            foreach (var alike in separated.GroupBy(row => sides[row]))
            {
                found.Add(new(factor, alike.Key > 0, [.. alike.Select(row => codes[row]).Distinct()], [.. alike]));
                Array.ForEach(found[^1].Rows, row => isLeftOut[row] = true);
            }

            return found.Count > before;
        }

        while (!problem.Link.IsPositive && factors.Any(LeaveOut)) { }
        return found;
    }
}
