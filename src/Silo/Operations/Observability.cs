using System.Net;
using Influence.Grains;
using Influence.Silo.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace Influence.Silo.Operations;

/// <summary>A silo's logs, metrics and traces.</summary>
internal static partial class Observability
{
    private const string TimeFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";

    /// <summary>Nothing leaves the process unless the operator names a collector.</summary>
    public static bool IsExporting =>
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT"));

    public static void AddObservability(this HostApplicationBuilder builder, SiloSettings settings)
    {
        builder
            .Configuration.AddInMemoryCollection(
                new Dictionary<string, string?>
                {
                    // A lone silo has nobody to hand its work to, which Orleans takes for failures when it stops.
                    ["Logging:LogLevel:Default"] = settings.IsClosed
                        ? nameof(LogLevel.Critical)
                        : nameof(LogLevel.Warning),
                    ["Logging:LogLevel:Influence"] = nameof(LogLevel.Information),

                    // These warn at every start that the server collector is off, whenever all cores are busy, and
                    // whenever a command exits.
                    ["Logging:LogLevel:Orleans.Runtime.Messaging.Connection"] = nameof(LogLevel.Error),
                    ["Logging:LogLevel:Orleans.Runtime.Silo"] = nameof(LogLevel.Error),
                    ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = nameof(LogLevel.Error),
                }
            )
            .AddEnvironmentVariables();
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
        builder.Services.Configure<ConsoleLoggerOptions>(options =>
            options.LogToStandardErrorThreshold = LogLevel.Trace
        );
        if (settings.JsonLogs)
            builder.Logging.AddJsonConsole(options =>
                (options.TimestampFormat, options.UseUtcTimestamp) = (TimeFormat, true)
            );
        else
            builder.Logging.AddSimpleConsole(options =>
                (options.TimestampFormat, options.UseUtcTimestamp, options.SingleLine) = ($"{TimeFormat} ", true, true)
            );
        builder.Services.AddSingleton<LoggerFactory>();
        builder.Services.AddSingleton<ILoggerFactory>(services => new BriefLogs(
            services.GetRequiredService<LoggerFactory>()
        ));
        if (IsExporting)
            AddExport(builder.Services);
    }

    public static void Announce(IServiceProvider services, SiloSettings settings)
    {
        var logger = services.GetRequiredService<ILoggerFactory>().CreateLogger("Influence.Silo");
        var gateway = new IPEndPoint(settings.Listen, settings.GatewayPort);
        LogReady(logger, gateway, settings.Threads, settings.Tls is not null);
    }

    private static void AddExport(IServiceCollection services) =>
        services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("influence").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "Microsoft.Orleans", "System.Runtime"))
            .WithTracing(traces => traces.AddSource(Telemetry.Name))
            .UseOtlpExporter();

    [LoggerMessage(
        9,
        LogLevel.Information,
        "The silo is ready for clients at {Gateway}, with {Threads} threads. Mutual TLS: {Tls}"
    )]
    private static partial void LogReady(ILogger logger, IPEndPoint gateway, int threads, bool tls);
}
