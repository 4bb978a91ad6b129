using Influence.Data.Cells;
using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Functions;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>
/// The values of columns and of a formula's variables in the used rows, each checked before it is handed out. Variables
/// are computed over all the rows that <c>--where</c> keeps, so leaving a row out never moves a knot or a mean.
/// </summary>
internal sealed class ModelFrame
{
    // Beyond this R refuses too: the contrasts are lost in rounding.
    private const int MaxOrderedLevels = 95;

    private readonly Table _table;
    private readonly ModelRequest _request;
    private readonly ColumnRoles _roles;
    private readonly RowScope _scope;
    private readonly Expression? _where;
    private readonly List<string> _warnings = [];
    private readonly Dictionary<string, Value> _values = [];
    private readonly Dictionary<string, Factor> _factors = [];
    private double _bytes;

    // The used rows' places in the scope, or null where it has no others.
    private readonly int[]? _places;

    /// <summary>
    /// Chooses the rows that have a value in each of the columns and variables, as the request directs.
    /// </summary>
    public ModelFrame(
        Table table,
        ModelRequest request,
        ColumnRoles roles,
        IEnumerable<Column> columns,
        IReadOnlyList<Variable> variables
    )
    {
        (_table, _request, _roles) = (table, request, roles);
        Rows = new RowSelection(table.RowCount, request.Drop) { KnowsGaps = !table.IsModelFrame };
        var choice = new RowChoice(table, roles, Rows);
        _scope = new(table, request, roles, null, _warnings);
        if (request.Where is not null)
        {
            _where = RowChoice.Parse("--where", request.Where, request.Limits);
            int[] kept = choice.Where(_where, _scope);
            if (kept.Length == 0)
                Rows.Close(_warnings.Distinct());
            _scope = new(table, request, roles, kept, _warnings);
        }

        foreach (var variable in request.KeepsIncompleteRows ? [] : variables)
            choice.Complete(ValueOf(variable), variable.Value, _scope);
        foreach (var column in columns.Concat(roles.Extras))
            choice.Complete(_scope.Of(column), new Name(column.Name, 1), _scope);
        double[]? weights = roles.Weighting is null ? null : choice.Weigh(roles.Weighting, _scope, _where);
        foreach (int row in request.Separated)
            Rows.LeaveOut(row - 1, RowStatus.Separated);
        Rows.Close(_warnings.Distinct());

        _places = RowCount == _scope.Count ? null : Array.ConvertAll(Rows.RowNumbers, row => _scope.RowOf(row - 1));
        Weights = weights is null ? null : Take(weights);
        Column[] seen =
        [
            .. table.AtHand.Union(columns).Union(variables.SelectMany(variable => roles.ColumnsIn(variable.Value))),
        ];
        if (!request.KeepTotals && TotalsRow.Find(seen, table.RowCount, Rows.IsUsed) + 1 is int totals)
            throw new BadInputException(
                $"Row {totals} looks like a total or an average of the other rows. "
                    + $"Pass --drop {totals} to leave it out, or --keep-totals if it is data."
            );
    }

    public RowSelection Rows { get; }

    public int RowCount => Rows.RowNumbers.Length;

    public BadRows BadRows => new(_scope, _places, _where);

    public double[]? Weights { get; }

    /// <summary>Whether values may be missing in the used rows.</summary>
    public bool HasGaps => _request.KeepsIncompleteRows;

    /// <summary>
    /// What the user should know about the file, the values handed out so far, and the rows left out.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. _table.Notes, .. _warnings.Distinct(), .. Rows.Warnings()];

    /// <summary>One label for each record of the file, or null where the data has none.</summary>
    public IReadOnlyList<string>? Labels() =>
        _roles.Label switch
        {
            null => null,
            { Fault: { } fault, Text: null } => throw new BadInputException(fault),
            var label => [.. Enumerable.Range(0, _table.RowCount).Select(label.TextAt)],
        };

    /// <summary>A frame for work that has no model formula. The request's own formula is not read.</summary>
    public static ModelFrame Over(Table table, ModelRequest request, IEnumerable<Column> columns) =>
        new(table, request, new ColumnRoles(table, request, []), [.. columns], []);

    /// <summary>A column's finite numbers. The source is where the user named it, such as an option.</summary>
    public double[] Numbers(string name, string source)
    {
        var column = _table.Find(name, source);
        if (column.Numbers is null && column.Kind != ColumnKind.Dates)
            throw new BadInputException($"{source} needs numbers, but column {Spelling.Quote(column.Name)} is text.");
        double[] values = Evaluator.Numbers(_scope.Of(column), new Name(name, 1)).Values;
        return Finite(Take(values), $"Column {Spelling.Quote(name)}", new Name(column.Name, 1));
    }

    /// <summary>A column as a factor, whatever it holds.</summary>
    public Factor Levels(string name, string source) => WithinLimit(FactorFrom(_table.Find(name, source)), name);

    /// <summary>A column as a factor, with no limit on its levels.</summary>
    public Factor FactorFrom(Column column) => Used(_scope.Of(column), new Name(column.Name, 1));

    /// <summary>A date is a trend, unless it has been made a factor.</summary>
    public bool IsFactor(Variable variable) =>
        ValueOf(variable)
            is NumberValue { IsLogical: true }
                or TextValue { IsFactor: true }
                or TextValue { Numeric: null };

    public ResponseColumn Response(Variable variable)
    {
        string title = variable.Value is Name bare ? bare.Text : variable.Text;
        var value = ValueOf(variable);
        if (value is NumberValue { IsLogical: true })
            return new(title, NumbersOf(variable, "Response"), ["FALSE", "TRUE"]);
        if (!IsFactor(variable))
            return new(title, NumbersOf(variable, "Response"));
        var factor = FactorOf(variable);
        if (_request.AllowsBinaryResponse && factor.Levels.Count == 2)
            return new(title, factor.Indicator(1), factor.Levels);

        // Stata and SPSS fit the codes of a labelled response.
        if (value.Source is { Kind: ColumnKind.Levels, Numbers: not null })
        {
            _warnings.Add($"The response {Spelling.Quote(title)} has labelled values, and their codes are fitted.");
            return new(title, NumbersOf(variable, "Response"));
        }

        string some = string.Join(", ", factor.Levels.Take(3).Select(Spelling.Quote));
        string problem =
            _request.AllowsBinaryResponse
                ? $"has {factor.Levels.Count} levels, starting {some}, but must have two. Recode it"
            : factor.Levels is [_, var second]
                ? $"has the two values {some}, but must be numbers. Pass --family binomial for logistic regression, "
                    + $"or write I({variable.Text} == {new Quoted(second, 1)}) for least squares"
            : "is text or a factor, but must be numbers. Recode it, or choose another column";
        throw new BadInputException($"The response {Spelling.Quote(variable.Text)} {problem}.");
    }

    /// <summary>The variable as it enters terms.</summary>
    public Predictor PredictorOf(Variable variable)
    {
        var value = ValueOf(variable);
        if (value is BasisValue basis)
            return new(variable.Text, [.. basis.Columns.Select(column => Checked(column, variable, "Term"))])
            {
                ColumnNames = basis.Names,
            };
        if (!IsFactor(variable))
        {
            if (value.Source is { Kind: ColumnKind.Numbers } column && variable.Value is Name)
                Warn(CodeWarnings.OnSlope(column), CodeWarnings.OnWordsLeftOut(column, Rows.IsUsed));
            double[] values = NumbersOf(variable);
            return new(variable.Text, () => values);
        }

        var factor = WithinLimit(FactorOf(variable), variable.Text);
        if (variable.Value is Name && value.Source is { } labelled && !_roles.IsDeclaredFactor(labelled))
            Warn(CodeWarnings.OnLabelledScale(labelled, factor.Levels.Count));
        if (value is not TextValue { IsOrdered: true } || factor.Levels.Count < 2)
            return new(variable.Text, factor.Levels, factor.Codes) { Prefix = (value as TextValue)?.Prefix };
        return factor.Levels.Count <= MaxOrderedLevels
            ? new(variable.Text, factor.Levels, factor.Codes) { Contrasts = Polynomials.Contrasts(factor.Levels.Count) }
            : throw new BadInputException(
                $"The ordered factor {Spelling.Quote(variable.Text)} has more than {MaxOrderedLevels} levels. "
                    + $"For a curve in their order, write poly(as.numeric({variable.Text}), 3)."
            );
    }

    public double[] NumbersOf(Variable variable, string kind = "Term") =>
        Checked(Evaluator.Numbers(ValueOf(variable), variable.Value).Values, variable, kind);

    /// <summary>The columns of numbers that a variable of numbers is computed from.</summary>
    public IEnumerable<Column> NumericSources(Variable variable) =>
        IsFactor(variable)
            ? []
            : _roles.Named(variable.Names).Where(column => _scope.Of(column) is NumberValue { IsLogical: false });

    /// <summary>One of those columns, unchecked.</summary>
    public double[] CellsOf(Column source) => Take(((NumberValue)_scope.Of(source)).Values);

    /// <summary>The one or more columns of a variable of numbers, unchecked.</summary>
    public double[][] ColumnsOf(Variable variable) => ColumnsIn(ValueOf(variable), variable);

    /// <summary>The same, had some records of a source other numbers.</summary>
    public double[][] ColumnsOf(Variable variable, Column source, IEnumerable<(int Record, double Value)> cells) =>
        ColumnsIn(_scope.Evaluate(variable.Value, source, cells), variable);

    /// <summary>The levels that the used rows have, with no limit on their number.</summary>
    public Factor FactorOf(Variable variable)
    {
        if (_factors.TryGetValue(variable.Text, out var factor))
            return factor;
        if (ValueOf(variable) is TextValue { IsFactor: false, Source: { Kind: ColumnKind.Quantities } column })
        {
            string example = column.Text!.Values.First(value => CellText.UnitOf(value) is not null);
            throw new BadInputException(
                $"Column {Spelling.Quote(column.Name)} holds numbers with units, such as {Spelling.Quote(example)}. "
                    + $"Remove the units, or pass --factor {Spelling.Argument(column.Name)} to give each its own level."
            );
        }

        factor = _factors[variable.Text] = Used(ValueOf(variable), variable.Value);
        return factor.Levels.Count > 0
            ? factor
            : throw new BadInputException(
                $"Factor {Spelling.Quote(variable.Text)} has no value in any row used. Take it out of the formula."
            );
    }

    /// <summary>Refuses values that are not finite, naming the first such row as the file numbers it.</summary>
    /// <param name="values">A value for each used row.</param>
    /// <param name="subject">What they are, for the message.</param>
    /// <param name="written">The expression that gives them, if one does.</param>
    /// <param name="couldBeFactor">Whether they are a column by itself, among the terms.</param>
    public double[] Finite(double[] values, string subject, Expression? written, bool couldBeFactor = false)
    {
        bool Fails(int row) => !double.IsFinite(values[row]) && !(HasGaps && Arithmetic.IsMissing(values[row]));
        for (int row = 0; row < values.Length; row++)
        {
            if (Fails(row))
                throw Failure(Fails, subject, values[row], written, couldBeFactor);
        }

        return values;
    }

    public void Warn(params IEnumerable<string?> warnings) => _warnings.AddRange(warnings.OfType<string>());

    private double[] Take(double[] values) => _places is null ? values : Array.ConvertAll(_places, row => values[row]);

    private double[][] ColumnsIn(Value value, Variable variable) =>
        Array.ConvertAll((value as BasisValue)?.Columns ?? [Evaluator.Numbers(value, variable.Value).Values], Take);

    private double[] Checked(double[] values, Variable variable, string kind)
    {
        bool couldBeFactor = variable is { Value: Name, IsOffset: false } && kind == "Term";
        return Finite(Take(values), $"{kind} {Spelling.Quote(variable.Text)}", variable.Value, couldBeFactor);
    }

    private BadInputException Failure(
        Func<int, bool> fails,
        string subject,
        double value,
        Expression? written,
        bool couldBeFactor = false
    )
    {
        string Advice() => written is null ? BadRows.Advice(fails) : BadRows.Advice(fails, written);
        return BadCell.At(
            _table,
            Rows.RowNumbers[Enumerable.Range(0, RowCount).First(fails)] - 1,
            written is null ? [] : _roles.ColumnsIn(written),
            subject,
            value,
            Advice,
            couldBeFactor
        );
    }

    public Value ValueOf(Variable variable)
    {
        if (_values.TryGetValue(variable.Text, out var value))
            return value;

        // By itself, T or pi is a column that is misspelt or absent.
        value = variable.Value is Name name ? _scope.Of(_roles.Find(name)) : _scope.Evaluate(variable.Value);
        int columns =
            value is BasisValue basis ? basis.Columns.Length
            : value.Source is null ? 1
            : 0;
        Limits.CheckMemory(_bytes += (double)columns * sizeof(double) * _scope.Count);
        return _values[variable.Text] = value;
    }

    private Factor Used(Value value, Expression written)
    {
        var factor = Evaluator.Levels(value, written).Cells.At(_places).WithoutEmptyLevels();
        string name = written is Name bare ? bare.Text : written.ToString();
        if (factor.Codes.Contains(TextCells.Undefined))
            throw Failure(
                row => factor.Codes[row] == TextCells.Undefined,
                $"Term {Spelling.Quote(name)}",
                double.NaN,
                written
            );
        Warn(CodeWarnings.OnLevels(name, factor.Levels));
        Warn(CodeWarnings.OnLookAlikes(name, factor.Levels));
        foreach (var column in _roles.ColumnsIn(written))
            Warn(CodeWarnings.OnLostLevel(column));
        bool isDeclared = _roles.ColumnsIn(written).All(column => column.Kind == ColumnKind.Levels);
        if (_request.LevelCase != LevelCase.Refuse || isDeclared || factor.FirstCaseTwins() is not var (first, second))
            return factor;
        throw new BadInputException(
            $"{(written is Name ? "Column" : "Factor")} {Spelling.Quote(name)} has the levels "
                + $"{Spelling.Quote(first)} and "
                + $"{Spelling.Quote(second)}, which differ only in case. Pass --level-case merge if they are the same, "
                + "or --level-case keep if they are not."
        );
    }

    private Factor WithinLimit(Factor factor, string name) =>
        factor.Levels.Count <= _request.Limits.Levels
            ? factor
            : throw Limits.Exceeded($"Factor {Spelling.Quote(name)}", _request.Limits.Levels, "levels", "--max-levels");
}
