using System.Diagnostics;
using System.Security.Cryptography;

namespace Influence.Tests;

/// <summary>Azure's storage emulator on loopback, in memory, with an account key made for the occasion.</summary>
public sealed class Azurite : IAsyncLifetime
{
    private readonly int port = Ports.Next(3);
    private readonly string freezeFlag = Path.Combine(Path.GetTempPath(), $"influence-test-{Guid.NewGuid():N}");
    private Process process;

    public string Key { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(48));

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName=test;AccountKey={Key};"
        + $"BlobEndpoint=http://127.0.0.1:{port}/test;TableEndpoint=http://127.0.0.1:{port + 1}/test";

    internal int ProcessId => process.Id;

    internal string Fate => process is { HasExited: true } ? $"exited with {process.ExitCode}" : "is alive";

    public static string NewContainer() => $"test-{Guid.NewGuid():N}";

    public async Task InitializeAsync()
    {
        string program = Checkout.File("artifacts/tools/node_modules/azurite/dist/src/azurite.js");
        Assert.True(
            File.Exists(program),
            "Azurite is not installed. ./test.sh installs it, as does deploy/install-azurite.sh."
        );
        process = Process.Start(
            new ProcessStartInfo(
                "node",
                [
                    "--require",
                    Checkout.File("tests/Harness/Servers/freezable.cjs"),
                    program,
                    "--inMemoryPersistence",
                    "--skipApiVersionCheck",
                    "--disableTelemetry",
                    "--silent",
                    "--blobPort",
                    $"{port}",
                    "--tablePort",
                    $"{port + 1}",
                    "--queuePort",
                    $"{port + 2}",
                ]
            )
            {
                RedirectStandardOutput = true,
                Environment = { ["AZURITE_ACCOUNTS"] = $"test:{Key}", ["FREEZE_FLAG"] = freezeFlag },
            }
        );
        process.BeginOutputReadLine();
        await Eventually.HoldsAsync(async () =>
            process.HasExited || (await Ports.IsOpenAsync(port) && await Ports.IsOpenAsync(port + 1))
        );
        Assert.False(process.HasExited, "Azurite did not start.");
    }

    /// <summary>Has it take requests and answer none, until something else is done.</summary>
    public async Task FreezeAsync(Func<Task> meanwhile)
    {
        await File.WriteAllTextAsync(freezeFlag, "");
        try
        {
            await Eventually.HoldsAsync(() => File.Exists($"{freezeFlag}.seen"));
            await meanwhile();
        }
        finally
        {
            File.Delete(freezeFlag);
            File.Delete($"{freezeFlag}.seen");
        }

        Assert.False(process.HasExited, $"Azurite {Fate} while it was frozen.");
    }

    public async Task DisposeAsync()
    {
        if (process is null)
            return;
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
