using Influence.Numerics;

namespace Influence.Data;

/// <summary>How much input is accepted. Each is far above ordinary use, and has an option that raises it.</summary>
internal sealed record Limits
{
    public static readonly Limits Default = new();

    /// <summary>The size of the file after decompression.</summary>
    public long Bytes { get; init; } = 16_000_000_000;

    /// <summary>Whether a small file is held to less. It is unless the user has set <see cref="Bytes"/>.</summary>
    public bool HoldsExpansion { get; init; } = true;

    public int Rows { get; init; } = 100_000_000;

    /// <summary>Columns of the file, and also terms and columns of the model.</summary>
    public int Columns { get; init; } = 20_000;

    public int Levels { get; init; } = 5_000;

    public int CellLength { get; init; } = 100_000;

    public int FormulaLength { get; init; } = 500_000;

    /// <summary>The bytes that a table or a design may take.</summary>
    public static long UsableMemory { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    public static BadInputException Exceeded(string subject, long limit, string unit, string option) =>
        new(
            FormattableString.Invariant(
                $"{subject} has more than {limit:N0} {unit}. If that is as intended, raise {option}."
            )
        );

    /// <summary>Refuses a table that would leave no room for its fit.</summary>
    public static void CheckMemory(double bytes)
    {
        if (bytes > UsableMemory)
            throw new BadInputException(
                "The table would take more than half of this machine's memory. "
                    + "Remove the columns that the model does not use, or run on a larger machine."
            );
        MemoryDemand.Announce(bytes);
    }

    public void CheckBytes(double bytes)
    {
        if (bytes > Bytes)
            throw Exceeded("The file, uncompressed,", Bytes, "bytes", "--max-bytes");
    }

    public void CheckRows(long rows)
    {
        if (rows > Rows)
            throw Exceeded("The file", Rows, "rows", "--max-rows");
    }

    /// <summary>Refuses lines without end that are no rows. A file may be spaced out, or be a whole worksheet.</summary>
    public void CheckBlankLines(long blank, long rows)
    {
        const int BlankForRow = 3,
            RowsForBlank = 10;
        long most = Math.Max(Rows, Default.Rows) / RowsForBlank;
        if (blank > most + (BlankForRow * rows))
            throw new BadInputException(
                FormattableString.Invariant($"The file has more than {most:N0} blank or comment lines. ")
                    + "Remove them, or raise --max-rows to ten times their number."
            );
    }

    public void CheckColumns(int columns)
    {
        if (columns > Columns)
            throw Exceeded("The file", Columns, "columns", "--max-columns");
    }
}
