namespace Influence.Data.Tables;

/// <summary>A column's text, with each distinct value held once.</summary>
/// <param name="Values">The distinct values, in order of first appearance.</param>
/// <param name="Codes">For each row, an index into the values, or <see cref="Missing"/>.</param>
internal sealed record TextCells(IReadOnlyList<string> Values, int[] Codes)
{
    public const int Missing = -1;
}
