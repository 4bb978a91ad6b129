using System.Globalization;
using Influence.Data.Expressions;

namespace Influence.Data.Models;

/// <summary>
/// Says how to leave out at once all the used rows that a model cannot take. Each method is given the test of a row,
/// numbered from 0 as in the design, and returns a sentence.
/// </summary>
/// <param name="scope">The rows that <c>--where</c> keeps.</param>
/// <param name="places">The used rows among them, or null for all.</param>
/// <param name="where">The condition that is in force.</param>
internal sealed class BadRows(RowScope scope, int[]? places, Expression? where)
{
    /// <summary>For rows that fail these conditions, or else can only be listed.</summary>
    public string Advice(Func<int, bool> fails, params string[] conditions) =>
        Advice(fails, domain => domain.Advice(conditions, where));

    /// <summary>For rows in which an expression is not finite.</summary>
    public string Advice(Func<int, bool> fails, Expression expression) =>
        Advice(fails, domain => domain.Advice(expression, where));

    /// <summary>The same for an expression with parameters, at these values of them.</summary>
    public string Advice(Func<int, bool> fails, Expression expression, string[] parameters, double[] values)
    {
        string text = $"{expression}";
        foreach (var name in ExpressionParser.Parse(text).Nodes().OfType<Name>().OrderByDescending(one => one.Position))
        {
            if (Array.IndexOf(parameters, name.Text) is not (>= 0 and int place))
                continue;
            string number = values[place].ToString(CultureInfo.InvariantCulture);
            text = text.Remove(name.Position - 1, $"{name}".Length)
                .Insert(name.Position - 1, values[place] < 0 ? $"({number})" : number);
        }

        return Advice(fails, ExpressionParser.Parse(text));
    }

    private string Advice(Func<int, bool> fails, Func<Domain, string> advise)
    {
        int count = places?.Length ?? scope.Count;
        int[] failed = [.. Enumerable.Range(0, count).Where(fails).Select(row => places?[row] ?? row)];
        return failed.Length == count
            ? "No row has a value. Correct the data or the formula."
            : advise(new(scope, failed));
    }
}
