using Influence.Contracts.Transport;
using Influence.Grains;
using Influence.Grains.Storage;
using Influence.Numerics.Algebra;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Influence.Silo.Hosting;

/// <summary>
/// A silo inside the command's own process, with no gateway and no port, so that any number can run at once.
/// It ends with the process: it has no peers to tell, and a job's state is in the store before the command hears of it.
/// </summary>
internal sealed class EmbeddedSilo
{
    // Orleans refuses port 0 as a silo's address. Nothing connects to a lone silo, so this one is only a name.
    private const int NominalPort = 11111;

    // The default of a million entries takes tens of milliseconds to allocate and scan.
    private const int DirectoryCacheSize = 100;

    private readonly IHost host;

    private EmbeddedSilo(IHost host) => this.host = host;

    public IServiceProvider Services => host.Services;

    public IGrainFactory Grains => Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync(IBlobStore store, int threads, CancellationToken cancellation)
    {
        Parallelism.Threads = threads;
        var builder = BareHost.CreateBuilder();
        builder.UseOrleans(silo =>
            silo.UseLocalhostClustering(NominalPort, gatewayPort: 0)
                .ConfigureServices(NoListener.ReplaceSockets)
                .Configure<GrainDirectoryOptions>(directory => directory.CacheSize = DirectoryCacheSize)
                .AddInfluence(store, new SiloRole(threads))
        );
        var host = builder.Build();
        await host.StartAsync(cancellation);
        return new EmbeddedSilo(host);
    }
}
