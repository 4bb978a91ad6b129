using System.CommandLine;
using System.Net;
using Influence.Cli.Management;
using Influence.Cli.Running;
using Influence.Cli.Terminal;
using Influence.Contracts;
using Influence.Grains;
using Influence.Silo.Hosting;

namespace Influence.Cli.Serving;

internal static class SiloCommand
{
    private static readonly ServiceLimits Defaults = new();

    private static readonly Option<string> Listen = new("--listen")
    {
        HelpName = "ADDRESS",
        Description = "The IP address to listen on; any but loopback needs TLS or --insecure [default: 127.0.0.1]",
    };
    private static readonly Option<string> Advertise = new("--advertise")
    {
        HelpName = "ADDRESS",
        Description = "The IP address at which other silos reach this one [default: the one it listens on]",
    };
    private static readonly Option<int?> SiloPort = HostingOptions.Port(
        "--silo-port",
        $"The port for other silos [default: {SiloSettings.DefaultSiloPort}]"
    );
    private static readonly Option<int?> GatewayPort = HostingOptions.Port(
        "--gateway-port",
        $"The port for clients [default: {SiloSettings.DefaultGatewayPort}]"
    );
    private static readonly Option<int?> HealthPort = HostingOptions.Port(
        "--health-port",
        "Serve /health/live and /health/ready over HTTP on this port"
    );
    private static readonly Option<bool> Insecure = new("--insecure")
    {
        Description = "Listen beyond loopback without TLS, and serve HTTP there without TLS or a token",
        Arity = ArgumentArity.Zero,
    };
    public static readonly Option<int?> MaxUpload = HostingOptions.Integer(
        "--max-upload",
        "MB",
        $"The largest dataset [default: {Defaults.UploadMegabytes}]"
    );
    private static readonly Option<int?> MaxQueue = HostingOptions.Integer(
        "--max-queue",
        "N",
        $"The most unfinished jobs in the cluster [default: {Defaults.QueueLength}]"
    );
    private static readonly Option<int?> MaxRunning = HostingOptions.Integer(
        "--max-running",
        "N",
        $"The most long jobs that run at once, and the most short ones [default: {Defaults.RunningJobs}]"
    );
    private static readonly Option<int?> MaxMemory = HostingOptions.Integer(
        "--max-memory",
        "MB",
        "The memory that large jobs share on each silo; more of them wait [default: three quarters of the silo's]"
    );
    private static readonly Option<int?> MaxJobSeconds = HostingOptions.Integer(
        "--max-job-seconds",
        "S",
        "Fail a job that has run for longer than this [default: no limit]"
    );
    private static readonly Option<TimeSpan?> Retention = Periods.Option(
        "--retention",
        "Delete jobs this long after they have ended, such as 30d [default: keep them]"
    );
    private static readonly Option<string> LogFormat = new("--log-format")
    {
        HelpName = "json|text",
        Description = "The form of the log on standard error [default: text on a terminal, and otherwise json]",
    };

    public static Command Create()
    {
        var command = new Command(
            "silo",
            "Serve clients and schedules: alone on a folder, or with other silos on Azure."
        );
        Option[] options =
        [
            HostingOptions.Store,
            HostingOptions.Threads,
            Listen,
            Advertise,
            SiloPort,
            GatewayPort,
            HealthPort,
            .. HttpOptions.All,
            .. HostingOptions.Tls,
            Insecure,
            MaxUpload,
            MaxQueue,
            MaxRunning,
            MaxMemory,
            MaxJobSeconds,
            Retention,
            LogFormat,
        ];
        Array.ForEach(options, command.Options.Add);
        command.SetAction(RunAsync);
        return command;
    }

    public static int MaxUploadOf(ParseResult parsed) => parsed.GetValue(MaxUpload) ?? Defaults.UploadMegabytes;

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var limits = new ServiceLimits
        {
            UploadMegabytes = MaxUploadOf(parsed),
            QueueLength = parsed.GetValue(MaxQueue) ?? Defaults.QueueLength,
            RunningJobs = parsed.GetValue(MaxRunning) ?? Defaults.RunningJobs,
            MemoryBytes = (long?)parsed.GetValue(MaxMemory) << 20 ?? Defaults.MemoryBytes,
            LongestJob = parsed.GetValue(MaxJobSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Retention = parsed.GetValue(Retention),
        };
        var settings = new SiloSettings(HostingOptions.ThreadsOf(parsed), limits)
        {
            Listen = HostingOptions.AddressOf(parsed, Listen) ?? IPAddress.Loopback,
            Advertise = HostingOptions.AddressOf(parsed, Advertise),
            SiloPort = parsed.GetValue(SiloPort) ?? SiloSettings.DefaultSiloPort,
            GatewayPort = parsed.GetValue(GatewayPort) ?? SiloSettings.DefaultGatewayPort,
            HealthPort = parsed.GetValue(HealthPort),
            Tls = HostingOptions.TlsOf(parsed),
            Insecure = parsed.GetValue(Insecure),
            JsonLogs = parsed.GetValue(LogFormat) switch
            {
                null => Console.IsErrorRedirected,
                "json" => true,
                "text" => false,
                var other => throw new InfluenceException(
                    FailureKind.BadInput,
                    $"{LogFormat.Name} must be json or text, not \"{other}\"."
                ),
            },
        };
        settings.Validate();
        var front = HttpOptions.FrontOf(parsed, settings);
        var store = await HostingOptions.OpenStoreAsync(parsed, cancellation);
        await ServiceSilo.RunAsync(store, settings, front, cancellation);
        return ExitCodes.Done;
    }
}
