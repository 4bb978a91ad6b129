using System.Text.Json;
using Influence.Contracts;
using Influence.Contracts.Results;
using Influence.Contracts.Serialization;
using Influence.Grains.Storage;

namespace Influence.Grains.Jobs;

/// <summary>
/// Verifies the files of a finished job's report: by their checksums, or where there are none by their
/// <see cref="ReportShape"/>.
/// </summary>
internal sealed class StoredReport(IBlobStore store, string jobId, ChecksumList? checksums)
{
    private const string Changed = "It is cut short or changed.";

    public static async Task<StoredReport> OpenAsync(IBlobStore store, string jobId)
    {
        var (list, _) = await store.FindUnlessDamagedAsync(
            StorePaths.ReportChecksums(jobId),
            StoredJson.Default.ChecksumList
        );
        return new(store, jobId, list);
    }

    public string PathOf(string file) => StorePaths.File(StorePaths.Report(jobId), file);

    /// <summary>A sentence on what is wrong with a stored file, or null.</summary>
    public async Task<string?> FindDamageAsync(string file)
    {
        if (!(await store.ListAsync(StorePaths.Report(jobId), CancellationToken.None)).Contains(PathOf(file)))
            return "It is missing.";
        await using var content = await store.OpenReadAsync(PathOf(file), CancellationToken.None);
        return await IsWholeAsync(file, content) ? null : Changed;
    }

    /// <summary>Refuses a copy of a file that is not what the job wrote.</summary>
    public async Task RequireWholeAsync(string file, Stream content)
    {
        if (!await IsWholeAsync(file, content))
            throw Damage.Of(PathOf(file), Changed);
    }

    /// <summary>
    /// Reads and verifies a piece of a file, and returns its length. With no checksum, only a file of one piece is
    /// verified.
    /// </summary>
    public async Task<int> ReadPieceAsync(string file, long offset, byte[] buffer)
    {
        int length;
        try
        {
            var piece = buffer.AsMemory(0, FileChecksum.PieceBytes);
            length = await store.ReadRangeAsync(PathOf(file), offset, piece, CancellationToken.None);
        }
        catch (InfluenceException error) when (error.Kind == FailureKind.System)
        {
            if (await FindDamageAsync(file) is { } how)
                throw Damage.Of(PathOf(file), how);
            throw;
        }

        if (ChecksumOf(file) is { } checksum)
            return checksum.Matches(offset, buffer.AsSpan(0, length)) ? length : throw Damage.Of(PathOf(file), Changed);
        if (offset == 0 && length < FileChecksum.PieceBytes)
            await RequireWholeAsync(file, new MemoryStream(buffer, 0, length));
        return length;
    }

    /// <summary>The job's result, or null where that is missing or damaged.</summary>
    public async Task<JobResult?> FindResultAsync()
    {
        if (await store.ReadAsync(PathOf(ReportFiles.Result), CancellationToken.None) is not { Content: var json })
            return null;
        if (ChecksumOf(ReportFiles.Result)?.Matches(new MemoryStream(json)) is false)
            return null;
        try
        {
            return JsonSerializer.Deserialize(json, ResultJson.Default.JobResult);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private FileChecksum? ChecksumOf(string file) => checksums?.Files.GetValueOrDefault(file);

    private async Task<bool> IsWholeAsync(string file, Stream content) =>
        ChecksumOf(file)?.Matches(content) ?? ReportShape.IsWhole(file, content, await FindResultAsync());
}
