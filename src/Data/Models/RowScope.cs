using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Functions;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>A table's columns as the values of expressions, over the records that <c>--where</c> keeps.</summary>
/// <param name="table">The table.</param>
/// <param name="request">What the user has settled about factors.</param>
/// <param name="roles">Finds the columns.</param>
/// <param name="records">The records, from 0, or null for all of them.</param>
/// <param name="warnings">Takes what the user should know about the columns that are read.</param>
internal sealed class RowScope(
    Table table,
    ModelRequest request,
    ColumnRoles roles,
    int[]? records,
    List<string> warnings
)
{
    private readonly Dictionary<Column, Value> _values = [];

    public int Count => records?.Length ?? table.RowCount;

    public int RecordOf(int row) => records?[row] ?? row;

    public int RowOf(int record) => records is null ? record : Array.BinarySearch(records, record);

    /// <summary>An entry for each row.</summary>
    public Value Evaluate(Expression expression)
    {
        var evaluator = new Evaluator(Count, ValueOf) { Limits = request.Limits, Warn = warnings.Add };
        foreach (var number in expression.Nodes().OfType<Number>().Where(number => number.Value >= 100))
        {
            if (table.Has(NumberText.AsCode(number.Value)))
                warnings.Add($"In {expression}, {number} is a number. {SyntaxAdvice.OnNumber(number)}");
        }

        return evaluator.ForEachRow(evaluator.Evaluate(expression), expression);
    }

    /// <summary>The same with no warnings, and with a constant left as it is.</summary>
    public Value Quietly(Expression expression) =>
        new Evaluator(Count, ValueOf) { Limits = request.Limits }.Evaluate(expression);

    /// <summary>An entry for each row, had some records of a column other numbers.</summary>
    public Value Evaluate(Expression expression, Column changed, IEnumerable<(int Record, double Value)> cells)
    {
        double[] numbers = [.. Numbers(changed).Values];
        foreach (var (record, value) in cells)
            numbers[RowOf(record)] = value;
        Value? Changed(Name name) =>
            !roles.IsConstant(name) && roles.Find(name) == changed ? new NumberValue(numbers) : ValueOf(name);
        var evaluator = new Evaluator(Count, Changed) { Limits = request.Limits };
        return evaluator.ForEachRow(evaluator.Evaluate(expression), expression);
    }

    public Value Of(Column column) =>
        _values.TryGetValue(column, out var value) ? value : _values[column] = Read(column) with { Source = column };

    private static Func<T> Once<T>(Func<T> compute)
    {
        Lazy<T> result = new(compute);
        return () => result.Value;
    }

    private Value? ValueOf(Name name) => roles.IsConstant(name) ? null : Of(roles.Find(name));

    private Value Read(Column column)
    {
        if (column.Note is not null)
            warnings.Add(column.Note);
        bool isDeclared = roles.IsDeclaredFactor(column);
        return column.Kind switch
        {
            _ when column.Basis is { } basis => new BasisValue([
                .. basis.Select(part => Numbers(column with { Numbers = part }).Values),
            ]),
            ColumnKind.Logical => Numbers(column) with { IsLogical = true },
            ColumnKind.Numbers when isDeclared => new TextValue(Written(column))
            {
                IsFactor = true,
                Numeric = () => Numbers(column),
            },
            ColumnKind.Numbers => Numbers(column) with { Written = Once(() => Written(column)) },
            _ => (Value)Text(column, isDeclared),
        };
    }

    private TextValue Text(Column column, bool isDeclared)
    {
        var cells = Cells(column.Text!);
        bool hasOrder = column.Kind == ColumnKind.Levels;
        NumberValue Days() => Conversions.Days(cells, new Name(column.Name, 1).ToString());
        return new(isDeclared && !hasOrder ? cells.Sorted() : cells)
        {
            IsFactor = isDeclared || hasOrder,
            IsOrdered = column.IsOrdered,
            Numeric =
                column.Kind == ColumnKind.Dates ? Once(Days)
                : column.Numbers is null ? null
                : () => Numbers(column),
        };
    }

    private Factor Cells(TextCells text)
    {
        var cells = new Factor(text.Values, text.Codes).At(records);
        return request.LevelCase == LevelCase.Merge ? cells.WithCaseMerged() : cells;
    }

    private NumberValue Numbers(Column column)
    {
        double[] all = column.Numbers!;
        if (records is null && column.Text is null)
            return new(all) { Source = column };
        double At(int record) => column.IsStrayWord(record) ? Arithmetic.Undefined : all[record];
        return new([.. Enumerable.Range(0, Count).Select(RecordOf).Select(At)]) { Source = column };
    }

    /// <summary>A column of numbers as levels that are spelt as in the file, in the order of their values.</summary>
    private Factor Written(Column column)
    {
        if (column.Fault is not null)
            throw new BadInputException(column.Fault);
        if ((column.Text ?? column.Written?.Value) is not { } text)
            return Factor.FromNumbers(Numbers(column).Values, NumberText.AsCode);

        // A word among the numbers makes them all text, as in R, unless its row is dropped.
        var cells = Cells(text).WithoutEmptyLevels();
        HashSet<int> dropped = [.. request.Drop];
        double[] values = new double[cells.Levels.Count];
        for (int row = 0; row < Count; row++)
        {
            int record = RecordOf(row);
            if (column.IsStrayWord(record) && !dropped.Contains(record + 1))
                return cells.Sorted();
            if (cells.Codes[row] >= 0)
                values[cells.Codes[row]] = column.Numbers![record];
        }

        int[] order =
        [
            .. Enumerable
                .Range(0, values.Length)
                .OrderBy(level => values[level])
                .ThenBy(level => cells.Levels[level], StringComparer.Ordinal),
        ];
        if (
            CodeWarnings.OnEqualCodes(column, order.Select(level => (cells.Levels[level], values[level]))) is
            { } warning
        )
            warnings.Add(warning);
        return cells.Reordered(order);
    }
}
