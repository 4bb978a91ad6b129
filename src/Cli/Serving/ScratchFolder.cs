namespace Influence.Cli.Serving;

/// <summary>A private folder that goes when it is disposed, though a job may still be writing in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private const int Attempts = 10;

    public string Path { get; } = Directory.CreateTempSubdirectory("influence-").FullName;

    public void Dispose()
    {
        for (int attempt = 0; attempt < Attempts && Directory.Exists(Path); attempt++)
        {
            try
            {
                Directory.Delete(Path, recursive: true);
            }
            catch (IOException)
            {
                Thread.Sleep(100);
            }
        }
    }
}
