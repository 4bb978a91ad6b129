using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Influence.Cli.Running;
using Influence.Cli.Terminal;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains;
using Influence.Http;
using Influence.Silo.Hosting;
using Influence.Silo.Stores;

namespace Influence.Cli.Serving;

/// <summary>The page and the HTTP API for one person: a silo that nothing but loopback HTTP can reach.</summary>
internal static class ServeCommand
{
    private const int UsualPort = 8470;
    private const int TokenLength = 48;

    private static readonly Option<int?> Port = HostingOptions.Port(
        "--port",
        $"The port on 127.0.0.1 [default: {UsualPort}, or any that is free]"
    );
    private static readonly Option<bool> Temporary = new("--temporary")
    {
        Description = "For programs: print a new token after the address, keep nothing, and end with standard input",
        Arity = ArgumentArity.Zero,
    };

    public static Command Create()
    {
        var command = new Command("serve", "Analyse files and follow jobs in a browser. It prints the address.")
        {
            Port,
            HostingOptions.Store,
            HostingOptions.Threads,
            SiloCommand.MaxUpload,
            Temporary,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await (
                    parsed.GetValue(Temporary) ? ServeOnceAsync(parsed, cancellation) : ServeAsync(parsed, cancellation)
                );
                return ExitCodes.Done;
            }
        );
        return command;
    }

    private static async Task ServeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (HostingOptions.NamesAzure(parsed))
            throw new InfluenceException(
                FailureKind.BadInput,
                "serve takes a folder. For a cluster on Azure, give one of its silos --http-port."
            );
        var limits = new ServiceLimits { UploadMegabytes = SiloCommand.MaxUploadOf(parsed) };
        var silo = new SiloSettings(HostingOptions.ThreadsOf(parsed), limits) { IsClosed = true };
        var settings = SettingsOf(parsed, UsualPort, HttpSettings.TokensOfEnvironment()) with
        {
            UploadMegabytes = limits.UploadMegabytes,
        };
        async Task<IAsyncDisposable> OpenAsync(IServiceProvider services)
        {
            var server = await HttpServer.StartAsync(services, settings);
            Messages.Note("Open this address in a browser. Ctrl-C stops; unfinished jobs go on at the next start.");
            Console.WriteLine(server.Address);
            return server;
        }

        var store = await HostingOptions.OpenStoreAsync(parsed, cancellation);
        await ServiceSilo.RunAsync(store, silo, OpenAsync, cancellation);
    }

    /// <summary>
    /// Standard input closes however the caller ends, so neither the process nor its data outlives it.
    /// </summary>
    private static async Task ServeOnceAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (HostingOptions.Given(parsed, [HostingOptions.Store, SiloCommand.MaxUpload]) is not null)
            throw new InfluenceException(FailureKind.BadInput, "--temporary takes neither --store nor --max-upload.");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void OnHangUp(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnHangUp);
        Rehearsal.Start(new JobSpec());
        string token = RandomNumberGenerator.GetHexString(TokenLength, lowercase: true);
        var settings = SettingsOf(parsed, usualPort: 0, [token]);
        using var folder = new ScratchFolder();
        var store = new FolderStore(folder.Path) { IsDurable = false };
        var silo = await EmbeddedSilo.StartAsync(store, HostingOptions.ThreadsOf(parsed), cancellation);
        await using var server = await HttpServer.StartAsync(silo.Services, settings);
        Console.WriteLine($"{server.Address} {token}");
        var input = Task.Factory.StartNew(
            () => Console.OpenStandardInput().CopyTo(Stream.Null),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        await Task.WhenAny(input, Task.Delay(Timeout.Infinite, stop.Token))
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }

    private static HttpSettings SettingsOf(ParseResult parsed, int usualPort, string[] tokens)
    {
        var settings = new HttpSettings(new IPEndPoint(IPAddress.Loopback, parsed.GetValue(Port) ?? usualPort))
        {
            Tokens = tokens,
            PortOption = parsed.GetValue(Port) is null ? null : Port.Name,
        };
        settings.Validate();
        return settings;
    }
}
