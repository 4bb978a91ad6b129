using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>The values of a formula's variables in the used rows, each computed and checked once.</summary>
internal sealed class ModelFrame(ColumnRoles roles, RowSelection rows)
{
    private readonly Dictionary<Variable, double[]> _numbers = [];
    private readonly Dictionary<Variable, Factor> _factors = [];

    public int RowCount => rows.RowNumbers.Length;

    public bool IsFactor(Variable variable) => variable.IsDeclaredFactor || (variable.Value is Name name && roles.IsFactor(roles.Find(name)));

    public double[] Response(Variable variable)
    {
        if (IsFactor(variable))
            throw new BadInputException($"The response {Spelling.Quote(variable.Text)} is text or a factor, but must be numbers. Recode it, or choose another column.");
        return Evaluate(variable, isResponse: true);
    }

    public double[] NumbersOf(Variable variable) =>
        _numbers.TryGetValue(variable, out double[]? values) ? values : _numbers[variable] = Evaluate(variable, isResponse: false);

    public Factor FactorOf(Variable variable)
    {
        if (_factors.TryGetValue(variable, out var factor))
            return factor;
        factor = variable.Value is Name name ? FactorFrom(roles.Find(name)) : Factor.FromNumbers(NumbersOf(variable));
        if (factor.Levels is [string only])
            throw new BadInputException($"Factor {Spelling.Quote(variable.Text)} is {Spelling.Quote(only)} in every row used, so it has no effect to estimate. Take it out of the formula.");
        return _factors[variable] = factor;
    }

    /// <summary>Refuses values that are not finite, naming the first such row as the file numbers it.</summary>
    public double[] Finite(double[] values, string kind, string name)
    {
        int i = Array.FindIndex(values, value => !double.IsFinite(value));
        if (i < 0)
            return values;
        int row = rows.RowNumbers[i];
        throw new BadInputException($"{kind} {Spelling.Quote(name)}, row {row}: the value is {(double.IsNaN(values[i]) ? "undefined" : "infinite")}. Correct the data or the formula, or pass --drop {row}.");
    }

    private double[] Evaluate(Variable variable, bool isResponse)
    {
        bool isBare = variable.Value is Name;
        var arithmetic = new Arithmetic(RowCount, name => NumbersFrom(roles.Find(name), variable, couldBeFactor: isBare && !isResponse));
        return Finite(arithmetic.Evaluate(variable.Value), isResponse ? "Response" : "Term", variable.Text);
    }

    private double[] NumbersFrom(Column column, Variable variable, bool couldBeFactor)
    {
        if (roles.IsFactor(column))
            throw new BadInputException($"{Spelling.Quote(variable.Text)} needs numbers, but column {Spelling.Quote(column.Name)} is {(column.Numbers is null ? "text" : "named by --factor")}. Use the column by itself.");
        if (FirstStrayWord(column) is int row)
        {
            string option = couldBeFactor ? $"--factor {(Lexer.IsBareName(column.Name) ? column.Name : Spelling.Quote(column.Name))}" : $"--drop {row}";
            throw new BadInputException($"Column {Spelling.Quote(column.Name)}, row {row}: {Spelling.Quote(column.TextAt(row - 1))} is not a number. Correct it, or pass {option}.");
        }

        return rows.Take(column.Numbers!);
    }

    private Factor FactorFrom(Column column) => column.Numbers is not null && FirstStrayWord(column) is null
        ? Factor.FromNumbers(rows.Take(column.Numbers))
        : Factor.FromText(column.Text!.Values, rows.Take(column.Text.Codes));

    private int? FirstStrayWord(Column column) =>
        column.Text is not null && Array.Find(rows.RowNumbers, row => column.IsStrayWord(row - 1)) is > 0 and int found ? found : null;
}
