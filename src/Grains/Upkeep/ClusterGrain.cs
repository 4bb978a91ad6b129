using Influence.Contracts.Grains;
using Influence.Contracts.Transport;
using Influence.Grains.Workers;
using Orleans.Concurrency;

namespace Influence.Grains.Upkeep;

/// <summary>Each silo has its own, so that a frozen one hides only itself.</summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("cluster")]
internal sealed class ClusterGrain(IClusterMembershipService membership) : Grain, IClusterGrain
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public Task<SiloInfo[]> Silos()
    {
        var active = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        return Task.WhenAll(active.Select(member => member.SiloAddress).Order().Select(AskAsync));
    }

    private async Task<SiloInfo> AskAsync(SiloAddress silo)
    {
        try
        {
            return await GrainFactory.GetGrain<IGaugeGrain>(silo.ToParsableString()).Read().WaitAsync(Patience);
        }
        catch (Exception error) when (Outage.ExplainsCall(error))
        {
            return new SiloInfo { Address = silo.Endpoint.ToString() };
        }
    }
}
