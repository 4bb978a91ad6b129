namespace Influence.Data.Text;

/// <summary>Helps a user who has mistyped a name.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;
    private const int LongestCompared = 200;

    /// <summary>A sentence that offers the nearest of the names, or lists the first few where none is near.</summary>
    public static string Suggest(string typed, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
            return "There are none to choose from.";
        var (nearest, distance) = names
            .Select(name => (name, Distance(typed, name)))
            .MinBy(candidate => candidate.Item2);
        return distance <= Math.Max(1, typed.Length / 2)
            ? $"Did you mean {Quote(nearest)}?"
            : $"Choose from {string.Join(", ", names.Take(8).Select(Quote))}"
                + $"{(names.Count > 8 ? $" and {names.Count - 8} more" : "")}.";
    }

    /// <summary>Quotes the user's text so that it fits a message of one line.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;
        return $"\"{InOneLine(shown)}\"";
    }

    /// <summary>The text as it is typed after an option, in a shell.</summary>
    public static string Argument(string text) =>
        text.Length > 0 && text.All(c => char.IsLetterOrDigit(c) || c is '.' or '_') ? text
        : text.AsSpan().ContainsAny("$`\\\"!") ? $"'{InOneLine(text).Replace("'", @"'\''")}'"
        : $"\"{InOneLine(text)}\"";

    /// <summary>An option with its value, ready to be pasted. A value that starts with a dash needs the "=".</summary>
    public static string Option(string flag, string value) =>
        $"{flag}{(value.StartsWith('-') ? '=' : ' ')}{Argument(value)}";

    private static string InOneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>Edit distance without regard to case, in which swapping two neighbours is one edit.</summary>
    private static int Distance(string a, string b)
    {
        (a, b) = (
            a[..Math.Min(a.Length, LongestCompared)].ToUpperInvariant(),
            b[..Math.Min(b.Length, LongestCompared)].ToUpperInvariant()
        );
        int[] older = new int[b.Length + 1],
            previous = [.. Enumerable.Range(0, b.Length + 1)],
            current = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(
                    Math.Min(previous[j], current[j - 1]) + 1,
                    previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
            }

            (older, previous, current) = (previous, current, older);
        }

        return previous[b.Length];
    }
}
