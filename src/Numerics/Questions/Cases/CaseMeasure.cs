using Influence.Numerics.Fitting;

namespace Influence.Numerics.Cases;

internal delegate double CaseFormula(in Case row);

/// <summary>
/// A formula for coefficient j, given its sensitivity to the response of the row, which is the row's entry in
/// column j of X(X′X)⁻¹.
/// </summary>
internal delegate double CoefficientFormula(in Case row, int j, double sensitivity);

/// <summary>A single-row measure.</summary>
/// <param name="Name">Its column in cases.csv.</param>
/// <param name="Meaning">What it says, with its source.</param>
internal abstract record Measure(string Name, string Meaning)
{
    /// <summary>Its usual cutoff, from the table.</summary>
    public Func<Cutoffs, Cutoff> Rule { get; init; } = _ => Cutoff.None;

    /// <summary>The stricter cutoff that does not depend on n, where it has one.</summary>
    public Cutoff Absolute { get; init; } = Cutoff.None;

    /// <summary>Whether it needs a column for every parameter, and so has no value with absorbed effects.</summary>
    public bool NeedsDummies { get; init; }

    /// <summary>Whether it takes a refit for every row, unless the errors are classical.</summary>
    public bool NeedsErrors { get; init; }

    /// <summary>Why a fit does not have it, if it does not.</summary>
    public string? Obstacle(LinearFit fit)
    {
        const double MaxOperations = 2e10;
        if (NeedsDummies && fit.Factors.Absorbed is not null)
            return "is not supported with absorbed effects";
        return NeedsErrors && !fit.Inference.IsClassical && fit.RefitCost * fit.RowCount > MaxOperations
            ? "takes a refit for every row with these standard errors, and the rows are too many"
            : null;
    }

    public Cutoff CutoffIn(CaseTable table) => Rule(table.Cutoffs);
}

/// <summary>A measure with one value for each row.</summary>
internal sealed record CaseMeasure(string Name, string Meaning, CaseFormula Value) : Measure(Name, Meaning);

/// <summary>A measure with a value for each row and coefficient, in columns named <c>measure:coefficient</c>.</summary>
internal sealed record CoefficientMeasure(string Name, string Meaning, CoefficientFormula Value)
    : Measure(Name, Meaning);
