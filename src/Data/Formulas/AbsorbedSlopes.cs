using System.Text.RegularExpressions;
using Influence.Data.Expressions;

namespace Influence.Data.Formulas;

/// <summary>The variables on which each level of an effect has a slope, as in fixest's <c>state[year]</c>.</summary>
/// <param name="Variables">None for a plain effect.</param>
/// <param name="AreAlone">Whether double brackets ask for them without the levels' own effects.</param>
internal sealed partial record AbsorbedSlopes(Variable[] Variables, bool AreAlone)
{
    public static readonly AbsorbedSlopes None = new([], AreAlone: false);

    /// <summary>Reads the brackets at the end of an effect, and gives where its levels end.</summary>
    /// <param name="text">The formula.</param>
    /// <param name="start">Where the effect starts.</param>
    /// <param name="end">Where it ends.</param>
    public static (AbsorbedSlopes Slopes, int EndOfLevels) Read(string text, int start, int end)
    {
        if (Bracketed().Match(text[start..end]) is not { Success: true, Groups: var parts })
            return (None, end);
        var (list, place) = (parts["slopes"], start + parts["slopes"].Index);
        Variable Next(string piece)
        {
            var expression = FormulaParts.Parse(text, place, place + piece.Length);
            place += piece.Length + 1;
            return expression is Name or Call
                ? new(expression)
                : throw FormulaError.At(
                    expression.Position,
                    $"{expression} is not a slope. Part several with commas, and put arithmetic inside I()."
                );
        }

        return (
            new([.. FormulaParts.Pieces(list.Value, ',').Select(Next)], parts["alone"].Success),
            start + parts["levels"].Length
        );
    }

    /// <summary>An effect that is written twice has the slopes of both.</summary>
    public AbsorbedSlopes With(AbsorbedSlopes other) =>
        new([.. Variables.UnionBy(other.Variables, variable => variable.Text)], AreAlone && other.AreAlone);

    public override string ToString() =>
        string.Join(", ", Variables.Select(variable => variable.Text)) switch
        {
            "" => "",
            var list => AreAlone ? $"[[{list}]]" : $"[{list}]",
        };

    // A number, a string or a comparison in the brackets is an index, which has advice of its own.
    [GeneratedRegex(
        @"^(?<levels>(`[^`]*`|[^`\[\]])+)\[(?<alone>\[)?"
            + @"(?<slopes>\s*(?=[\p{L}`])(`[^`]*`|[^`\[\]<>=])+)\](?(alone)\])\s*$"
    )]
    private static partial Regex Bracketed();
}
