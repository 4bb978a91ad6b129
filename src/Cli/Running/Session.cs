using System.CommandLine;
using Influence.Cli.Analyses;
using Influence.Client;
using Influence.Contracts;
using Influence.Contracts.Results;
using Influence.Grains.Storage;
using Influence.Silo.Hosting;
using Influence.Silo.Stores;

namespace Influence.Cli.Running;

/// <summary>A command's connection to the grains, through a silo that it hosts itself.</summary>
internal sealed class Session
{
    private const int MostThreads = 4096;

    private static readonly Option<string> Store = new("--store")
    {
        HelpName = "DIR",
        Description = "Where data, checkpoints and reports live [default: Influence in your local application data]",
    };

    private static readonly Option<int?> Threads = new("--threads")
    {
        HelpName = "N",
        Description = "Compute threads of this process [default: all cores]",
        CustomParser = result => JobOption.ParseInteger(result, "--threads", result.Tokens[0].Value),
    };

    private readonly FolderStore store;
    private readonly bool storeWasNamed;

    private Session(EmbeddedSilo silo, FolderStore store, bool storeWasNamed)
    {
        (this.store, this.storeWasNamed) = (store, storeWasNamed);
        Client = new InfluenceClient(silo.Grains);
    }

    public static IEnumerable<Option> Options => [Store, Threads];

    public InfluenceClient Client { get; }

    public static async Task<Session> StartAsync(ParseResult parsed, CancellationToken cancellation)
    {
        int threads = parsed.GetValue(Threads) ?? Environment.ProcessorCount;
        if (threads is < 1 or > MostThreads)
            throw new InfluenceException(FailureKind.BadInput, $"--threads must be from 1 to {MostThreads}, not {threads}.");
        string? named = parsed.GetValue(Store);
        var store = new FolderStore(Folders.Create(named ?? FolderStore.DefaultRoot, "--store"));
        return new Session(await EmbeddedSilo.StartAsync(store, threads, cancellation), store, named is not null);
    }

    public string PageOf(Job job) => store.Locate(StorePaths.File(StorePaths.Report(job.Id), ReportFiles.Page));

    public string ResumeCommand(Job job) => $"influence jobs resume {job.Id}{(storeWasNamed ? $" --store \"{store.Root}\"" : "")}";
}
