using Influence.Data.Models;
using Influence.Data.Text;
using Influence.Numerics.Generalised;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>
/// The levels of a generalised linear model's factors that have no events, or nothing but events. Such a level's
/// coefficient runs to infinity and fits its rows perfectly, so the other coefficients tend to those of the fit without
/// them.
/// </summary>
internal sealed class SeparatedLevels
{
    private readonly ModelData model;
    private readonly int[] sides;
    private readonly bool[] isLeftOut;
    private readonly List<string> warnings = [];

    public SeparatedLevels(ModelData model, double[] response, Family family, Link link)
    {
        (this.model, sides, isLeftOut) = (
            model,
            Array.ConvertAll(response, family.Side.Invoke),
            new bool[response.Length]
        );

        // Without one factor's rows, a level of another may have no events either.
        while (!link.IsPositive && model.Factors.Any(term => LeaveOut(term.Name, term.Factor))) { }

        // If no row is left the separation is complete, which the fit reports.
        Rows = isLeftOut.Contains(false) ? [.. model.RowNumbers.Where((_, row) => isLeftOut[row])] : [];
    }

    /// <summary>Their rows' numbers in the file.</summary>
    public IReadOnlyList<int> Rows { get; }

    public IReadOnlyList<string> Warnings => warnings;

    private bool LeaveOut(string name, Factor factor)
    {
        var levels = Enumerable.Range(0, sides.Length).Where(row => !isLeftOut[row]).GroupBy(row => factor.Codes[row]);
        var separated = levels.Where(rows => Math.Abs(rows.Sum(row => sides[row])) == rows.Count()).ToList();
        foreach (var alike in separated.GroupBy(rows => sides[rows.First()]))
        {
            int[] rows = [.. alike.SelectMany(level => level).Order()];
            string[] names = [.. alike.Select(level => Spelling.Quote(factor.Levels[level.Key]))];
            var (subject, rest) =
                names.Length == 1
                    ? ($"Level {names[0]} of {name} has", "It is left out with its")
                    : ($"Levels {Prose.Some(names)} of {name} have", "They are left out with their");
            warnings.Add(
                $"{subject} {(alike.Key < 0 ? "no" : "only")} events, and so no finite estimate. "
                    + $"{rest} {Prose.Count(rows.Length, "row")}, starting at row {model.RowNumbers[rows[0]]}."
            );
            Array.ForEach(rows, row => isLeftOut[row] = true);
        }

        return separated.Count > 0;
    }
}
