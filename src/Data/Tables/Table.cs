using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Tables;

/// <summary>A file's records, column by column. Designs share its arrays, so nothing may change them.</summary>
internal sealed class Table(IReadOnlyList<Column> columns, int rowCount)
{
    private readonly Dictionary<string, Column> _byName = columns.ToDictionary(column => column.Name);

    public IReadOnlyList<Column> Columns => columns;

    public int RowCount => rowCount;

    /// <summary>The column of this name.</summary>
    /// <param name="name">The name, exactly.</param>
    /// <param name="source">Where the user wrote it, to begin the error if there is no such column.</param>
    public Column Find(string name, string source) =>
        _byName.GetValueOrDefault(name) ?? throw new BadInputException(
            $"{source}: there is no column {Spelling.Quote(name)}. {Spelling.Suggest(name, [.. columns.Select(column => column.Name)])}");
}
