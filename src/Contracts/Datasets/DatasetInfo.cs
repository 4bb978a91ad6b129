namespace Influence.Contracts.Datasets;

/// <summary>The newest version of a named dataset, which a job reads as <c>store:NAME</c>.</summary>
[GenerateSerializer]
[Immutable]
[Alias("influence.dataset-info")]
public sealed record DatasetInfo
{
    /// <summary>Its name.</summary>
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>Counts from 1, and rises each time the name is given to other content.</summary>
    [Id(1)]
    public required int Version { get; init; }

    /// <summary>The reference to this version's content.</summary>
    [Id(2)]
    public required string Content { get; init; }

    /// <summary>Its size.</summary>
    [Id(3)]
    public required long Bytes { get; init; }

    /// <summary>When this version was stored.</summary>
    [Id(4)]
    public required DateTimeOffset Updated { get; init; }
}
