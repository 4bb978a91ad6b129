namespace Influence.Contracts.Results;

/// <summary>The record of one run of a job.</summary>
public sealed record RunInfo
{
    /// <summary>The job's id.</summary>
    public string JobId { get; init; } = "";

    /// <summary>The version of Influence that wrote the report.</summary>
    public string Version { get; init; } = "";

    /// <summary>When the job began to run.</summary>
    public DateTimeOffset Started { get; init; }

    /// <summary>When its searches ended.</summary>
    public DateTimeOffset Finished { get; init; }

    /// <summary>The work done by each search.</summary>
    public IReadOnlyList<SearchRun> Searches { get; init; } = [];
}

/// <summary>The work that one search took.</summary>
public sealed record SearchRun
{
    /// <summary>The search's name.</summary>
    public required string Name { get; init; }

    /// <summary>Elapsed seconds.</summary>
    public required double Seconds { get; init; }

    /// <summary>Slices that workers ran.</summary>
    public required long Slices { get; init; }

    /// <summary>Nodes, models or refits evaluated.</summary>
    public required long Work { get; init; }

    /// <summary>How many silos ran slices since the job last started.</summary>
    public int Silos { get; init; }
}
