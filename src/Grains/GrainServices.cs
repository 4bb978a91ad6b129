using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Influence.Reports.Planning;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Influence.Grains;

internal static class GrainServices
{
    /// <summary>Adds what the grains need. An embedded silo and a cluster differ in nothing that is added here.</summary>
    public static ISiloBuilder AddInfluence(this ISiloBuilder silo, IBlobStore store, int threads) => silo.ConfigureServices(services =>
    {
        services.AddSingleton(store);
        services.TryAddSingleton<IJobPlanner, JobPlanner>();
        services.AddSingleton(_ => new ComputePool(threads));
        services.AddSingleton<PlanCache>();
        services.AddPlacementDirector<OnNamedSiloStrategy, OnNamedSiloDirector>();
    });
}
