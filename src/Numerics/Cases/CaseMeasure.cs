namespace Influence.Numerics.Cases;

internal delegate double CaseFormula(in Case row);

/// <summary>A measure with one value for each row.</summary>
/// <param name="Name">Its column in cases.csv.</param>
/// <param name="Meaning">What it says, with its source.</param>
/// <param name="Value">Its formula.</param>
internal sealed record CaseMeasure(string Name, string Meaning, CaseFormula Value);
