using System.Globalization;
using Influence.Contracts;
using Influence.Contracts.Jobs;

namespace Influence.Grains.Storage;

/// <summary>
/// The layout of a store. Every name that comes from a client passes through here, so none can leave it.
/// </summary>
internal static class StorePaths
{
    public const string Datasets = "datasets";
    public const string Leases = "leases";
    public const string Names = "names";
    public const string Jobs = "jobs";
    public const string Queue = "queue";
    public const string Schedules = "schedules";

    private const int LongestName = 100;
    private const string CopyPrefix = "copy-";

    public static string Dataset(string hash) => $"{Datasets}/{Checked(hash, "dataset id")}";

    /// <summary>Until when the content is kept, and which copy of it is in use.</summary>
    public static string Lease(string hash) => $"{Leases}/{Checked(hash, "dataset id")}.json";

    /// <summary>The folder of one copy. The first is where release 1.0 kept its only one.</summary>
    public static string Copy(string hash, int copy) =>
        copy == 0 ? Dataset(hash) : FormattableString.Invariant($"{Dataset(hash)}/{CopyPrefix}{copy}");

    /// <summary>Which copy a folder of a dataset holds; 0 for any other folder.</summary>
    public static int CopyNumber(string folderName) =>
        folderName.StartsWith(CopyPrefix, StringComparison.Ordinal)
        && int.TryParse(folderName[CopyPrefix.Length..], CultureInfo.InvariantCulture, out int copy)
            ? copy
            : 0;

    public static string Manifest(string copyFolder) => $"{copyFolder}/manifest.json";

    public static bool IsManifest(string path) => path.Split('/') is [.., "manifest.json"];

    public static string Chunk(string copyFolder, int index, string chunkHash) =>
        FormattableString.Invariant($"{copyFolder}/{index}-{Checked(chunkHash, "chunk hash")}");

    public static string Holders(string hash) => $"{Dataset(hash)}/holders";

    public static string JobHolder(string hash, string id) => $"{Holders(hash)}/job-{Checked(id, "job id")}.json";

    public static bool IsHolder(string path) => path.Split('/') is [.., "holders", _];

    /// <summary>The job whose mark this is, or null for any other path.</summary>
    public static string? JobOfHolder(string path) => OwnerOfHolder(path, "job-");

    /// <summary>The name whose mark this is, or null for any other path.</summary>
    public static string? NameOfHolder(string path) => OwnerOfHolder(path, "name-");

    public static string NameHolder(string hash, string name) =>
        $"{Holders(hash)}/name-{Checked(name, "dataset name")}.json";

    public static string Name(string name) => $"{Names}/{Checked(name, "dataset name")}.json";

    public static string Schedule(string name) => $"{Schedules}/{Checked(name, "schedule name")}.json";

    /// <summary>Marks a job that silos must see to its end.</summary>
    public static string Queued(string id) => $"{Queue}/{Checked(id, "job id")}.json";

    public static string Job(string id) => $"{Jobs}/{Checked(id, "job id")}";

    public static string Spec(string id) => $"{Job(id)}/job.json";

    public static string Checkpoint(string id) => $"{Job(id)}/checkpoint.json";

    public static string Report(string id) => $"{Job(id)}/report";

    /// <summary>
    /// It is inside the report, so that any release deletes it with that, and hidden from those who browse it.
    /// </summary>
    public static string ReportChecksums(string id) => $"{Report(id)}/.checksums.json";

    /// <summary>Where a repair keeps what was left of a report.</summary>
    public static string EarlierReport(string id, DateTimeOffset repaired) =>
        $"{Job(id)}/report-until-{JobIds.Stamp(repaired)}";

    public static string Scratch(string id) => $"{Job(id)}/scratch";

    public static string File(string folder, string name) => $"{folder}/{Checked(name, "file name")}";

    /// <summary>The names of the documents in one of the flat folders: names, queue or schedules.</summary>
    public static async Task<string[]> NamesInAsync(
        this IBlobStore store,
        string folder,
        CancellationToken cancellation = default
    ) => [.. (await store.ListAsync(folder, cancellation)).Select(path => Path.GetFileNameWithoutExtension(path))];

    /// <summary>
    /// The ids of the jobs or the hashes of the datasets, without any folder that is not the store's.
    /// </summary>
    public static async Task<string[]> IdsInAsync(this IBlobStore store, string folder) =>
        [.. (await store.FoldersAsync(folder, CancellationToken.None)).Where(IsValid)];

    private static string? OwnerOfHolder(string path, string prefix) =>
        path.Split('/') is [.., "holders", var mark] && mark.StartsWith(prefix, StringComparison.Ordinal)
            ? Path.GetFileNameWithoutExtension(mark)[prefix.Length..]
            : null;

    private static bool IsValid(string name) =>
        name.Length is > 0 and <= LongestName
        && char.IsAsciiLetterOrDigit(name[0])
        && name[^1] != '.'
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    private static string Checked(string name, string what) =>
        IsValid(name)
            ? name
            : throw new InfluenceException(
                FailureKind.BadInput,
                $"\"{name}\" is not a valid {what}. "
                    + $"Use up to {LongestName} letters, digits, '-', '_' and '.', starting with a letter or digit."
            );
}
