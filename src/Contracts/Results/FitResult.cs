namespace Influence.Contracts.Results;

/// <summary>The full model.</summary>
public sealed record FitResult
{
    /// <summary>The formula, with <c>.</c> and products written out.</summary>
    public required string Formula { get; init; }

    /// <summary>The rows used.</summary>
    public required int N { get; init; }

    /// <summary>The rank: columns that are not aliased, with the intercept or the absorbed effects.</summary>
    public required int P { get; init; }

    /// <summary>The weighted residual sum of squares.</summary>
    public double Rss { get; init; }

    /// <summary>The residual standard deviation.</summary>
    public double Sigma { get; init; }

    /// <summary>The share of variation explained.</summary>
    public double RSquared { get; init; }

    /// <summary>R² adjusted for the number of coefficients.</summary>
    public double? AdjustedRSquared { get; init; }

    /// <summary>The F test of every coefficient but the intercept, with the numerator's degrees of freedom.</summary>
    public TestResult? FTest { get; init; }

    /// <summary>The deviance, which for least squares is the residual sum of squares.</summary>
    public double Deviance { get; init; }

    /// <summary>Columns left out because earlier ones explain them.</summary>
    public required IReadOnlyList<string> Aliased { get; init; }

    /// <summary>The coefficients of the other columns.</summary>
    public required IReadOnlyList<CoefficientResult> Coefficients { get; init; }

    /// <summary>The kind of standard errors behind every test, where they are not classical.</summary>
    public string? Errors { get; init; }

    /// <summary>The clusters of those errors.</summary>
    public GroupingResult? Clusters { get; init; }

    /// <summary>Of two-way clusters, the second way.</summary>
    public GroupingResult? SecondClusters { get; init; }

    /// <summary>The absorbed effects.</summary>
    public AbsorbedResult? Absorbed { get; init; }

    /// <summary>With instruments, their strength for each endogenous column.</summary>
    public IReadOnlyList<FirstStageResult>? FirstStages { get; init; }
}

/// <summary>One estimated coefficient.</summary>
public sealed record CoefficientResult
{
    /// <summary>The column's name, as R writes it.</summary>
    public required string Name { get; init; }

    /// <summary>The estimate.</summary>
    public double Estimate { get; init; }

    /// <summary>Its standard error.</summary>
    public double StdError { get; init; }

    /// <summary>The estimate over its standard error.</summary>
    public double Statistic { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double PValue { get; init; }

    /// <summary>With clusters, how many equal ones its information is spread over.</summary>
    public double? EffectiveClusters { get; init; }

    /// <summary>With cr2 errors, Satterthwaite's degrees of freedom for its test.</summary>
    public double? Degrees { get; init; }
}
