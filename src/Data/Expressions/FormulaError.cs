using Influence.Numerics;

namespace Influence.Data.Expressions;

/// <summary>Errors that point into the text of a formula.</summary>
internal static class FormulaError
{
    public static string Place(int position) => $"Formula, position {position}";

    public static BadInputException At(int position, string problem) => new($"{Place(position)}: {problem}");
}
