using Influence.Data.Cells;
using Influence.Data.Formats;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Text;

namespace Influence.Data.Tables;

/// <summary>Where a table starts, and what its columns are called.</summary>
/// <param name="Names">One for each cell of a row; empty where the header gives none.</param>
/// <param name="FirstLine">How many records, blank or not, come before the data.</param>
internal sealed record Header(string[] Names, int FirstLine)
{
    public static Header Find(RecordSource source, ReadOptions options)
    {
        var sample = Sample.Of(source.Open(), options);
        if (sample.Records.Count == 0)
            throw new BadInputException(
                $"The file is empty{(options.Skip > 0 ? " below the lines that --skip passes over" : "")}. "
                    + "It needs a line of column names, then the data."
            );
        options.Limits.CheckColumns(sample.Width);
        if (options.NoHeader)
            return new Header(
                [.. Enumerable.Repeat("", sample.Width)],
                (sample.Records.Find(record => !record.IsComment) ?? sample.Records[0]).Line
            );

        var search = new HeaderSearch(sample, source.MayOmitFirstName);
        var line = options.Skip is not null ? sample.Records[0] : search.Choose();
        options.Limits.CheckColumns(line.Cells.Length);
        if (Array.Exists(line.Cells, name => name.Length > options.Limits.CellLength))
            throw Limits.Exceeded("A name in the header", options.Limits.CellLength, "characters", "--max-cell-length");
        return new Header(Array.ConvertAll(search.NamesIn(line), Accents.Compose), line.Line + 1);
    }

    /// <summary>Gives each column a name of its own, or null if it is both unnamed and empty.</summary>
    /// <returns>The names, and which column holds the row names, if any does.</returns>
    public (string?[] Names, int RowNames) Settle(Func<int, bool> isEmpty, ReadOptions options)
    {
        var names = new string?[Names.Length];
        HashSet<string> written = [.. Names];
        Dictionary<string, int> taken = [],
            repeats = [];
        int rowNames = -1;
        for (int j = 0; j < names.Length; j++)
        {
            string name = Names[j];
            if (name.Length == 0 && isEmpty(j))
                continue;
            bool namesRows = name is "Unnamed: 0" or "__index_level_0__" || (name.Length == 0 && taken.Count == 0);
            if (!options.NoHeader && rowNames < 0 && namesRows)
                (rowNames, name) = (j, name.Length == 0 ? "(row names)" : name);
            else if (name.Length == 0)
                name =
                    options.RepairNames || options.NoHeader
                        ? $"V{j + 1}"
                        : throw new BadInputException(
                            $"Column {j + 1} has no name on line {FirstLine}. "
                                + $"Give it one, or pass --repair-names to call it V{j + 1}, "
                                + "or --skip if the header is on another line."
                        );

            if (taken.TryGetValue(name, out int other) && !options.RepairNames)
                throw new BadInputException(
                    $"Columns {other + 1} and {j + 1} are both named {Spelling.Quote(name)}. "
                        + $"Rename one, or pass --repair-names to call the second {Spelling.Quote(name + ".1")}."
                );
            string unique = name;
            while (taken.ContainsKey(unique) || (unique != name && written.Contains(unique)))
                unique = $"{name}.{repeats[name] = repeats.GetValueOrDefault(name) + 1}";
            taken[names[j] = unique] = j;
        }

        return (names, rowNames);
    }

    /// <summary>
    /// Tells the header from the titles and comments above it, by which columns the later records fill and with what.
    /// </summary>
    private sealed class HeaderSearch
    {
        private readonly Sample _sample;
        private readonly bool _mayOmitFirstName;
        private readonly List<int> _filled = [];
        private readonly List<int> _numeric = [];

        public HeaderSearch(Sample sample, bool mayOmitFirstName)
        {
            (_sample, _mayOmitFirstName) = (sample, mayOmitFirstName);
            var body = sample.Records.FindAll(record => !record.IsComment);
            body.RemoveRange(0, body.Count / 2);
            for (int j = 0; j < sample.Width; j++)
            {
                var values = body.FindAll(record => !CellText.IsMissing(record.At(j)));
                if (values.Count > 0)
                    _filled.Add(j);
                if (2 * values.FindAll(record => CellNumber.IsNumber(record.At(j))).Count > values.Count)
                    _numeric.Add(j);
            }
        }

        public SampledRecord Choose()
        {
            var records = _sample.Records;
            int firstData = records.FindIndex(record => !record.IsComment && NamesMost(record) && IsData(record));
            var above = firstData < 0 ? records : records[..firstData];
            var whole = above.FindAll(record => !record.IsComment && NamesAll(record));

            // Of two lines of words, the second is the header if a gap or a change of width sets it apart. Otherwise
            // it may be units.
            bool IsSetApart(SampledRecord record) =>
                record != whole[0]
                && _numeric.TrueForAll(j => record.At(j).Length > 0)
                && !whole.Exists(other => other.Line == record.Line - 1 && other.Cells.Length >= record.Cells.Length);
            var chosen = (firstData < 0 ? null : whole.FindLast(IsSetApart))
                ?? whole.FirstOrDefault()
                ?? above.FindLast(NamesAll)
                ?? above.FindLast(NamesMost)
                ?? records[Math.Max(0, firstData)];
            if (Array.TrueForAll(chosen.Cells, cell => CellNumber.IsNumber(cell)))
                throw new BadInputException(
                    $"Line {chosen.Line + 1} holds numbers where the column names should be. "
                        + "Add a header, or pass --no-header to call the columns V1, V2 and so on, "
                        + $"or --skip {chosen.Line} if these are the names."
                );
            return chosen;
        }

        public string[] NamesIn(SampledRecord record)
        {
            string[] cells = record.Cells;

            // NumPy writes its header as a comment.
            if (cells[0] == "#" && cells.Length == _sample.Width + 1)
                return cells[1..];
            bool isComment = cells[0].StartsWith("# ", StringComparison.Ordinal);
            if (isComment && !cells[0].StartsWith("# of ", StringComparison.Ordinal))
                return [cells[0][2..].Trim(), .. cells[1..]];
            return
                _mayOmitFirstName
                && cells.Length == _sample.Width - 1
                && _filled.Contains(cells.Length)
                && HasRowNamesBelow(record)
                ? ["", .. cells]
                : cells;
        }

        private bool HasRowNamesBelow(SampledRecord header)
        {
            HashSet<string> seen = [];
            return _sample.Records.TrueForAll(record =>
                record.Line <= header.Line || (record.Cells.Length == _sample.Width && seen.Add(record.Cells[0]))
            );
        }

        private bool IsData(SampledRecord record)
        {
            var written = _numeric.ConvertAll(record.At).FindAll(cell => cell.Length > 0);
            return written.Count > 0
                && 2 * written.FindAll(cell => CellText.IsMissing(cell) || CellNumber.IsNumber(cell)).Count
                    >= written.Count;
        }

        private bool NamesAll(SampledRecord record)
        {
            var named = record with { Cells = NamesIn(record) };
            return (_sample.Width == 1 || Array.FindLastIndex(named.Cells, cell => cell.Length > 0) < _sample.Width)
                && _filled.TrueForAll(j => named.At(j).Length > 0 || (j == _filled[0] && _filled.Count > 1));
        }

        private bool NamesMost(SampledRecord record) =>
            2 * _filled.FindAll(j => record.At(j).Length > 0).Count > _filled.Count;
    }
}
