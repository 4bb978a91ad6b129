using Influence.Client;
using Influence.Contracts;
using Influence.Reports.Csv;
using Influence.Silo.Stores;

namespace Influence.Cli.Running;

/// <summary>
/// Copies a job's report to the user's folder. Every file is fetched before any takes its name, so that a failure
/// leaves an earlier report whole. They are copies and not links, since an edit must not reach the store; where the
/// file system can, the runtime clones them.
/// </summary>
internal sealed class ReportCopy : IAsyncDisposable
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(50);

    private readonly Session session;
    private readonly Job job;
    private readonly string folder;
    private readonly PeriodicTimer watch = new(WatchPeriod);
    private readonly Task<Stamp?> copiedEarly;
    private readonly List<string> drafted = [CasesFile.Name];

    public ReportCopy(Session session, Job job, string folder)
    {
        (this.session, this.job, this.folder) = (session, job, folder);
        copiedEarly = CopyCasesEarlyAsync();
    }

    public async Task FinishAsync(IReadOnlyList<string> files, CancellationToken cancellation)
    {
        watch.Dispose();
        var early = await copiedEarly;
        drafted.AddRange(files);
        try
        {
            foreach (string file in files)
            {
                if (session.Locate(job, file) is not { } local || !File.Exists(local))
                {
                    await using var draft = File.Create(Draft(file));
                    await job.DownloadAsync(file, draft, cancellation);
                    continue;
                }

                if (early != Stamp.Of(local))
                    CopyOut(local, Draft(file));
                await session.VerifyCopyAsync(job, file, Draft(file));
            }

            foreach (string file in files)
                File.Move(Draft(file), Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = StoreFailures.IsDiskFull(error) ? "the disk is full." : error.Message;
            throw new InfluenceException(
                FailureKind.System,
                $"Cannot copy the report to \"{folder}\": {cause} To try again: "
                    + $"{session.JobsCommand("wait", job)} --out DIR"
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        watch.Dispose();
        await copiedEarly;
        foreach (string draft in drafted.Select(Draft).Where(File.Exists))
            File.Delete(draft);
    }

    /// <summary>
    /// The per-row file can be very large, and is whole in a local store while the page is still drawn.
    /// </summary>
    private async Task<Stamp?> CopyCasesEarlyAsync()
    {
        string? local = session.Locate(job, CasesFile.Name);
        try
        {
            while (local is not null && await watch.WaitForNextTickAsync())
            {
                if (!File.Exists(local))
                    continue;
                var stamp = Stamp.Of(local);
                CopyOut(local, Draft(CasesFile.Name));
                return stamp;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The copy at the end tries again, and reports the cause.
        }

        return null;
    }

    /// <summary>
    /// The store's files are private, and a copy would be too. It gets the rights of any new file instead.
    /// </summary>
    private static void CopyOut(string local, string draft)
    {
        File.WriteAllBytes(draft, []);
        var usual = new FileInfo(draft).UnixFileMode;
        File.Copy(local, draft, overwrite: true);
        if (!OperatingSystem.IsWindows() && File.GetUnixFileMode(draft) != usual)
            File.SetUnixFileMode(draft, usual);
    }

    private string Draft(string file) =>
        Path.Combine(folder, $".{Path.GetFileName(file)}.{Environment.ProcessId}.draft");

    /// <summary>Tells a file from the one that a resumed job writes in its place.</summary>
    private sealed record Stamp(string Path, DateTime Written, long Length)
    {
        public static Stamp Of(string path) => new(path, File.GetLastWriteTimeUtc(path), new FileInfo(path).Length);
    }
}
