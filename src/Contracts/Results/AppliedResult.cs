namespace Influence.Contracts.Results;

/// <summary>A model's absorbed effects.</summary>
public sealed record AbsorbedResult
{
    /// <summary>Each effect.</summary>
    public required IReadOnlyList<GroupingResult> Effects { get; init; }

    /// <summary>The parameters that they spend together.</summary>
    public required int Rank { get; init; }

    /// <summary>The rows that the effects alone fit exactly. They stay in the fit, and move no slope.</summary>
    public required int Singletons { get; init; }

    /// <summary>The share of what the effects leave that the slopes explain.</summary>
    public double WithinRSquared { get; init; }
}

/// <summary>A column that sorts the rows into groups.</summary>
public sealed record GroupingResult
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>The number of groups among the rows used.</summary>
    public required int Count { get; init; }
}

/// <summary>How well the instruments predict one endogenous column.</summary>
public sealed record FirstStageResult
{
    /// <summary>The column.</summary>
    public required string Name { get; init; }

    /// <summary>Wald's F for the instruments, by the fit's kind of standard errors.</summary>
    public double F { get; init; }

    /// <summary>The p-value of that F.</summary>
    public double PValue { get; init; }

    /// <summary>
    /// The F for what the other endogenous columns do not account for. With no others, it is the same.
    /// </summary>
    public double ConditionalF { get; init; }
}

/// <summary>The fit without each group. Every group is in groups.csv.</summary>
public sealed record GroupsResult
{
    /// <summary>The column whose groups were deleted.</summary>
    public required GroupingResult By { get; init; }

    /// <summary>Whether every group was reached within the time limit.</summary>
    public required bool Complete { get; init; }

    /// <summary>The groups of largest Cook's distance, or else that move the estimates most, in order.</summary>
    public required IReadOnlyList<GroupResult> Top { get; init; }

    /// <summary>The first of the groups whose deletion costs rank.</summary>
    public required IReadOnlyList<string> RankDeficient { get; init; }
}

/// <summary>A group, and the fit without it.</summary>
public sealed record GroupResult
{
    /// <summary>The value that its rows share.</summary>
    public required string Group { get; init; }

    /// <summary>The number of its rows.</summary>
    public required int Rows { get; init; }

    /// <summary>The sum of their leverages.</summary>
    public double Leverage { get; init; }

    /// <summary>Cook's distance of the listed coefficients.</summary>
    public double Cook { get; init; }

    /// <summary>For a model with no Cook's distance, the measure by which its rows are ranked.</summary>
    public double? Distance { get; init; }

    /// <summary>The estimates without it.</summary>
    public required IReadOnlyList<EstimateResult> CoefficientsWithout { get; init; }
}
