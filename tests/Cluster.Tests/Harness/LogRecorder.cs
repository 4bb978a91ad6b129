using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Influence.Cluster.Tests.Harness;

/// <summary>Keeps the events that Influence itself logs.</summary>
internal sealed class LogRecorder : ILoggerProvider, ILogger
{
    public ConcurrentQueue<(int Id, string Text)> Events { get; } = [];

    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("Influence", StringComparison.Ordinal) ? this : NullLogger.Instance;

    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    ) => Events.Enqueue((eventId.Id, formatter(state, exception)));

    public void Dispose() { }
}
