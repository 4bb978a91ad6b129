using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Formats.Packing;

/// <summary>Tells an archive's table from the read-me and scripts beside it.</summary>
internal static class ArchivedFiles
{
    private static readonly string[] Papers = [".md", ".pdf", ".doc", ".docx", ".html", ".do", ".r", ".py", ".json"];
    private static readonly string[] PaperNames = ["readme", "license", "licence", "codebook"];

    /// <summary>The place of the one table.</summary>
    /// <param name="kind">The archive's format.</param>
    /// <param name="paths">Each entry's path, which is empty or ends in a slash if it is no file.</param>
    public static int FindTable(string kind, IEnumerable<string> paths)
    {
        // macOS adds a hidden twin of every file.
        var files = paths.Index().Where(file => NameOf(file.Item) is not ("" or ['.', ..])).ToList();
        var tables = files.Count == 1 ? files : files.FindAll(file => !IsPaper(NameOf(file.Item)));
        if (tables is [var table])
            return table.Index;
        string some = string.Join(", ", tables.Take(4).Select(file => Spelling.Quote(file.Item)));
        throw new BadInputException(
            tables.Count == 0
                ? $"The {kind} archive holds no table. Unpack it, and give the file with the data."
                : $"The {kind} archive holds {tables.Count} files, such as {some}. Unpack it, and give one of them."
        );
    }

    private static string NameOf(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

    private static bool IsPaper(string name) =>
        Papers.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        || PaperNames.Contains(Path.GetFileNameWithoutExtension(name), StringComparer.OrdinalIgnoreCase);
}
