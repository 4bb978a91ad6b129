using Influence.Contracts;

namespace Influence.Grains.Storage;

/// <summary>The layout of a store. Every name that comes from a client passes through here, so none can leave it.</summary>
internal static class StorePaths
{
    private const int LongestName = 100;

    public static string Dataset(string hash) => $"datasets/{Checked(hash, "dataset id")}";

    public static string Manifest(string hash) => $"{Dataset(hash)}/manifest.json";

    public static string Chunk(string hash, int index, string chunkHash) => FormattableString.Invariant($"{Dataset(hash)}/{index}-{Checked(chunkHash, "chunk hash")}");

    public static string Job(string id) => $"jobs/{Checked(id, "job id")}";

    public static string Spec(string id) => $"{Job(id)}/job.json";

    public static string Checkpoint(string id) => $"{Job(id)}/checkpoint.json";

    public static string Report(string id) => $"{Job(id)}/report";

    public static string Scratch(string id) => $"{Job(id)}/scratch";

    public static string File(string folder, string name) => $"{folder}/{Checked(name, "file name")}";

    private static string Checked(string name, string what) =>
        name.Length is > 0 and <= LongestName && char.IsAsciiLetterOrDigit(name[0]) && name[^1] != '.' && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
            ? name
            : throw new InfluenceException(FailureKind.BadInput, $"\"{name}\" is not a valid {what}. Use up to {LongestName} letters, digits, '-', '_' and '.', starting with a letter or digit.");
}
