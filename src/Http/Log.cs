using Microsoft.Extensions.Logging;

namespace Influence.Http;

/// <summary>What the server logs. The ids go on from those of the silo.</summary>
internal static partial class Log
{
    /// <summary>
    /// Below warnings ASP.NET Core logs addresses and bad headers, either of which may hold a token. So those events
    /// stay off, whatever levels the operator sets.
    /// </summary>
    public static void ForwardTo(this ILoggingBuilder logging, ILoggerFactory silo) =>
        logging
            .AddProvider(new Forwarder(silo))
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Influence", LogLevel.Information)
            // It repeats a failure to start, which the command reports in one line.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

    [LoggerMessage(13, LogLevel.Warning, "{Warning}")]
    public static partial void Expiring(this ILogger logger, string warning);

    [LoggerMessage(14, LogLevel.Information, "The page and the API are at {Address}. Credentials needed: {Guarded}")]
    public static partial void Serving(this ILogger logger, string address, bool guarded);

    [LoggerMessage(15, LogLevel.Error, "A request to {Route} failed")]
    public static partial void RequestFailed(this ILogger logger, Exception error, string? route);

    private sealed class Forwarder(ILoggerFactory silo) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => silo.CreateLogger(categoryName);

        public void Dispose() { }
    }
}
