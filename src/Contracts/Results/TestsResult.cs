namespace Influence.Contracts.Results;

/// <summary>Tests on the residuals. One that is null was undefined or left out.</summary>
public sealed record TestsResult
{
    /// <summary>Durbin and Watson's d, in the order of the file.</summary>
    public double DurbinWatson { get; init; }

    /// <summary>Its two-sided p-value.</summary>
    public double DurbinWatsonP { get; init; }

    /// <summary>The sum of the squared errors in predicting each row from the others.</summary>
    public double Press { get; init; }

    /// <summary>The test of the largest studentized residual.</summary>
    public OutlierTestResult? Outlier { get; init; }

    /// <summary>The test of normality.</summary>
    public TestResult? ShapiroFrancia { get; init; }

    /// <summary>The score test for variance that changes with the fitted values.</summary>
    public TestResult? VarianceOnFitted { get; init; }

    /// <summary>The score test for variance that changes with the predictors.</summary>
    public TestResult? VarianceOnPredictors { get; init; }

    /// <summary>Koenker's form of that, which does not assume normal errors.</summary>
    public TestResult? VarianceStudentized { get; init; }

    /// <summary>The test for coefficients that drift down the file.</summary>
    public TestResult? Cusum { get; init; }

    /// <summary>The test for variance that drifts down the file.</summary>
    public TestResult? CusumOfSquares { get; init; }

    /// <summary>What was left out for the size of the data, in sentences.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];
}

/// <summary>One test.</summary>
public sealed record TestResult
{
    /// <summary>Its statistic.</summary>
    public double Statistic { get; init; }

    /// <summary>Its p-value.</summary>
    public double PValue { get; init; }

    /// <summary>Its degrees of freedom, where it has them.</summary>
    public int? Degrees { get; init; }

    /// <summary>The row at which a cumulative sum strays furthest.</summary>
    public int? Row { get; init; }
}

/// <summary>Bounds on the chance of so large a studentized residual among all rows.</summary>
public sealed record OutlierTestResult
{
    /// <summary>The row's number.</summary>
    public required int Row { get; init; }

    /// <summary>Its externally studentized residual.</summary>
    public double Statistic { get; init; }

    /// <summary>Bonferroni's bound.</summary>
    public double UpperBound { get; init; }

    /// <summary>Cook and Prescott's bound.</summary>
    public double LowerBound { get; init; }
}
