using Influence.Data.Expressions;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>Whether a record of the file is in the fit, or why not.</summary>
internal enum RowStatus : byte
{
    Used,
    Missing,
    ZeroWeight,
    Dropped,

    /// <summary>It fails the condition of <c>--where</c>.</summary>
    Filtered,

    /// <summary>Its level has no events, or nothing else, so that no finite estimate fits it.</summary>
    Separated,
}

/// <summary>A response in the used rows.</summary>
/// <param name="Name">Its column, or its arithmetic.</param>
/// <param name="Values">Its values.</param>
/// <param name="Levels">What 0 and 1 stand for, where it was text or logical.</param>
internal sealed record ResponseColumn(string Name, double[] Values, IReadOnlyList<string>? Levels = null);

/// <summary>A table and a formula turned into numbers, with what is needed to name each row again.</summary>
internal sealed record ModelData
{
    /// <summary>The used rows only.</summary>
    public required Design Design { get; init; }

    /// <summary>One, or one for each part of <c>cbind()</c>. The design holds the first.</summary>
    public IReadOnlyList<ResponseColumn> Responses { get; init; } = [];

    public required string ResponseName { get; init; }

    /// <summary>The sum of the <c>offset()</c> terms in the used rows; null if there are none.</summary>
    public double[]? Offset { get; init; }

    /// <summary>The groups of the used rows that are deleted whole, where the request names some.</summary>
    public Grouping? Groups { get; init; }

    /// <summary>The factors that are terms by themselves, in the used rows.</summary>
    public IReadOnlyList<(string Name, Factor Factor)> Factors { get; init; } = [];

    /// <summary>The request's extra columns in the used rows, by name.</summary>
    public IReadOnlyDictionary<string, double[]> Extras { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The formula with <c>.</c> and products written out, in a form that can be pasted back.</summary>
    public required string Formula { get; init; }

    /// <summary>For each row of the design, its number in the file, from 1.</summary>
    public required int[] RowNumbers { get; init; }

    /// <summary>One entry for each record of the file, used or not.</summary>
    public required RowStatus[] Statuses { get; init; }

    public required BadRows BadRows { get; init; }

    /// <summary>The left side of the formula.</summary>
    public required Expression Response { get; init; }

    /// <summary>One label for each record of the file, or null where the data has none.</summary>
    public required IReadOnlyList<string>? Labels { get; init; }

    /// <summary>What the user should know about how the file and the formula were read.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}
