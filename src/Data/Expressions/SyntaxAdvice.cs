using System.Globalization;
using Influence.Data.Text;

namespace Influence.Data.Expressions;

/// <summary>
/// What to do about text that does not parse. Backticks are offered only for what could be a column's name, and never
/// for the syntax of R, Python or Stata.
/// </summary>
internal static class SyntaxAdvice
{
    private const string OnBackticks = "If it is part of a column's name, put the name in backticks.";

    /// <summary>For a character that starts no token.</summary>
    public static string OnSign(string text, int place)
    {
        string after = place + 1 < text.Length ? text[(place + 1)..Lexer.EndOfName(text, place + 1)] : "";
        bool followsName = place > 0 && char.IsLetterOrDigit(text[place - 1]);
        string advice = text[place] switch
        {
            '$' when followsName && after != "" => $"Name the column by itself: {after}.",
            '#' when followsName => $"{OnStata(text, place)}{OnBackticks}",
            '%'
                when text.AsSpan(place + 1).IndexOf('%') is > 0 and <= 6 and int length
                    && !text.AsSpan(place, length + 1).Contains(' ') =>
                "Of R's %...% operators, there are %in%, %% and %/%.",
            '{' or '}' => "Put arithmetic inside I().",
            ';' or '\\' or '$' when !followsName => "Leave it out.",
            '“' or '”' or '‘' or '’' => "Use straight quotes.",
            '−' or '–' => "For a minus, type -.",
            '∼' or '˜' => "Type ~.",
            '×' => "Type *.",
            _ => OnBackticks,
        };
        return $"{Spelling.Quote(StringInfo.GetNextTextElement(text, place))} has no meaning here. {advice}";
    }

    /// <summary>For a token that stands where an operator should, if its likely meaning is known.</summary>
    public static string? AfterOperand(string text, List<Token> tokens, int index)
    {
        var (token, previous) = (tokens[index], tokens[index - 1]);
        bool touches = previous.Position + previous.Text.Length == token.Position;
        switch (token.Text)
        {
            case "=":
                return "Write == to compare, and ~ between the response and the terms.";
            case "and" or "or" or "in":
                return "Write & for and, | for or, and %in% c(...) for a list of values.";
            case "["
                when touches
                    && previous.Leaf is Name levels
                    && tokens[(index + 1)..].SkipWhile(one => one.Text == "[").ToArray()
                        is [{ Leaf: Name slope }, { Text: "]" }, ..]:
                return $"For a slope on {slope} in each level, put {levels}[{slope}] after a |. To choose rows, "
                    + "pass --where.";
            case "[" when touches:
                return tokens.Skip(index).Take(4).FirstOrDefault(one => one.Leaf is not null).Leaf is Quoted column
                    ? $"Name the column by itself: {new Name(column.Text, 1)}."
                    : "To choose rows, pass --where or --drop.";
            case "[":
                return OnBackticks;
            case "," when tokens.Skip(index).Any(one => one.Text == "="):
                return "Give the formula alone. The data, weights and family have options of their own.";
        }

        if (token.Leaf is not (Name or Number) || previous.Leaf is not (Name or Number))
            return null;
        int last = tokens.FindIndex(index, one => one.Leaf is not (Name or Number)) - 1;
        string words = text[(previous.Position - 1)..(tokens[last].Position - 1 + tokens[last].Text.Length)];
        return "A formula looks like y ~ a + b. "
            + $"If {Spelling.Quote(words)} is the name of one column, put it in backticks.";
    }

    /// <summary>For a number that stands where a column should. Columns are often named by years.</summary>
    public static string OnNumber(Number number) =>
        MayBeName(number)
            ? $"For a column named {NumberText.AsCode(number.Value)}, write `{NumberText.AsCode(number.Value)}`."
            : "";

    public static bool MayBeName(Number number) => double.IsInteger(number.Value) && number.Value >= 2;

    private static string OnStata(string text, int place)
    {
        static bool IsPart(char sign) => char.IsLetterOrDigit(sign) || sign is '.' or '_' or '#';
        int start = place - text[..place].Reverse().TakeWhile(IsPart).Count();
        string written = string.Concat(text[start..].TakeWhile(IsPart));
        return StataInteraction.Parse(written) is { } term ? $"For Stata's {written}, write {term.Terms}. " : "";
    }
}
