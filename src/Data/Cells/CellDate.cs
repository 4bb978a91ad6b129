using System.Globalization;
using System.Text.RegularExpressions;

namespace Influence.Data.Cells;

/// <summary>Dates as text, and as days since 1970.</summary>
internal static partial class CellDate
{
    private const DateTimeStyles Universal =
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>The ISO form, with a time only if there is one.</summary>
    public static string Write(DateTime time) =>
        time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", Invariant);

    /// <summary>
    /// The days of a date with a year, or NaN. A time is a fraction of a day, in UTC if it has a zone.
    /// </summary>
    /// <param name="text">The date.</param>
    /// <param name="isDayFirst">Whether 01/02/2024 is in February.</param>
    public static double Days(string text, bool isDayFirst)
    {
        if (YearLast().Match(text) is { Success: true, Groups: var parts })
        {
            var (day, month) = isDayFirst ? (parts[1], parts[2]) : (parts[2], parts[1]);
            text = $"{FullYear(parts[3].Value)}-{month}-{day}{parts[4]}";
        }
        else if (NamedMonth().Match(text) is { Success: true, Groups: var named })
        {
            text = $"{named[1]} {named[2]} {FullYear(named[3].Value)}{named[4]}";
        }

        // Without a year, the runtime would take this one.
        return
            HasYear().IsMatch(text) && DateTime.TryParse(text.Replace(" UTC", "Z"), Invariant, Universal, out var time)
            ? DaysOf(time)
            : double.NaN;
    }

    /// <summary>The days of a date in one of R's formats, such as <c>%d/%m/%Y</c>, or NaN.</summary>
    public static double Days(string text, string format)
    {
        string pattern = Directive()
            .Replace(format, part => part.Value switch
                {
                    "%Y" => "yyyy",
                    "%y" => "yy",
                    "%m" => format.Contains("%m%") || format.Contains("%m%d") ? "MM" : "M",
                    "%d" => format.Contains("%d%") || format.Contains("%m%d") ? "dd" : "d",
                    "%b" => "MMM",
                    "%B" => "MMMM",
                    "%H" => "H",
                    "%M" => "mm",
                    "%S" => "ss",
                    " " => " ",
                    var other => $"\\{other[^1]}",
                });
        var culture = (CultureInfo)Invariant.Clone();
        culture.DateTimeFormat.Calendar = new GregorianCalendar { TwoDigitYearMax = 2068 };
        bool hasYear = format.Contains("%Y", StringComparison.OrdinalIgnoreCase);
        return hasYear && DateTime.TryParseExact(text, pattern, culture, Universal, out var time)
            ? DaysOf(time)
            : double.NaN;
    }

    /// <summary>
    /// Whether the day comes first in dates such as 01/02/2024: as one that can be read only one way shows, or else as
    /// points between the parts do. Null if nothing shows it.
    /// </summary>
    public static bool? IsDayFirst(IEnumerable<string> dates)
    {
        bool? answer = true;
        foreach (string date in dates)
        {
            if (YearLast().Match(date) is not { Success: true, Groups: var parts })
                continue;
            int first = int.Parse(parts[1].Value, Invariant),
                second = int.Parse(parts[2].Value, Invariant);
            if (first > 12 || second > 12)
                return first > 12;
            if (first != second && date[parts[1].Length] != '.')
                answer = null;
        }

        return answer;
    }

    /// <summary>R's formats for a date such as 01-02-24 10:30, with the day first and with the month first.</summary>
    public static (string DayFirst, string MonthFirst) FormatsOf(string date)
    {
        var parts = YearLast().Match(date).Groups;
        string time = parts[4].Value.Count(sign => sign == ':') switch
        {
            0 => "",
            1 => $"{parts[4].Value[0]}%H:%M",
            _ => $"{parts[4].Value[0]}%H:%M:%S",
        };
        string rest = $"{date[parts[3].Index - 1]}{(parts[3].Length == 4 ? "%Y" : "%y")}{time}";
        return ($"%d{date[parts[1].Length]}%m{rest}", $"%m{date[parts[1].Length]}%d{rest}");
    }

    private static double DaysOf(DateTime time) => (time - DateTime.UnixEpoch).TotalDays;

    /// <summary>Two digits stand for 1969 to 2068, as in R.</summary>
    private static string FullYear(string year) =>
        year.Length == 4 ? year : (string.CompareOrdinal(year, "69") < 0 ? "20" : "19") + year;

    [GeneratedRegex(@"^([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{2})($|[ T].*)")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^([0-9]{1,2})[- /]?([A-Za-z]{3,9})[- /]?([0-9]{4}|[0-9]{2})($| .*)")]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"(?<![0-9.])[0-9]{4}(?![0-9])")]
    private static partial Regex HasYear();

    [GeneratedRegex("%?.", RegexOptions.Singleline)]
    private static partial Regex Directive();
}
