using System.Diagnostics;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Orleans.Concurrency;

namespace Influence.Grains.Workers;

/// <summary>A silo's version and load, keyed by the silo's address.</summary>
[Alias("influence.gauge")]
internal interface IGaugeGrain : IGrainWithStringKey
{
    [Alias("read")]
    Task<SiloInfo> Read();
}

[Reentrant]
[OnNamedSilo]
[GrainType("gauge")]
internal sealed class GaugeGrain(ComputePool pool, PlanCache plans, ILocalSiloDetails self) : Grain, IGaugeGrain
{
    private static readonly TimeSpan SampleLength = TimeSpan.FromMilliseconds(250);

    public async Task<SiloInfo> Read()
    {
        var (usedBefore, elapsed) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        await Task.Delay(SampleLength);
        return new SiloInfo
        {
            Address = self.SiloAddress.Endpoint.ToString(),
            Version = Release.Version,
            Threads = pool.Threads,
            BusyCores = Math.Round((Environment.CpuUsage.TotalTime - usedBefore) / elapsed.Elapsed, 2),
            Jobs = plans.Counts.Held,
            MemoryBytes = Environment.WorkingSet,
        };
    }
}
