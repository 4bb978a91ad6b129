using Influence.Grains.Storage;

namespace Influence.Silo.Stores;

/// <summary>The faults that only a store in a folder can have.</summary>
internal static class FolderInspection
{
    private static readonly string[] Folders =
    [
        StorePaths.Datasets,
        StorePaths.Leases,
        StorePaths.Names,
        StorePaths.Jobs,
        StorePaths.Queue,
        StorePaths.Schedules,
    ];

    /// <summary>
    /// Closes the folders that release 1.0 left open to other users. The root stays as it is, since the user may keep
    /// other things in it.
    /// </summary>
    public static void MakePrivate(FolderStore store)
    {
        try
        {
            foreach (var folder in Folders.Select(name => new DirectoryInfo(store.Locate(name))).Where(IsOpen))
                Close(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The store is another user's, or read only. A check of it says that it is open.
        }
    }

    public static IEnumerable<Fault> Of(FolderStore store, DateTimeOffset settled)
    {
        foreach (string name in Folders.Where(name => Directory.Exists(store.Locate(name))))
        {
            var folder = new DirectoryInfo(store.Locate(name));
            if (IsOpen(folder))
                yield return new(name, "Other users of this machine can read it.", () => Task.Run(() => Close(folder)));
            foreach (var draft in Drafts(folder))
            {
                string path = Path.GetRelativePath(store.Root, draft.FullName);
                if (draft.Exists && draft.LastWriteTimeUtc < settled)
                    yield return new(path, "It is left from a write that was cut short.", () => Task.Run(draft.Delete));
            }
        }
    }

    /// <summary>The files of writes that are under way or were cut short.</summary>
    public static FileInfo[] Drafts(DirectoryInfo folder) =>
        folder.Exists
            ? folder.GetFiles(".*.draft", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 })
            : [];

    private static UnixFileMode AllOthers =>
        UnixFileMode.GroupRead | UnixFileMode.GroupExecute | UnixFileMode.OtherRead | UnixFileMode.OtherExecute;

    private static bool IsOpen(DirectoryInfo folder) =>
        !OperatingSystem.IsWindows() && folder.Exists && (folder.UnixFileMode & AllOthers) != 0;

    private static void Close(DirectoryInfo folder)
    {
        if (!OperatingSystem.IsWindows())
            folder.UnixFileMode = PrivateFiles.FolderMode;
    }
}
