using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Grains.Storage;
using Influence.Silo.Stores;

namespace Influence.Cluster.Tests.Stores;

/// <summary>What the grains rely on in any store.</summary>
public abstract class StoreContract
{
    private protected abstract Task<IBlobStore> OpenAsync();

    [Fact]
    public async Task Of_writers_that_expect_one_version_only_one_wins()
    {
        var store = await OpenAsync();
        string version = null;
        for (byte round = 0; round < 2; round++)
        {
            var errors = await Task.WhenAll(
                Enumerable
                    .Range(0, 8)
                    .Select(writer =>
                        Task.Run(() =>
                            Record.ExceptionAsync(() =>
                                store.WriteIfAsync("a/b", new[] { round, (byte)writer }, version, default)
                            )
                        )
                    )
            );
            Assert.Equal(7, errors.OfType<BlobConflictException>().Count());
            var blob = await store.ReadAsync("a/b", default);
            Assert.Equal([round, (byte)Array.IndexOf(errors, null)], blob.Content);
            version = blob.Version;
        }
    }

    [Fact]
    public async Task Conditional_write_returns_the_version_that_is_read_and_cannot_revive_a_deleted_blob()
    {
        var store = await OpenAsync();
        string version = await store.WriteIfAsync("a/b", "one"u8.ToArray(), null, default);
        Assert.Equal(version, (await store.ReadAsync("a/b", default)).Version);
        await store.DeleteAsync("a/b", default);
        await Assert.ThrowsAsync<BlobConflictException>(() =>
            store.WriteIfAsync("a/b", "two"u8.ToArray(), version, default)
        );
        Assert.Null(await store.ReadAsync("a/b", default));
    }

    [Fact]
    public async Task Write_is_unseen_until_it_is_whole_and_one_that_fails_changes_nothing()
    {
        var store = await OpenAsync();
        await store.PutAsync("a/b", "whole"u8.ToArray());
        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            store.WriteAsync(
                "a/b",
                async stream =>
                {
                    stream.Write(new byte[9 << 20]);
                    stream.Flush();
                    Assert.Equal("whole"u8.ToArray(), (await store.ReadAsync("a/b", default)).Content);
                    throw new InvalidOperationException();
                },
                default
            )
        );
        Assert.Equal("whole"u8.ToArray(), (await store.ReadAsync("a/b", default)).Content);
        Assert.Equal(["a/b"], await store.ListAsync("a", default));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9_000_001)]
    public async Task Blob_reads_back_as_a_stream_and_in_ranges(int length)
    {
        var store = await OpenAsync();
        byte[] content = new byte[length],
            read = new byte[length],
            range = new byte[100];
        new Random(1).NextBytes(content);
        await store.PutAsync("a/b", content);
        await using var stream = await store.OpenReadAsync("a/b", default);
        stream.ReadExactly(read);
        Assert.True(stream.CanSeek && stream.Length == length && content.AsSpan().SequenceEqual(read));

        int offset = Math.Max(length - 60, 0);
        Assert.Equal(content[offset..], range[..await store.ReadRangeAsync("a/b", offset, range, default)]);
        Assert.Equal(0, await store.ReadRangeAsync("a/b", length, range, default));
    }

    [Fact]
    public async Task Folder_is_listed_and_deleted_apart_from_one_whose_name_it_begins()
    {
        var store = await OpenAsync();
        foreach (string path in (string[])["jobs/a/z", "jobs/a/report/x", "jobs/a/B", "jobs/ab/y"])
            await store.MarkAsync(path);
        Assert.Equal(["jobs/a/B", "jobs/a/report/x", "jobs/a/z"], await store.ListAsync("jobs/a", default));
        Assert.Equal(["a", "ab"], (await store.FoldersAsync("jobs", default)).Order());
        Assert.Equal(3, (await store.DescribeAsync("jobs/a", deep: true, default)).Count);
        var near = await store.DescribeAsync("jobs/a", deep: false, default);
        Assert.Equal([("jobs/a/B", 19L), ("jobs/a/z", 19L)], near.Select(blob => (blob.Path, blob.Bytes)).Order());
        Assert.InRange((DateTimeOffset.UtcNow - near[0].Modified).TotalMinutes, -1, 10);
        await store.DeleteFolderAsync("jobs/a", default);
        Assert.Equal(["jobs/ab/y"], await store.ListAsync("jobs", default));
    }

    [Fact]
    public async Task What_is_absent_can_be_deleted_and_listed_but_not_opened()
    {
        var store = await OpenAsync();
        await store.DeleteAsync("no/blob", default);
        await store.DeleteFolderAsync("no", default);
        Assert.Empty(await store.ListAsync("no", default));
        await Task.Run(() => store.OpenReadAsync("no/blob", default))
            .FailsAsync(FailureKind.System, "no/blob is missing");
    }
}

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Full_disk_is_named_and_leaves_no_draft()
    {
        var store = new FaultyStore(new FolderStore(folder.Path)) { IsFull = _ => true };
        await store.MarkAsync("a/b").FailsAsync(FailureKind.System, "The disk is full");
        Assert.Empty(Directory.GetFiles(folder["a"]));
    }

    [Fact]
    public async Task Deleting_drafts_never_takes_that_of_a_write_under_way()
    {
        var store = new FolderStore(folder.Path) { IsDurable = false };
        var writing = Task.Run(async () =>
        {
            for (int i = 0; i < 2000; i++)
                await store.WriteAsync("a/b", stream => stream.WriteAsync(new byte[1]).AsTask(), default);
        });
        while (!writing.IsCompleted)
            store.DeleteDrafts("a");
        await writing;
        Assert.Equal([folder["a/b"]], Directory.GetFiles(folder["a"]).Select(Path.GetFullPath));
    }

    private protected override Task<IBlobStore> OpenAsync() =>
        Task.FromResult<IBlobStore>(new FolderStore(folder.Path));
}

public sealed class AzureStoreTests(Azurite azurite) : StoreContract, IClassFixture<Azurite>
{
    [Fact]
    public async Task Wrong_key_is_refused_without_being_repeated()
    {
        string key = Convert.ToBase64String("not the key"u8);
        var error = await Assert.ThrowsAsync<InfluenceException>(() =>
            AzureStore.OpenAsync(azurite.ConnectionString.Replace(azurite.Key, key), Azurite.NewContainer(), default)
        );
        Assert.Contains("403", error.Message);

        // Jobs wait for such a store, since its key may only be in the middle of a rotation.
        Assert.Equal(FailureKind.Unavailable, error.Kind);
        Assert.DoesNotContain(key, error.ToString());
    }

    [Fact]
    public async Task Deletion_that_lands_late_spares_what_was_written_since()
    {
        var store = (AzureStore)await OpenAsync();
        string first = await store.WriteIfAsync("a/b", "same"u8.ToArray(), null, default);
        await store.PutAsync("a/b", "same"u8.ToArray());
        await store.DeleteIfAsync("a/b", first, default);
        Assert.NotNull(await store.ReadAsync("a/b", default));
    }

    [Fact]
    public async Task Directory_keeps_the_first_activation_until_it_is_named_as_the_one_to_replace()
    {
        var directory = new StoreDirectory((AzureStore)await OpenAsync());
        var grain = GrainId.Create("coordinator", "a/b");
        GrainAddress On(int port) =>
            new()
            {
                GrainId = grain,
                ActivationId = ActivationId.NewId(),
                SiloAddress = SiloAddress.New(System.Net.IPAddress.Loopback, port, generation: 1),
            };
        var (first, second) = (On(1), On(2));
        Assert.Equal((first, first), (await directory.Register(first), await directory.Register(second)));
        Assert.Equal(second, await directory.Register(second, first));
        await directory.Unregister(first);
        Assert.Equal(second, await directory.Lookup(grain));
        await directory.Unregister(second);
        Assert.Null(await directory.Lookup(grain));
    }

    [Fact]
    public async Task Setting_that_does_not_parse_is_not_repeated()
    {
        var error = await Assert.ThrowsAsync<InfluenceException>(() =>
            AzureStore.OpenAsync("hunter2", "data", default)
        );
        Assert.Contains("INFLUENCE_STORAGE", error.Message);
        Assert.DoesNotContain("hunter2", error.ToString());
    }

    [Fact]
    public Task Account_that_does_not_answer_is_unavailable() =>
        AzureStore
            .OpenAsync(
                $"AccountName=test;AccountKey={azurite.Key};BlobEndpoint=http://127.0.0.1:{Ports.Next()}/test",
                "data",
                default
            )
            .FailsAsync(FailureKind.Unavailable, "cannot be reached");

    private protected override Task<IBlobStore> OpenAsync() =>
        AzureStore.OpenAsync(azurite.ConnectionString, Azurite.NewContainer(), default);
}
