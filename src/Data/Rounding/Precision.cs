namespace Influence.Data.Rounding;

/// <summary>Which rounding of a table's cells is allowed for. The second includes the first.</summary>
internal enum Precision
{
    /// <summary>To 32 bits, in the columns that the file declares so or whose digits prove it.</summary>
    Single,

    /// <summary>To the last digit that the file holds, and to 32 bits wherever the digits allow it.</summary>
    Printed,
}
