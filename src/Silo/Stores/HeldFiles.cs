namespace Influence.Silo.Stores;

/// <summary>Tells a living process's work from what a dead one left, by whether it has a file open.</summary>
internal static class HeldFiles
{
    private const int Attempts = 20;

    private static readonly TimeSpan YoungDraft = TimeSpan.FromSeconds(20);

    /// <summary>Holds a file until the result is disposed or the process dies; null where it cannot.</summary>
    public static IDisposable? Hold(string file, bool isDurable)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            try
            {
                return PrivateFiles.Open(
                    file,
                    FileMode.OpenOrCreate,
                    FileAccess.Read,
                    FileShare.Read | FileShare.Delete,
                    isDurable
                );
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Whoever asks about a claim holds its file for an instant.
                Thread.Sleep(5);
            }
        }

        return null;
    }

    /// <summary>A draft is empty and not held for an instant after it is made, so a young one is spared.</summary>
    public static bool IsAbandoned(FileInfo draft) =>
        draft.Exists
        && (draft.Length > 0 || draft.LastWriteTimeUtc < DateTime.UtcNow - YoungDraft)
        && IsHeld(draft.FullName) is false;

    /// <summary>Whether a living process has the file open, or null where there is no such file.</summary>
    public static bool? IsHeld(string file)
    {
        try
        {
            using var alone = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.None);
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.GetType() == typeof(IOException) ? true : null;
        }
    }
}
