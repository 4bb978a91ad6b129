using Influence.Data.Expressions;

namespace Influence.Data.Formulas;

/// <summary>
/// What follows the slopes in <c>y ~ x | firm + year | price ~ tax</c>: absorbed effects, then endogenous terms and
/// their instruments. Either may be absent.
/// </summary>
internal sealed record FormulaParts
{
    private const string Example = "y ~ x | firm + year | price ~ tax";

    /// <summary>The text up to the first "|" outside parentheses, quotes and backticks.</summary>
    public required string Main { get; init; }

    /// <summary>The variables that each effect crosses.</summary>
    public IReadOnlyList<Variable[]> Effects { get; private init; } = [];

    /// <summary>Those of each effect.</summary>
    public IReadOnlyList<AbsorbedSlopes> Slopes { get; private init; } = [];

    public Expression? Endogenous { get; private init; }

    public Expression? Instruments { get; private init; }

    /// <summary>The columns that the later parts read.</summary>
    public IEnumerable<Name> Names =>
        new[] { Endogenous, Instruments }
            .SelectMany(side => side?.Nodes().OfType<Name>() ?? [])
            .Concat(OfEffects.SelectMany(variable => variable.Names));

    private IEnumerable<Variable> OfEffects =>
        Effects.Zip(Slopes).SelectMany(effect => effect.First.Concat(effect.Second.Variables));

    /// <summary>The variables of the later parts.</summary>
    public IEnumerable<Variable> Variables(Limits limits) =>
        new[] { Endogenous, Instruments }
            .SelectMany(side => side is null ? [] : TermAlgebra.Expand(side, [], limits).Used)
            .Concat(OfEffects);

    /// <param name="text">The formula.</param>
    /// <param name="isWide">Whether the data gives a variable several columns, as an instrument.</param>
    /// <exception cref="Numerics.BadInputException">A later part is not what it should be.</exception>
    public static FormulaParts Split(string text, Func<Variable, bool>? isWide = null)
    {
        string[] pieces = Pieces(text, '|');
        if (OtherNotation(pieces, isWide ?? (_ => false)) is { } advice)
            throw FormulaError.At(pieces[0].Length + 1, advice);
        int[] ends = [.. OuterPlaces(text, '|'), text.Length];
        var parts = new FormulaParts { Main = text[..ends[0]] };
        for (int index = 1; index < ends.Length; index++)
        {
            var (bar, end) = (ends[index - 1], ends[index]);
            int[] tildes = [.. OuterPlaces(text, '~').Where(place => place > bar && place < end)];
            if (parts.Instruments is not null || (tildes.Length == 0 && index > 1))
            {
                string? ivreg = pieces.Length == 3 ? InstrumentNotations.ThreeParts(pieces) : null;
                throw FormulaError.At(
                    bar + 1,
                    $"a formula has slopes, then effects, then instruments, as in {Example}. "
                        + $"Join effects with +, and name clusters with --cluster-by. {ivreg}".TrimEnd()
                );
            }

            parts = tildes is [int tilde, ..]
                ? parts with
                {
                    Endogenous = Parse(text, bar + 1, tilde),
                    Instruments = Parse(text, tilde + 1, end),
                }
                : parts.WithEffects(text, bar + 1, end);
        }

        return parts;
    }

    public static string NameOf(Variable[] effect) => string.Join('^', effect.Select(variable => variable.Text));

    /// <summary>The text between the signs that are outside parentheses, quotes and backticks.</summary>
    public static string[] Pieces(string text, char sign)
    {
        int[] ends = [-1, .. OuterPlaces(text, sign), text.Length];
        return [.. ends.Zip(ends.Skip(1), (before, end) => text[(before + 1)..end])];
    }

    /// <summary>What to write instead, where the later parts are those of another program.</summary>
    private static string? OtherNotation(string[] pieces, Func<Variable, bool> isWide) =>
        pieces.Length == 1
            ? null
            : InstrumentNotations.OfLfe(pieces)
                ?? (OuterPlaces(pieces[1], '~').Any() ? null : SlopeNotations.Advice(pieces))
                ?? (
                    pieces is [_, var effects] && !effects.Contains('[')
                        ? InstrumentNotations.TwoParts(pieces, isWide)
                        : null
                );

    // Spaces in place of what went before keep the positions in messages.
    public static Expression Parse(string text, int start, int end)
    {
        var expression = ExpressionParser.Parse(new string(' ', start) + text[start..end]);
        return expression.Nodes().OfType<Dot>().FirstOrDefault() is { } dot
            ? throw FormulaError.At(dot.Position, "\".\" has no meaning after \"|\". Name the columns.")
            : expression;
    }

    /// <summary>A lone 0 stands for no effects, as in R's lfe.</summary>
    private FormulaParts WithEffects(string text, int start, int end)
    {
        char[] levels = [.. text];
        List<(int Start, AbsorbedSlopes Slopes)> bracketed = [];
        int[] ends = [start - 1, .. OuterPlaces(text, '+').Where(place => place >= start && place < end), end];
        foreach (var (before, stop) in ends.Zip(ends.Skip(1)))
        {
            var (slopes, endOfLevels) = AbsorbedSlopes.Read(text, before + 1, stop);
            Array.Fill(levels, ' ', endOfLevels, stop - endOfLevels);
            bracketed.Add((before + 1, slopes));
        }

        var part = Parse(new(levels), start, end);
        var effects = Operands(part, "+")
            .Where(_ => part is not Number { Value: 0 })
            .Select(effect =>
                (
                    Levels: Operands(effect, "^:").Select(Factor).ToArray(),
                    bracketed.Last(one => one.Start < effect.Position).Slopes
                )
            )
            .GroupBy(effect => NameOf(effect.Levels))
            .ToArray();
        return this with
        {
            Effects = [.. effects.Select(alike => alike.First().Levels)],
            Slopes =
            [
                .. effects.Select(alike =>
                    alike.Select(effect => effect.Slopes).Aggregate((left, right) => left.With(right))
                ),
            ],
        };
    }

    private static IEnumerable<Expression> Operands(Expression expression, string signs) =>
        expression is Chain chain && chain.Links.All(link => signs.Any(sign => link.Operator == $"{sign}"))
            ? chain.Children().SelectMany(one => Operands(one, signs))
            : [expression];

    private static Variable Factor(Expression expression) =>
        expression is Name or Call && new Variable(expression) is { IsOffset: false, Names.Count: > 0 } variable
            ? variable
            : throw FormulaError.At(
                expression.Position,
                $"{expression} is not an effect. Join columns with +, and write region^year for a level for each pair."
            );

    public static IEnumerable<int> OuterPlaces(string text, char sign)
    {
        int depth = 0;
        char? quote = null;
        for (int i = 0; i < text.Length; i++)
        {
            if (quote is not null && text[i] == '\\')
                i++;
            else if (quote is not null)
                quote = text[i] == quote ? null : quote;
            else if (text[i] is '`' or '"' or '\'')
                quote = text[i];
            else if (text[i] is '(' or ')' or '[' or ']')
                depth += text[i] is '(' or '[' ? 1 : -1;
            else if (depth == 0 && text[i] == sign)
                yield return i;
        }
    }
}
