namespace Influence.Data.Rounding;

/// <summary>Which rounding of a table's cells is allowed for. Each allows for that of the ones before it.</summary>
internal enum Precision
{
    /// <summary>To 32 bits, in the columns that the file declares so or whose digits prove it.</summary>
    Single,

    /// <summary>To 32 bits, in every column whose digits do not rule it out.</summary>
    PossiblySingle,

    /// <summary>To the last digit that the file holds.</summary>
    Printed,
}
