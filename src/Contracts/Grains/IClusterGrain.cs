namespace Influence.Contracts.Grains;

/// <summary>The cluster as the silo that is asked sees it, with key 0.</summary>
[Alias("influence.cluster")]
internal interface IClusterGrain : IGrainWithIntegerKey
{
    [Alias("silos")]
    Task<SiloInfo[]> Silos();
}

/// <summary>A silo at one moment. One that is frozen, or too old to say, has only its address.</summary>
[GenerateSerializer]
[Immutable]
[Alias("influence.silo-info")]
internal sealed record SiloInfo
{
    [Id(0)]
    public required string Address { get; init; }

    [Id(1)]
    public string? Version { get; init; }

    [Id(2)]
    public int? Threads { get; init; }

    /// <summary>How many cores its process kept busy just now.</summary>
    [Id(3)]
    public double? BusyCores { get; init; }

    /// <summary>The jobs whose data it holds.</summary>
    [Id(4)]
    public int? Jobs { get; init; }

    [Id(5)]
    public long? MemoryBytes { get; init; }
}
