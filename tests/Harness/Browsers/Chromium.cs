using Microsoft.Playwright;

namespace Influence.Tests;

internal static class Chromium
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    /// <summary>Headless, from $CHROMIUM, the PATH or else Playwright's own.</summary>
    public static Task<IBrowser> LaunchAsync(IPlaywright playwright)
    {
        string path = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Environment
                .GetEnvironmentVariable("PATH")
                .Split(Path.PathSeparator)
                .SelectMany(place => Names.Select(name => Path.Combine(place, name)))
                .FirstOrDefault(File.Exists);
        return playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
    }
}
