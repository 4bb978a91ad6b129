using Influence.Contracts.Jobs;
using Influence.Contracts.Stores;

namespace Influence.Contracts.Grains;

/// <summary>The store as a whole, with key 0. Every call can safely be repeated.</summary>
[Alias("influence.store")]
internal interface IStoreGrain : IGrainWithIntegerKey
{
    [Alias("page")]
    Task<JobPage> Page(int size, string? cursor);

    /// <summary>
    /// Looks through one page for jobs that ended before the cutoff and, if asked to, deletes them. It returns those.
    /// </summary>
    [Alias("prune")]
    Task<JobPage> Prune(DateTimeOffset cutoff, bool delete, string? cursor);

    /// <summary>Checks the store. Null means that the check goes on, and the same call waits for it again.</summary>
    [Alias("check")]
    Task<StoreReport?> Check(Guid id, bool repair);

    /// <summary>
    /// Frees all data that no job or name holds, and returns its bytes. Null means that it goes on, as for a check.
    /// </summary>
    [Alias("free")]
    Task<long?> Free(Guid id);

    /// <summary>About how much the store holds.</summary>
    [Alias("bytes")]
    Task<long> Bytes();
}
