namespace Influence.Data.Formats.R;

/// <summary>One of R's objects, as data. Functions and environments have no values here.</summary>
internal sealed record RObject
{
    public static readonly RObject Nothing = new(RType.Null, Array.Empty<double>());

    private readonly Array? _stored;
    private readonly Lazy<Array>? _expanded;

    public RObject(RType type, Array values) => (Type, Length, _stored) = (type, values.Length, values);

    /// <summary>A vector whose values are made only if they are asked for.</summary>
    public RObject(RType type, long? length, Func<Array> expand) =>
        (Type, Length, _expanded) = (type, length, new(expand));

    public RType Type { get; }

    /// <summary>Null for a vector in a form that cannot be read.</summary>
    public long? Length { get; }

    /// <summary>Whether its values have still to be made from a compact form, at a cost.</summary>
    public bool IsCompact => _stored is null;

    public bool HasNumbers => Type is RType.Logicals or RType.Integers or RType.Reals;

    /// <summary>The package that stored it, where only its type and length show that these are its values.</summary>
    public string? UnknownPackage { get; init; }

    /// <summary>The attributes, as a list with tags.</summary>
    public RObject? Attributes { get; init; }

    /// <summary>The name of each item of a pairlist.</summary>
    public string?[] Tags { get; init; } = [];

    /// <summary>What ends a pairlist, which is usually nothing.</summary>
    public RObject? Tail { get; init; }

    /// <summary>Real, whole or logical values, with NaN for NA.</summary>
    public double[] Numbers => HasNumbers ? (double[])Values : [];

    public string?[] Texts => Type == RType.Strings ? (string?[])Values : [];

    public RObject[] Items => Type is RType.List or RType.Pairlist ? (RObject[])Values : [];

    private Array Values => _stored ?? _expanded!.Value;

    public RObject this[string attribute] =>
        Attributes is { } list && Array.IndexOf(list.Tags, attribute) is >= 0 and int place
            ? list.Items[place]
            : Nothing;

    public bool Is(string className) => this["class"].Texts.Contains(className);
}
