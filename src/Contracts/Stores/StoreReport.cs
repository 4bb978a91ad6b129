namespace Influence.Contracts.Stores;

/// <summary>What a check of the store found.</summary>
[GenerateSerializer]
[Immutable]
[Alias("influence.store-report")]
public sealed record StoreReport
{
    /// <summary>The datasets whose hashes were verified.</summary>
    [Id(0)]
    public required int Datasets { get; init; }

    /// <summary>The jobs whose documents, data and reports were checked.</summary>
    [Id(1)]
    public required int Jobs { get; init; }

    /// <summary>What was wrong.</summary>
    [Id(2)]
    public required IReadOnlyList<StoreProblem> Problems { get; init; }

    /// <summary>Whether nothing is wrong any more.</summary>
    public bool IsClean => Problems.All(problem => problem.Repaired);
}

/// <summary>One thing that is wrong in a store.</summary>
[GenerateSerializer]
[Immutable]
[Alias("influence.store-problem")]
public sealed record StoreProblem
{
    /// <summary>Where in the store it is.</summary>
    [Id(0)]
    public required string Path { get; init; }

    /// <summary>What is wrong, and what to do where a repair cannot mend it.</summary>
    [Id(1)]
    public required string Description { get; init; }

    /// <summary>Whether a repair mends it.</summary>
    [Id(2)]
    public bool Repairable { get; init; }

    /// <summary>Whether this check did.</summary>
    [Id(3)]
    public bool Repaired { get; init; }
}
