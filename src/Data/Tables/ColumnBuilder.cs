namespace Influence.Data.Tables;

/// <summary>Gathers a column's numbers in one pass over the file and, if it turns out to need them, its strings in a second.</summary>
internal sealed class ColumnBuilder(string name)
{
    private const int LargestBlock = 1 << 15;

    // Blocks, unlike a doubling list, are copied once and waste little.
    private readonly List<double[]> _fullBlocks = [];
    private readonly Dictionary<string, int> _codeOf = [];
    private readonly List<string> _values = [];
    private readonly List<int> _codes = [];
    private double[] _block = new double[16];
    private int _filled;
    private int _rows;
    private int _finiteCount;
    private int _wordCount;

    public bool NeedsText { get; private set; }

    public void AddNumber(ReadOnlySpan<char> cell)
    {
        if (Cell.TryParse(cell, out double value))
        {
            _finiteCount += double.IsFinite(value) ? 1 : 0;
            NeedsText |= Cell.IsCode(cell);
        }
        else
        {
            value = double.NaN;
            if (!Cell.IsMissing(cell))
            {
                _wordCount++;
                NeedsText = true;
            }
        }

        if (_filled == _block.Length)
        {
            _fullBlocks.Add(_block);
            _block = new double[Math.Min(2 * _filled, LargestBlock)];
            _filled = 0;
        }

        _block[_filled++] = value;
        _rows++;
    }

    public void AddText(ReadOnlySpan<char> cell)
    {
        if (Cell.IsMissing(cell))
        {
            _codes.Add(TextCells.Missing);
            return;
        }

        var lookup = _codeOf.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(cell, out int code))
        {
            code = _values.Count;
            _values.Add(cell.ToString());
            _codeOf.Add(_values[code], code);
        }

        _codes.Add(code);
    }

    /// <summary>Hands over the column and lets go of the blocks, so that the next column can reuse their memory.</summary>
    public Column Build()
    {
        var column = new Column(name, IsNumeric() ? JoinBlocks() : null, NeedsText ? new TextCells(_values, [.. _codes]) : null);
        _fullBlocks.Clear();
        return column;
    }

    /// <summary>Numbers with a few typos, or with one word such as "none" many times over, must not pass for a factor.</summary>
    private bool IsNumeric()
    {
        if (_finiteCount >= _wordCount)
            return true;
        int distinctNumbers = _values.Count(value => Cell.TryParse(value, out _));
        return distinctNumbers > 2 * (_values.Count - distinctNumbers);
    }

    private double[] JoinBlocks()
    {
        double[] numbers = GC.AllocateUninitializedArray<double>(_rows);
        int start = 0;
        foreach (double[] block in _fullBlocks)
        {
            block.CopyTo(numbers, start);
            start += block.Length;
        }

        Array.Copy(_block, 0, numbers, start, _filled);
        return numbers;
    }
}
