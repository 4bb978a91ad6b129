using System.Text;
using Influence.Cluster.Tests.Harness;
using Influence.Cluster.Tests.Stores;
using Influence.Contracts.Schedules;
using Influence.Contracts.Serialization;

namespace Influence.Cluster.Tests.Schedules;

/// <summary>A schedule notices that a wild row has moved, whatever its command and kind of model.</summary>
public sealed class ChangedRowsTests(CheckpointTests.Silo shared) : IClassFixture<CheckpointTests.Silo>
{
    private const string Poisson = "'model': { 'family': 'poisson' }";

    private readonly TestSilos silos = shared.Silos;

    [Theory]
    [InlineData("diagnose", "y ~ x", Poisson)]
    [InlineData("analyze", "y ~ x", Poisson)]
    [InlineData("diagnose", "y ~ x", "'model': { 'family': 'gamma', 'link': 'log', 'exact': true }")]
    [InlineData("diagnose", "cbind(y, 100 - y) ~ x", "'model': { 'family': 'binomial' }")]
    [InlineData("diagnose", "y ~ 1 | x ~ near", "'model': {}")]
    [InlineData("diagnose", "y ~ a + b * x", "'model': { 'start': 'a=1,b=1' }")]
    [InlineData("diagnose", "cbind(y, near) ~ x", "'model': {}")]
    [InlineData("diagnose", "y ~ x", "'model': { 'method': 'huber' }")]
    [InlineData("diagnose", "y ~ x", "'model': { 'method': 'lts' }")]
    [InlineData("diagnose", "y ~ x", "'model': { 'method': 'hull' }")]
    [InlineData("diagnose", "y ~ x", "'model': { 'method': 'correlation' }")]
    [InlineData("diagnose", "y ~ x", "'model': { 'method': 'pca' }")]
    [InlineData("diagnose", "y ~ x", "'model': { 'method': 'em' }")]
    [InlineData("sweep", "y ~ x + odd", Poisson)]
    [InlineData("subsets", "y ~ x", "'subsets': { 'sizes': [1] }")]
    [InlineData("subsets", "y ~ x", "'subsets': { 'sizes': [1] }, " + Poisson)]
    [InlineData(
        "fragility",
        "y ~ x + odd",
        "'fragility': { 'coefficient': 'odd', 'target': 'significance' }, " + Poisson
    )]
    [InlineData("transform", "y ~ x", "'model': {}")]
    public async Task Row_that_comes_to_matter_enters_and_the_one_before_it_leaves(
        string command,
        string formula,
        string options
    )
    {
        string name = Guid.NewGuid().ToString("N");
        string json = $"{{ 'command': '{command}', 'data': 'store:{name}', 'formula': '{formula}', {options} }}";
        await silos.PutAsync(name, Table(wild: 11));
        await silos.Client.Schedules.AddAsync(name, "0 0 29 2 *", JobJson.Read(json.Replace('\'', '"')));
        await RunAsync(name);
        await silos.PutAsync(name, Table(wild: 21));
        var changes = await RunAsync(name);
        Assert.Contains(21, changes.RowsEntered);
        Assert.Contains(11, changes.RowsLeft);
        Assert.EndsWith("The influential rows are the same.", (await RunAsync(name)).Summary);
    }

    [Fact]
    public async Task Rows_that_cross_a_cutoff_by_chance_are_no_change()
    {
        var spec = JobJson.Read(
            """{ "command": "diagnose", "data": "store:clean", "formula": "y ~ .", "model": { "family": "gamma" } }"""
        );
        await silos.PutAsync("clean", TestData.Simulate(2000, 3, seed: 1));
        await silos.Client.Schedules.AddAsync("clean", "0 0 29 2 *", spec);
        await RunAsync("clean");
        await silos.PutAsync("clean", TestData.Simulate(2000, 3, seed: 2));
        Assert.Equal("The influential rows are the same.", (await RunAsync("clean")).Summary);
    }

    private static byte[] Table(int wild)
    {
        string Line(int row) =>
            $"{(row == wild ? 90 : 10 + (row / 2) + (row * 7 % 5))},{row},{row + (row * row % 5)},{row % 2}\n";
        return Encoding.UTF8.GetBytes("y,x,near,odd\n" + string.Concat(Enumerable.Range(1, 30).Select(Line)));
    }

    private async Task<RunChanges> RunAsync(string name)
    {
        await (await silos.Client.Schedules.RunAsync(name)).GetResultAsync();
        return (await silos.Client.Schedules.GetAsync(name)).Runs[0].Changes;
    }
}
