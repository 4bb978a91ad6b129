using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>What to do with a factor's levels that differ only in case.</summary>
internal enum LevelCase
{
    Refuse,
    Merge,
    Keep,
}

/// <summary>Which model to build from a table.</summary>
internal sealed record ModelRequest(string Formula)
{
    /// <summary>A column or an expression.</summary>
    public string? Weights { get; init; }

    /// <summary>The condition that rows must meet.</summary>
    public string? Where { get; init; }

    public string? Label { get; init; }

    public ErrorKind Errors { get; init; }

    /// <summary>The column whose groups are the clusters, or two with a comma between them.</summary>
    public string? ClusterBy { get; init; }

    /// <summary>The column whose groups are deleted whole.</summary>
    public string? DeleteBy { get; init; }

    /// <summary>Columns to treat as factors whatever they hold.</summary>
    public IReadOnlyList<string> Factors { get; init; } = [];

    /// <summary>Rows to leave out, numbered from 1.</summary>
    public IReadOnlyList<int> Drop { get; init; } = [];

    /// <summary>Further rows to leave out, with the status <see cref="RowStatus.Separated"/>.</summary>
    public IReadOnlyList<int> Separated { get; init; } = [];

    public LevelCase LevelCase { get; init; }

    /// <summary>Fit a row even if it looks like the total of the others.</summary>
    public bool KeepTotals { get; init; }

    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>Accept a response of two levels, coded 0 for the first and 1 for the second.</summary>
    public bool AllowsBinaryResponse { get; init; }

    /// <summary>Accept <c>cbind(y1, y2)</c> on the left.</summary>
    public bool AllowsSeveralResponses { get; init; }

    /// <summary>Accept <c>offset()</c> among the terms, and leave it to the caller.</summary>
    public bool AllowsOffsets { get; init; }

    /// <summary>Otherwise, accept it and take it from the design's response, as least squares does.</summary>
    public bool SubtractsOffsets { get; init; }

    /// <summary>Whether models with fewer terms are fitted too, in which an aliased column has a coefficient.</summary>
    public bool SearchesTerms { get; init; }

    /// <summary>Whether a response of zeros and ones could be given <c>--family binomial</c> instead.</summary>
    public bool SuggestsBinomial { get; init; }

    /// <summary>
    /// Keep rows that lack a predictor or the response, with NaN in the design. No ordinary fit can take that design.
    /// </summary>
    public bool KeepsIncompleteRows { get; init; }

    /// <summary>
    /// Numeric columns to carry along with the used rows. <c>.</c> leaves them out, and a row that lacks
    /// one is not used.
    /// </summary>
    public IReadOnlyList<ExtraColumn> Extras { get; init; } = [];
}

/// <summary>A column that is needed beside the model, such as the numbers of trials.</summary>
/// <param name="Name">The column.</param>
/// <param name="Option">The option that named it, for messages.</param>
internal sealed record ExtraColumn(string Name, string Option);
