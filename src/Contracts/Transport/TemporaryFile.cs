namespace Influence.Contracts.Transport;

internal static class TemporaryFile
{
    /// <summary>An empty file that goes when it is closed, even by the death of the process.</summary>
    public static FileStream Create()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }
}
