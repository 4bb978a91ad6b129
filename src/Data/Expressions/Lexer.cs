using System.Globalization;
using System.Text;

namespace Influence.Data.Expressions;

/// <summary>One word or sign of a formula.</summary>
/// <param name="Text">As written; empty at the end.</param>
/// <param name="Position">Where it starts, from 1.</param>
/// <param name="Leaf">The number, string, name or dot that it is; null for a sign.</param>
internal readonly record struct Token(string Text, int Position, Expression? Leaf = null);

/// <summary>Splits a formula into tokens.</summary>
internal static class Lexer
{
    // The longer come first.
    private static readonly string[] Signs =
    [
        .. "%in% %/% %% ** == != <= >= && || ~ + - * / : ^ ( ) , < > = ! & | [ ]".Split(' '),
    ];

    /// <summary>The tokens, closed by an empty one.</summary>
    public static List<Token> Split(string text)
    {
        List<Token> tokens = [];
        for (int i = 0; i < text.Length; )
        {
            if (char.IsWhiteSpace(text[i]))
            {
                i++;
                continue;
            }

            tokens.Add(Next(text, i));
            i += tokens[^1].Text.Length;
        }

        tokens.Add(new Token("", text.Length + 1));
        return tokens;
    }

    /// <summary>Whether a name can be written without backticks.</summary>
    public static bool IsBareName(string name) => name != "." && name.Length > 0 && EndOfName(name, 0) == name.Length;

    private static Token Next(string text, int start)
    {
        int position = start + 1;
        if (text[start] is '`' or '"' or '\'')
            return Enclosed(text, start);
        if (Array.Find(Signs, sign => text.AsSpan(start).StartsWith(sign)) is { } found)
            return new Token(found, position);
        if (EndOfNumeral(text, start) is var end && end > start)
        {
            double value = double.Parse(text.AsSpan(start..end), CultureInfo.InvariantCulture);

            // R writes an integer as 2L, and drops the L from names.
            bool hasSuffix =
                double.IsInteger(value) && text.AsSpan(end) is ['L', ..] && EndOfName(text, end) == end + 1;
            return new Token(text[start..(hasSuffix ? end + 1 : end)], position, new Number(value, position));
        }

        end = EndOfName(text, start);
        if (end == start)
            throw FormulaError.At(position, SyntaxAdvice.OnSign(text, start));

        // A function may be named with its package, as in splines::ns.
        if (text.AsSpan(end) is [':', ':', _, ..])
            end = EndOfName(text, end + 2);
        string name = text[start..end];
        return new Token(name, position, name == "." ? new Dot(position) : new Name(name, position) { IsBare = true });
    }

    private static Token Enclosed(string text, int start)
    {
        var (mark, position, inner) = (text[start], start + 1, new StringBuilder());
        for (int i = start + 1; i < text.Length; i++)
        {
            if (text[i] == mark)
            {
                string content = inner.ToString();
                Expression leaf = mark == '`' ? new Name(content, position) : new Quoted(content, position);
                return new Token(text[start..(i + 1)], position, leaf);
            }

            if (text.AsSpan(i) is ['\\', var next, ..] && (next == '\\' || next == mark))
                i++;
            inner.Append(text[i]);
        }

        throw FormulaError.At(
            position,
            mark == '`'
                ? "this backtick is never closed. Add another after the name."
                : "this quote is never closed. Add another after the text."
        );
    }

    private static int EndOfNumeral(string text, int start)
    {
        if (text.AsSpan(start) is not ([>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..]))
            return start;
        int end = EndOfDigits(text, start);
        if (text.AsSpan(end) is ['.', ..])
            end = EndOfDigits(text, end + 1);
        return
            text.AsSpan(end) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..]
            ? EndOfDigits(text, end + 2)
            : end;
    }

    private static int EndOfDigits(string text, int start) =>
        text.AsSpan(start).IndexOfAnyExceptInRange('0', '9') is >= 0 and int count ? start + count : text.Length;

    private static bool ContinuesName(char sign) =>
        char.IsLetterOrDigit(sign)
        || sign is '.' or '_'
        || char.GetUnicodeCategory(sign) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    /// <summary>Where the name that starts here ends, which is here if none does.</summary>
    public static int EndOfName(string text, int start)
    {
        if (!(char.IsLetter(text[start]) || text[start] == '.') || EndOfNumeral(text, start) > start)
            return start;
        int end = start + 1;
        while (end < text.Length && ContinuesName(text[end]))
            end++;
        return end;
    }
}
