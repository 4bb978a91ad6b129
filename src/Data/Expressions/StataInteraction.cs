namespace Influence.Data.Expressions;

/// <summary>Stata's <c>a#c.b</c> or <c>a##b</c>, in which a column is a factor unless <c>c.</c> precedes it.</summary>
/// <param name="Factors">The columns that are factors.</param>
/// <param name="Numbers">Those that are numbers.</param>
/// <param name="HasMargins">Whether <c>##</c> asks for the terms under it too.</param>
internal sealed record StataInteraction(string[] Factors, string[] Numbers, bool HasMargins)
{
    /// <summary>The product of the numbers as a term, or null if there are none.</summary>
    public string? Product =>
        Numbers.Length == 0
            ? null
            : string.Join(':', Numbers.CountBy(name => name).Select(power => Power(power.Key, power.Value)));

    /// <summary>The same among a formula's slopes.</summary>
    public string Terms
    {
        get
        {
            string Margins(string name, int degree) =>
                degree == 1 || !HasMargins
                    ? Power(name, degree)
                    : $"({string.Join(" + ", Enumerable.Range(1, degree).Select(power => Power(name, power)))})";
            var numbers = Numbers.CountBy(name => name).Select(power => Margins(power.Key, power.Value));
            return string.Join(HasMargins ? " * " : ":", Factors.Select(name => $"factor({name})").Concat(numbers));
        }
    }

    /// <summary>Null for any other text.</summary>
    public static StataInteraction? Parse(string text)
    {
        string[] names = text.Split('#', StringSplitOptions.RemoveEmptyEntries);
        if (names.Length < 2 || !names.All(Lexer.IsBareName))
            return null;
        var isNumber = names.ToLookup(
            name => name is ['c', '.', _, ..],
            name => name is ['c' or 'i', '.', _, ..] ? name[2..] : name
        );
        return new([.. isNumber[false]], [.. isNumber[true]], text.Contains("##", StringComparison.Ordinal));
    }

    private static string Power(string name, int degree) => degree == 1 ? name : $"I({name}^{degree})";
}
