using Microsoft.Playwright;

namespace Influence.Analyses.Tests.Harness;

/// <summary>Headless Chromium, which notes when a page logs an error or asks for anything.</summary>
public sealed class Browser : IAsyncLifetime, IDisposable
{
    private readonly TemporaryFolder folder = new();
    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>Console errors, script errors and requests, from the page opened last.</summary>
    public List<string> Faults { get; } = [];

    public async Task InitializeAsync()
    {
        playwright = await Playwright.CreateAsync();
        browser = await Chromium.LaunchAsync(playwright);
    }

    public async Task<IPage> OpenAsync(string html, int width = 1200)
    {
        string file = folder[$"{Guid.NewGuid():N}.html"],
            address = new Uri(file).AbsoluteUri;
        await File.WriteAllTextAsync(file, html);
        foreach (var earlier in browser.Contexts.ToArray())
            await earlier.CloseAsync();
        Faults.Clear();
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 900 },
                Offline = true,
            }
        );
        page.Console += (_, message) => Faults.Add(message.Text);
        page.PageError += (_, error) => Faults.Add(error);
        page.Request += (_, request) => Faults.AddRange(request.Url == address ? [] : [request.Url]);
        await page.GotoAsync(address);
        return page;
    }

    public async Task DisposeAsync() => await (browser?.DisposeAsync() ?? default);

    public void Dispose()
    {
        playwright?.Dispose();
        folder.Dispose();
    }
}
