using System.Diagnostics;
using System.Text;

namespace Influence.Cli.Tests.Harness;

internal sealed record ToolResult(int ExitCode, string Output, string Error);

/// <summary>The built command, as a process of its own.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly TaskCompletionSource<string> firstLine = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Tool(IEnumerable<string> arguments, Action<ProcessStartInfo> configure = null)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "influence.dll"), .. arguments]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("INFLUENCE_TOKEN");
        configure?.Invoke(start);
        process = Process.Start(start);
        output = ReadOutputAsync();
    }

    public int ProcessId => process.Id;

    public Stream Input => process.StandardInput.BaseStream;

    public Task<string> FirstLine => firstLine.Task.WaitAsync(Patience);

    public static async Task<ToolResult> RunAsync(params string[] arguments)
    {
        using var tool = new Tool(arguments);
        return await tool.FinishAsync();
    }

    /// <summary>Reads standard error up to the first line that holds the text.</summary>
    public async Task<string> WaitForErrorLineAsync(string text)
    {
        while (await process.StandardError.ReadLineAsync().WaitAsync(Patience) is { } line)
        {
            if (line.Contains(text, StringComparison.Ordinal))
                return line;
        }

        throw new InvalidOperationException($"The command ended without printing \"{text}\".");
    }

    public Task SignalAsync(string signal) => Shell.SignalAsync(signal, process.Id);

    public async Task<ToolResult> FinishAsync()
    {
        process.StandardInput.Close();
        string error = await process.StandardError.ReadToEndAsync().WaitAsync(Patience);
        await process.WaitForExitAsync();
        return new ToolResult(process.ExitCode, await output, error);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private async Task<string> ReadOutputAsync()
    {
        var (text, buffer) = (new StringBuilder(), new char[4096]);
        while (await process.StandardOutput.ReadAsync(buffer) is > 0 and var read)
        {
            text.Append(buffer, 0, read);
            if (!firstLine.Task.IsCompleted && text.ToString().Split('\n') is [var line, _, ..])
                firstLine.SetResult(line);
        }

        firstLine.TrySetResult(null);
        return text.ToString();
    }
}
