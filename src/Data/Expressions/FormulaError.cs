using Influence.Numerics;

namespace Influence.Data.Expressions;

/// <summary>Errors that point into the text of a formula.</summary>
internal static class FormulaError
{
    private const string Opening = "Formula, position ";

    public static string Place(int position) => $"{Opening}{position}";

    public static bool Points(BadInputException error) => error.Message.StartsWith(Opening, StringComparison.Ordinal);

    /// <summary>Works on the expression of an option, to which any error then points.</summary>
    public static T Within<T>(string option, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (BadInputException error) when (Points(error))
        {
            throw new BadInputException($"{option}, position {error.Message[Opening.Length..]}");
        }
    }

    public static BadInputException At(int position, string problem) => new($"{Place(position)}: {problem}");
}
