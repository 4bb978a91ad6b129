using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Functions;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>The steps that leave rows out: <c>--where</c>, then missing values, then weights of zero.</summary>
internal sealed class RowChoice(Table table, ColumnRoles roles, RowSelection rows)
{
    /// <summary>The checked expression of an option.</summary>
    public static Expression Parse(string option, string text, Limits limits)
    {
        if (text.Length > limits.FormulaLength)
            throw Limits.Exceeded(option, limits.FormulaLength, "characters", "--max-formula-length");
        return FormulaError.Within(option, () =>
        {
            var expression = ExpressionParser.Parse(text);
            FunctionTable.Check(expression);
            return expression;
        });
    }

    /// <summary>The records for which a condition holds, dropped or not.</summary>
    public int[] Where(Expression condition, RowScope all)
    {
        var value = FormulaError.Within("--where", () => all.Evaluate(condition));
        double[] holds = FormulaError.Within("--where", () => Evaluator.Numbers(value, condition).Values);
        if (value is not NumberValue { IsLogical: true } && Array.Exists(holds, x => x is not (0 or 1 or double.NaN)))
            throw new BadInputException($"--where must be true or false in each row, as {condition} > 0 is.");
        Complete(value, condition, all);
        List<int> kept = [];
        for (int record = 0; record < holds.Length; record++)
        {
            if (holds[record] == 1)
                kept.Add(record);
            else if (holds[record] == 0)
                rows.LeaveOut(record, RowStatus.Filtered);
            else if (rows.IsUsed(record))
                throw BadCell.At(table, record, roles.ColumnsIn(condition), "--where", holds[record], () =>
                    Failing(all, row => double.IsNaN(holds[row])).Advice(condition, condition)
                );
        }

        return [.. kept];
    }

    /// <summary>
    /// Leaves out the rows in which a value is missing, and blames the column that lacks one if any does.
    /// </summary>
    public void Complete(Value value, Expression written, RowScope scope)
    {
        if (value.Source is { IsComplete: true })
            return;
        Column[] sources = [.. roles.ColumnsIn(written)];
        string name = written.ToString();
        for (int row = 0; row < scope.Count; row++)
        {
            if (value.IsMissing(row))
                Lacks(scope.RecordOf(row), sources, name);
        }
    }

    /// <summary>The weight of each row in the scope.</summary>
    public double[] Weigh(Expression weights, RowScope scope, Expression? where)
    {
        var value = FormulaError.Within("--weights", () => Evaluator.Numbers(scope.Evaluate(weights), weights));
        Complete(value, weights, scope);
        for (int row = 0; row < scope.Count; row++)
        {
            var (record, weight) = (scope.RecordOf(row), value.Values[row]);
            if (weight == 0)
                rows.LeaveOut(record, RowStatus.ZeroWeight);
            if ((weight >= 0 && double.IsFinite(weight)) || !rows.IsUsed(record))
                continue;
            if (value.Source is null && !double.IsFinite(weight))
                throw BadCell.At(table, record, roles.ColumnsIn(weights), "--weights", weight, () =>
                    Failing(scope, other => !double.IsFinite(value.Values[other])).Advice(weights, where)
                );
            string advice =
                weight < 0
                    ? $" {Failing(scope, other => value.Values[other] < 0).Advice([$"{weights} >= 0"], where)}"
                    : "";
            var (subject, shown) = value.Source is { } column
                ? ($"Column {Spelling.Quote(column.Name)}", Spelling.Quote(column.TextAt(record)))
                : ("--weights", NumberText.Format(weight));
            throw new BadInputException(
                $"{subject}, row {record + 1}: {shown} cannot be a weight. Weights are finite numbers, "
                    + $"and not negative.{advice}"
            );
        }

        return value.Values;
    }

    private Domain Failing(RowScope scope, Func<int, bool> fails) =>
        new(scope, [.. Enumerable.Range(0, scope.Count).Where(row => rows.IsUsed(scope.RecordOf(row)) && fails(row))]);

    private void Lacks(int record, Column[] sources, string name)
    {
        Column[] lacking = Array.FindAll(sources, column => column.IsMissing(record));
        foreach (string cause in lacking.Length == 0 ? [name] : lacking.Select(column => column.Name))
            rows.Lacks(record, cause);
    }
}
