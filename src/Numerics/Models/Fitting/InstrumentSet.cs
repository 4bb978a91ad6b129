namespace Influence.Numerics.Fitting;

/// <summary>The instruments of a design whose last columns are endogenous.</summary>
/// <param name="EndogenousCount">How many of the design's columns, from the end, are endogenous.</param>
/// <param name="Columns">The instruments that are not columns of the design.</param>
/// <param name="Names">Their names.</param>
internal sealed record InstrumentSet(int EndogenousCount, double[][] Columns, IReadOnlyList<string> Names);
