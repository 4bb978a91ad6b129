namespace Influence.Numerics.Fitting;

/// <summary>
/// A run of design columns that enters or leaves a model as one: a predictor, a factor or an interaction.
/// </summary>
/// <param name="Name">The term as a formula writes it.</param>
/// <param name="FirstColumn">Its first column in the design, from 0.</param>
/// <param name="ColumnCount">How many columns it has.</param>
public sealed record Term(string Name, int FirstColumn, int ColumnCount)
{
    /// <summary>
    /// Indexes of every term under this one, which a model must hold before it may hold this. All come earlier.
    /// </summary>
    public IReadOnlyList<int> Requires { get; init; } = [];
}
