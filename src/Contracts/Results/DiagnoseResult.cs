namespace Influence.Contracts.Results;

/// <summary>What the single-row measures found. The measures themselves are in cases.csv.</summary>
public sealed record DiagnoseResult
{
    /// <summary>How many rows have a D-hat at or over its threshold.</summary>
    public required int InfluentialCount { get; init; }

    /// <summary>The strongest of those rows, strongest first.</summary>
    public required IReadOnlyList<int> InfluentialRows { get; init; }

    /// <summary>How many rows stand apart by more than chance would give.</summary>
    public int StandoutCount { get; init; }

    /// <summary>The first of those rows: the influential ones, and then by falling |dffits|.</summary>
    public IReadOnlyList<StandoutResult> Standouts { get; init; } = [];

    /// <summary>The usual cutoff of each chosen measure that has one.</summary>
    public IReadOnlyList<CutoffResult>? Cutoffs { get; init; }

    /// <summary>How many rows each rule flags.</summary>
    public IReadOnlyList<FlagCountResult>? Flags { get; init; }

    /// <summary>Standard errors that allow for non-constant variance.</summary>
    public IReadOnlyList<RobustErrorResult>? RobustErrors { get; init; }

    /// <summary>The most influential rows once each term is left out.</summary>
    public IReadOnlyList<TermOmissionResult>? WithoutTerm { get; init; }

    /// <summary>The rows with the most influence on the chosen coefficients.</summary>
    public IReadOnlyList<RowValue>? Focus { get; init; }

    /// <summary>The rows with the most influence on the chosen predictions.</summary>
    public IReadOnlyList<RowValue>? Prediction { get; init; }

    /// <summary>Coefficients as one row's weight goes from 1 to 0.</summary>
    public IReadOnlyList<WeightPathResult>? WeightPaths { get; init; }
}

/// <summary>A row and its value of a measure.</summary>
public sealed record RowValue
{
    /// <summary>The row's number.</summary>
    public required int Row { get; init; }

    /// <summary>The value.</summary>
    public double Value { get; init; }
}

/// <summary>A coefficient's heteroscedasticity-consistent standard errors.</summary>
public sealed record RobustErrorResult
{
    /// <summary>The coefficient.</summary>
    public required string Name { get; init; }

    /// <summary>White's, from the squared residuals.</summary>
    public double Hc0 { get; init; }

    /// <summary>With the squares multiplied by n/(n − p).</summary>
    public double Hc1 { get; init; }

    /// <summary>With the squares divided by 1 − h.</summary>
    public double Hc2 { get; init; }

    /// <summary>With the squares divided by (1 − h)².</summary>
    public double Hc3 { get; init; }
}

/// <summary>The model without one term.</summary>
public sealed record TermOmissionResult
{
    /// <summary>The term left out.</summary>
    public required string Term { get; init; }

    /// <summary>The rows of largest leverage.</summary>
    public IReadOnlyList<RowValue> Leverage { get; init; } = [];

    /// <summary>The rows of largest Cook's distance.</summary>
    public IReadOnlyList<RowValue> Cook { get; init; } = [];
}

/// <summary>One coefficient as one row's weight falls.</summary>
public sealed record WeightPathResult
{
    /// <summary>The row's number.</summary>
    public required int Row { get; init; }

    /// <summary>The coefficient.</summary>
    public required string Coefficient { get; init; }

    /// <summary>What the row's weight is multiplied by.</summary>
    public IReadOnlyList<double> Weights { get; init; } = [];

    /// <summary>The estimate at each.</summary>
    public IReadOnlyList<double> Estimates { get; init; } = [];
}
