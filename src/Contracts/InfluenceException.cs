namespace Influence.Contracts;

/// <summary>Whose fault a failure is.</summary>
public enum FailureKind
{
    /// <summary>The system's: storage, the network or a defect.</summary>
    System,

    /// <summary>The request's: its data, formula, options or names. Sending it again will not help.</summary>
    BadInput,

    /// <summary>The cluster or its store cannot be reached for now. Accepted jobs go on when it is back.</summary>
    Unavailable,

    /// <summary>The queue is full. Submit again when some jobs have ended.</summary>
    Busy,
}

/// <summary>A request was refused or a job failed. The message is one line that names the cause.</summary>
/// <param name="kind">Whose fault it is.</param>
/// <param name="message">What is wrong and what to do.</param>
[GenerateSerializer]
[Alias("influence.exception")]
public sealed class InfluenceException(FailureKind kind, string message) : Exception(message)
{
    /// <summary>Whose fault it is.</summary>
    [Id(0)]
    public FailureKind Kind { get; } = kind;
}
