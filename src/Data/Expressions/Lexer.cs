using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Influence.Data.Text;

namespace Influence.Data.Expressions;

/// <summary>One word or sign of a formula.</summary>
/// <param name="Text">As written; empty at the end.</param>
/// <param name="Position">Where it starts, from 1.</param>
/// <param name="Leaf">The number, name or dot that it is; null for a sign.</param>
internal readonly record struct Token(string Text, int Position, Expression? Leaf = null);

/// <summary>Splits a formula into tokens.</summary>
internal static partial class Lexer
{
    private const string Signs = "~+-*/:^(),";

    /// <summary>The tokens, closed by an empty one.</summary>
    public static List<Token> Split(string text)
    {
        List<Token> tokens = [];
        for (int i = 0; i < text.Length;)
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
    public static bool IsBareName(string name) => name != "." && BareName().Match(name) is { Success: true } match && match.Length == name.Length;

    private static Token Next(string text, int start)
    {
        int position = start + 1;
        if (text[start] == '`')
            return Backticked(text, start);
        if (Signs.Contains(text[start]))
            return new Token(text[start..position], position);
        if (Numeral().Match(text, start) is { Success: true, Value: var numeral })
            return new Token(numeral, position, new Number(double.Parse(numeral, CultureInfo.InvariantCulture), position));
        if (BareName().Match(text, start) is { Success: true, Value: var name })
            return new Token(name, position, name == "." ? new Dot(position) : new Name(name, position));
        throw FormulaError.At(position, $"{Spelling.Quote(StringInfo.GetNextTextElement(text, start))} has no meaning here. If it is part of a column's name, put the name in backticks.");
    }

    private static Token Backticked(string text, int start)
    {
        var name = new StringBuilder();
        for (int i = start + 1; i < text.Length; i++)
        {
            if (text[i] == '`')
                return new Token(text[start..(i + 1)], start + 1, new Name(name.ToString(), start + 1));
            if (text.AsSpan(i) is ['\\', '\\' or '`', ..])
                i++;
            name.Append(text[i]);
        }

        throw FormulaError.At(start + 1, "this backtick is never closed. Add another after the name.");
    }

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\G(\p{L}|\.(?![0-9]))[\p{L}\p{M}\p{Nd}._]*")]
    private static partial Regex BareName();
}
