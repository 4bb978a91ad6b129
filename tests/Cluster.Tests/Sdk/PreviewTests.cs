using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;

namespace Influence.Cluster.Tests.Sdk;

public class PreviewTests
{
    [Fact]
    public async Task Preview_that_nobody_waits_for_does_not_hold_up_the_next()
    {
        await using var silos = await TestSilos.StartAsync(1);
        string stuck = await silos.UploadAsync(TestData.Simulate(10, 2)),
            wanted = await silos.UploadAsync(TestData.Simulate(20, 3));

        // A reader waits out an outage for as long as it is not cancelled.
        silos.Store.BeforeOpen = path =>
        {
            if (path.Contains(stuck[DatasetHash.Prefix.Length..], StringComparison.Ordinal))
                throw new InfluenceException(FailureKind.Unavailable, "away");
        };
        var previews = silos.Cluster.Client.GetGrain<IPreviewGrain>(0);
        Assert.Null(await previews.Columns(Guid.NewGuid(), JobJson.Write(new JobSpec { Data = stuck })));
        var table = await silos.Client.PreviewAsync(new() { Data = wanted }, default).WaitAsync(Eventually.Patience);
        Assert.Equal((20, 4), (table.Rows, table.Columns.Length));
    }
}
