using System.CommandLine;
using Influence.Cli.Terminal;
using Influence.Client;
using Influence.Contracts;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;
using Influence.Grains.Upkeep;
using Influence.Silo.Hosting;
using Influence.Silo.Stores;

namespace Influence.Cli.Running;

/// <summary>A command's connection to the grains: to running silos, or to one that it hosts itself.</summary>
internal sealed class Session(ParseResult parsed, InfluenceClient client, IBlobStore? store)
{
    private static readonly Option<string> Cluster = new("--cluster")
    {
        HelpName = "HOST:PORT[,...]",
        Description = "Use running silos in place of one inside this command",
    };

    private readonly FolderStore? folder = store as FolderStore;

    public static Option[] Options => [HostingOptions.Store, HostingOptions.Threads, Cluster, .. HostingOptions.Tls];

    public InfluenceClient Client => client;

    public static bool IsEmbedded(ParseResult parsed) => parsed.GetValue(Cluster) is null;

    /// <summary>A command that needs only a session and its arguments.</summary>
    public static Command Command(
        string name,
        string description,
        Argument[] arguments,
        Option[] options,
        Func<ParseResult, Session, CancellationToken, Task> run
    ) => CommandOf(name, description, arguments, options, async (parsed, cancellation) =>
        {
            await run(parsed, await StartAsync(parsed, cancellation), cancellation);
            return ExitCodes.Done;
        });

    /// <summary>
    /// A command that takes a session's options and starts the session itself, once it has checked its input.
    /// </summary>
    public static Command CommandOf(
        string name,
        string description,
        Argument[] arguments,
        IEnumerable<Option> options,
        Func<ParseResult, CancellationToken, Task<int>> run
    )
    {
        var command = new Command(name, description);
        Array.ForEach(arguments, command.Arguments.Add);
        foreach (var option in options.Concat(Options))
            command.Options.Add(option);
        command.SetAction(run);
        return command;
    }

    public static async Task<Session> StartAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(Cluster) is { } column && !column.Contains(':'))
        {
            throw new InfluenceException(
                FailureKind.BadInput,
                $"--cluster takes the HOST:PORT of running silos. For clustered errors, pass --cluster-by {column}."
            );
        }

        if (parsed.GetValue(Cluster) is { } cluster)
            return new Session(parsed, await ConnectAsync(parsed, cluster, cancellation), null);
        if (HostingOptions.Given(parsed, HostingOptions.Tls) is { } tls)
            throw new InfluenceException(FailureKind.BadInput, $"{tls.Name} applies only with --cluster.");
        var store = await HostingOptions.OpenStoreAsync(parsed, cancellation);
        var silo = await EmbeddedSilo.StartAsync(store, HostingOptions.ThreadsOf(parsed), cancellation);
        return new Session(parsed, new InfluenceClient(silo.Grains), store);
    }

    public Task WarnIfLargeAsync() =>
        SizeWarning.GiveAsync(() => store is null ? client.Store.EstimateBytesAsync() : StoreSize.EstimateAsync(store));

    /// <summary>Frees data whose period of grace is over. In a cluster the silos do that.</summary>
    public async Task FreeUnusedAsync()
    {
        try
        {
            await (store is null ? Task.CompletedTask : UnusedData.FreeExpiredAsync(store, DateTimeOffset.UtcNow));
        }
        catch (InfluenceException error)
        {
            Messages.Warn($"Unused data was not freed. {error.Message}");
        }
    }

    /// <summary>Where a report's file is on this machine, or null where the store is elsewhere.</summary>
    public string? Locate(Job job, string file) => folder?.Locate(StorePaths.File(StorePaths.Report(job.Id), file));

    /// <summary>
    /// Refuses a damaged copy of a file that <see cref="Locate"/> found. Silos verify what they send.
    /// </summary>
    public async Task VerifyCopyAsync(Job job, string file, string copy)
    {
        await using var content = File.OpenRead(copy);
        await (await StoredReport.OpenAsync(folder!, job.Id)).RequireWholeAsync(file, content);
    }

    /// <summary>A <c>jobs</c> command that reaches the job from another shell.</summary>
    public string JobsCommand(string verb, Job job)
    {
        string? Value(Option<string> option) =>
            (option == HostingOptions.Store ? folder?.Root : null) ?? parsed.GetValue(option);
        var given = Options.OfType<Option<string>>().Where(option => parsed.GetValue(option) is not null);
        var flags = given.Select(option => $"{option.Name} \"{Value(option)}\"");
        return string.Join(' ', [$"influence jobs {verb} {job.Id}", .. flags]);
    }

    private static Task<InfluenceClient> ConnectAsync(
        ParseResult parsed,
        string cluster,
        CancellationToken cancellation
    )
    {
        if (HostingOptions.Given(parsed, [HostingOptions.Store, HostingOptions.Threads]) is { } unused)
            Messages.Warn($"{unused.Name} has no effect with --cluster, whose silos have their own.");
        var tls = HostingOptions.TlsOf(parsed);
        if (tls?.ExpiryWarning(DateTimeOffset.UtcNow) is { } warning)
            Messages.Warn(warning);
        return InfluenceClient.ConnectAsync(
            cluster,
            new InfluenceClientOptions
            {
                Certificate = tls?.Certificate,
                Intermediates = tls?.Intermediates ?? [],
                Authorities = tls?.Authorities ?? [],
            },
            cancellation
        );
    }
}
