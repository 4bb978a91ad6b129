using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Influence.Silo.Stores;

/// <summary>
/// Files and folders that only their user can read, and whose names outlast a power cut. On Windows they inherit their
/// folder's rights, and the file system journals their names.
/// </summary>
internal static class PrivateFiles
{
    public const UnixFileMode FolderMode = OwnFile | UnixFileMode.UserExecute;

    private const UnixFileMode OwnFile = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const int ReadOnly = 0;

    /// <summary>Opens a file, and makes its folder if need be.</summary>
    public static FileStream Open(string file, FileMode mode, FileAccess access, FileShare share, bool isDurable)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = access,
            Share = share,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnFile;
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                CreateFolder(Path.GetDirectoryName(file) ?? file, isDurable);
                return new FileStream(file, options);
            }
            catch (IOException error) when (error is DirectoryNotFoundException or FileNotFoundException && attempt < 5)
            {
                // Another process has just removed the folder for being empty.
            }
        }
    }

    public static void CreateFolder(string folder, bool isDurable = true)
    {
        if (Directory.Exists(folder))
            return;
        if (OperatingSystem.IsWindows() || Path.GetDirectoryName(folder) is not { } parent)
        {
            Directory.CreateDirectory(folder);
            return;
        }

        CreateFolder(parent, isDurable);
        Directory.CreateDirectory(folder, FolderMode);
        if (isDurable)
            SyncName(folder);
    }

    /// <summary>Puts a new name on the disk, by flushing the folder that holds it.</summary>
    public static void SyncName(string path)
    {
        if (OperatingSystem.IsWindows())
            return;

        // .NET opens no folder. One that may not be read, or has just been deleted, cannot be flushed.
        int descriptor = OpenDescriptor(Encoding.UTF8.GetBytes($"{Path.GetDirectoryName(path)}\0"), ReadOnly);
        if (descriptor < 0)
            return;
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(folder);
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenDescriptor(byte[] path, int flags);
}
