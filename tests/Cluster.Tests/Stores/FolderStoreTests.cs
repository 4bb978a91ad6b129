using Influence.Grains.Storage;
using Influence.Silo.Stores;

namespace Influence.Cluster.Tests.Stores;

public sealed class FolderStoreTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private FolderStore Store => new(folder.Path);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Of_writers_that_expect_one_version_only_one_wins()
    {
        string version = await Store.WriteIfAsync("a/b", "first"u8.ToArray(), null, default);
        var errors = await Task.WhenAll(Enumerable.Range(0, 8).Select(writer => Task.Run(() => Record.ExceptionAsync(() => Store.WriteIfAsync("a/b", new[] { (byte)writer }, version, default)))));
        Assert.Equal(7, errors.OfType<BlobConflictException>().Count());
        Assert.Equal([(byte)Array.IndexOf(errors, null)], (await Store.ReadAsync("a/b", default)).Content);
    }

    [Fact]
    public async Task Write_that_fails_leaves_the_earlier_blob_and_nothing_else()
    {
        await Store.WriteAsync("a/b", stream => stream.WriteAsync("whole"u8.ToArray()).AsTask(), default);
        await Assert.ThrowsAsync<IOException>(() => Store.WriteAsync("a/b", stream =>
        {
            stream.Write("half"u8);
            throw new IOException("full");
        }, default));
        Assert.Equal("whole", File.ReadAllText(Assert.Single(Directory.GetFiles(folder["a"]))));
    }
}
