using System.Collections.Concurrent;
using System.Diagnostics;
using Influence.Client;

namespace Influence.Cli.Tests.Harness;

/// <summary><c>influence silo</c> as a process of its own, on loopback ports that no other has used.</summary>
internal sealed class SiloProcess : IDisposable
{
    private readonly ConcurrentQueue<string> log = [];
    private readonly int port = Ports.Next(3);
    private readonly Process process;

    public SiloProcess(string store, IEnumerable<string> options = null, Action<ProcessStartInfo> configure = null)
    {
        var start = new ProcessStartInfo(
            Program,
            [
                "silo",
                "--store",
                store,
                "--threads",
                "1",
                "--gateway-port",
                $"{port}",
                "--silo-port",
                $"{port + 1}",
                "--health-port",
                $"{port + 2}",
                .. options ?? [],
            ]
        )
        {
            RedirectStandardError = true,
        };
        start.Environment.Remove("OTEL_EXPORTER_OTLP_ENDPOINT");
        start.Environment.Remove("INFLUENCE_TOKEN");
        configure?.Invoke(start);
        process = Process.Start(start);
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    public static string Program => Path.Combine(AppContext.BaseDirectory, "influence");

    public string Gateway => $"127.0.0.1:{port}";

    public int Id => process.Id;

    public string Fate => process.HasExited ? $"exited with {process.ExitCode}" : "is alive";

    public string Log => string.Join('\n', log);

    public async Task<SiloProcess> ReadyAsync()
    {
        await Eventually.HoldsAsync(() =>
            Log.Contains("The silo is ready", StringComparison.Ordinal) || process.HasExited
        );
        Assert.False(process.HasExited, Log);
        return this;
    }

    public bool Coordinates(Job job) => Log.Contains($"Job {job.Id} is coordinated here", StringComparison.Ordinal);

    public async Task<bool> AnswersAsync(string probe)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return (await http.GetAsync($"http://127.0.0.1:{port + 2}/health/{probe}")).IsSuccessStatusCode;
    }

    /// <summary>Asks it to stop, and returns its exit code.</summary>
    public async Task<int> StopAsync()
    {
        await Shell.SignalAsync("TERM", Id);
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return process.ExitCode;
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
