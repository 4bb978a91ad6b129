namespace Influence.Contracts.Jobs;

/// <summary>What <c>diagnose</c> fits, where that is not plain least squares.</summary>
public sealed record ModelOptions
{
    /// <summary>A generalised linear model: <c>binomial</c>, <c>poisson</c>, <c>gamma</c> or <c>exponential</c>.</summary>
    public string? Family { get; set; }

    /// <summary>The family's link, by R's name, where that is not the default.</summary>
    public string? Link { get; set; }

    /// <summary>The column of the numbers of trials, of which a binomial response counts the successes.</summary>
    public string? Trials { get; set; }

    /// <summary>The parameters of a nonlinear formula with their starting values, such as <c>a=1,b=0.5</c>.</summary>
    public string? Start { get; set; }

    /// <summary>
    /// Another analysis: <c>huber</c>, <c>andrews</c>, <c>lts</c>, <c>lms</c>, <c>hull</c>, <c>correlation</c>, <c>pca</c>,
    /// <c>discriminant</c> or <c>em</c>.
    /// </summary>
    public string? Method { get; set; }

    /// <summary>The constant of <c>huber</c> or <c>andrews</c>; by default 1.345 and 1.339.</summary>
    public double? Tuning { get; set; }

    /// <summary>The standard deviations of the errors in predictors, such as <c>age=0.5,dose=2</c>.</summary>
    public string? MeasurementError { get; set; }

    /// <summary>Refit without each row, beside the one-step approximations.</summary>
    public bool Exact { get; set; }
}
