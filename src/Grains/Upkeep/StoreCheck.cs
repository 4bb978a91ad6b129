using Influence.Contracts;
using Influence.Contracts.Stores;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;

namespace Influence.Grains.Upkeep;

/// <summary>
/// Verifies a store that may be in use. A change of several writes looks like a fault halfway, so whatever seems wrong
/// is looked at again after a pause, and nothing counts as left over until it has lain for a while.
/// </summary>
internal sealed class StoreCheck(IBlobStore store, DateTimeOffset now)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly DateTimeOffset settled = now - JobRecords.SettlingTime;

    public async Task<StoreReport> RunAsync(bool repair)
    {
        var (data, job) = (new DatasetCheck(store, settled), new JobCheck(store, settled));
        string[] datasets = await store.IdsInAsync(StorePaths.Datasets);
        string[] jobs = await store.IdsInAsync(StorePaths.Jobs);
        string[] names = await store.NamesInAsync(StorePaths.Names);
        string[] schedules = await store.NamesInAsync(StorePaths.Schedules);
        Subject[] subjects =
        [
            new("", () => store.Inspect(settled).ToAsyncEnumerable()),
            .. datasets.Select(hash => new Subject(StorePaths.Dataset(hash), () => data.OfContentAsync(hash))),
            .. names.Select(name => new Subject($"{StorePaths.Names}/{name}.json", () => data.OfNameAsync(name))),
            .. jobs.Select(id => new Subject(StorePaths.Job(id), () => job.OfAsync(id))),
            .. schedules.Select(name => new Subject($"{StorePaths.Schedules}/{name}.json", () =>
                OfScheduleAsync(name)
            )),
        ];
        var firstLook = await Batches.MapAsync(subjects, LookAsync);
        Subject[] suspects = [.. subjects.Where((_, place) => firstLook[place].Count > 0)];
        if (suspects.Length > 0)
            await Task.Delay(Pause);

        List<StoreProblem> problems = [];
        foreach (var suspect in suspects)
        {
            foreach (var fault in await LookAsync(suspect))
                problems.Add(await SettleAsync(fault, repair));
        }

        if (repair && problems.TrueForAll(problem => problem.Repaired))
            await UnusedData.FreeExpiredAsync(store, now);
        return new StoreReport
        {
            Datasets = datasets.Length,
            Jobs = jobs.Length,
            Problems = problems.ToArray(),
        };
    }

    private static async Task<StoreProblem> SettleAsync(Fault fault, bool repair)
    {
        var problem = new StoreProblem
        {
            Path = fault.Path,
            Description = fault.Description,
            Repairable = fault is { Mend: not null, MendsInPart: false },
        };
        if (!repair || fault.Mend is null)
            return problem;
        try
        {
            await fault.Mend();
            return problem with { Repaired = !fault.MendsInPart };
        }
        catch (BlobConflictException)
        {
            // It was changed meanwhile, and is for the next check to judge.
            return problem;
        }
    }

    private static async Task<List<Fault>> LookAsync(Subject subject)
    {
        List<Fault> faults = [];
        try
        {
            await foreach (var fault in subject.Faults())
                faults.Add(fault);
        }
        catch (InfluenceException error) when (error.Kind != FailureKind.Unavailable)
        {
            faults.Add(new Fault(subject.Path, error.Message));
        }

        return faults;
    }

    /// <summary>A schedule may outlive its dataset and its jobs, so it need only be readable.</summary>
    private async IAsyncEnumerable<Fault> OfScheduleAsync(string name)
    {
        await store.FindAsync(StorePaths.Schedule(name), StoredJson.Default.Schedule);
        yield break;
    }

    private sealed record Subject(string Path, Func<IAsyncEnumerable<Fault>> Faults);
}
