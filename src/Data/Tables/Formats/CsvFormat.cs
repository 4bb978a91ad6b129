using System.Text;
using Influence.Numerics;
using nietras.SeparatedValues;

namespace Influence.Data.Tables.Formats;

/// <summary>Comma-separated text in UTF-8.</summary>
internal sealed class CsvFormat : ITableFormat
{
    // An encoding with a preamble makes StreamReader skip a byte-order mark.
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    // The header is read as a record, since blank lines may stand above it.
    private static readonly SepReaderOptions Options = new(new Sep(','))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    };

    /// <summary>Text has no control characters but tabs and line endings.</summary>
    public bool Recognizes(ReadOnlySpan<byte> start) => !start.ContainsAnyInRange((byte)0, (byte)8) && !start.ContainsAnyInRange((byte)14, (byte)31);

    public IRecordReader Open(Stream stream) =>
        new Records(new StreamReader(stream, StrictUtf8, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true));

    private sealed class Records(StreamReader text) : IRecordReader
    {
        private SepReader? _reader;
        private int _row = -1;

        public int CellCount => _reader!.Current.ColCount;

        private string Place => _row == 0 ? "The header" : $"Row {_row}";

        // Sep trims spaces only; tabs pad cells too.
        public ReadOnlySpan<char> this[int column] => _reader!.Current[column].Span.Trim();

        public bool MoveNext()
        {
            _row++;
            try
            {
                _reader ??= Options.From(text);
                while (_reader.MoveNext())
                {
                    var record = _reader.Current.Span;
                    if (record.IsWhiteSpace())
                        continue;
                    if (record.Contains('\0'))
                        throw new BadInputException($"{Place} holds binary data, not text. Save the file again as CSV.");
                    CheckQuotes(record);
                    return true;
                }

                return false;
            }
            catch (DecoderFallbackException)
            {
                throw new BadInputException("The file is not UTF-8 text. Save it as CSV in UTF-8.");
            }
            catch (NotSupportedException)
            {
                // Sep's way of saying that a record has outgrown its largest buffer.
                throw new BadInputException($"{Place} is too long to read. Look there for a quote that is never closed.");
            }
        }

        public void Dispose()
        {
            _reader?.Dispose();
            text.Dispose();
        }

        /// <summary>Sep lets any quote hide separators, so two inch marks would silently merge the rows between them.</summary>
        private void CheckQuotes(ReadOnlySpan<char> rest)
        {
            bool quotedCell = false;
            for (int open; (open = rest.IndexOf('"')) >= 0;)
            {
                var before = rest[..open].TrimEnd(' ');
                if (!(quotedCell && open == 0))
                    quotedCell = before.IsEmpty || before[^1] == ',';
                rest = rest[(open + 1)..];
                int close = rest.IndexOf('"');
                if (close < 0 || (!quotedCell && rest[..close].ContainsAny(',', '\r', '\n')))
                    throw new BadInputException($"{Place} has a quote that is not closed. Put the cell in quotes, and double any quote inside it.");
                rest = rest[(close + 1)..];
            }
        }
    }
}
