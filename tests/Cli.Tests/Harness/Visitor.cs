using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Influence.Cli.Tests.Harness;

/// <summary>Someone at a silo's page in headless Chromium.</summary>
internal sealed class Visitor(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Script errors, breaches of the content security policy, and requests to any other address.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public Task<string> Focused =>
        page.EvaluateAsync<string>("document.activeElement.id || document.activeElement.ariaLabel");

    public static async Task<Visitor> ArriveAsync(HttpSilo silo)
    {
        await silo.InitializeAsync();
        var playwright = await Playwright.CreateAsync();
        var browser = await Chromium.LaunchAsync(playwright);
        var context = await browser.NewContextAsync();
        context.SetDefaultTimeout((float)Eventually.Patience.TotalMilliseconds);
        var visitor = new Visitor(playwright, browser, await context.NewPageAsync());
        context.WebError += (_, error) => visitor.Faults.Enqueue(error.Error);
        context.Console += (_, message) => visitor.Note(message.Text, unlessItBegins: "Failed to load resource");
        context.Request += (_, request) => visitor.Note(request.Url, unlessItBegins: $"{silo.Address}/");
        await visitor.Page.GotoAsync(silo.Address);
        return visitor;
    }

    public Task SeesAsync(string selector, string text) =>
        page.Locator(selector, new() { HasText = text }).First.WaitForAsync();

    public async Task TabToAsync(string idOrLabel)
    {
        for (int presses = 0; await Focused != idOrLabel; presses++)
        {
            Assert.True(presses < 50, $"The keyboard never reaches {idOrLabel}.");
            await page.Keyboard.PressAsync("Tab");
        }
    }

    public async Task DropAsync(string name, string content)
    {
        await page.Locator("#drop").WaitForAsync();
        var files = await page.EvaluateHandleAsync(
            "([name, content]) => { const d = new DataTransfer(); d.items.add(new File([content], name)); return d; }",
            new[] { name, content }
        );
        await page.DispatchEventAsync("#drop", "drop", new { dataTransfer = files });
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private void Note(string text, string unlessItBegins)
    {
        if (!text.StartsWith(unlessItBegins, StringComparison.Ordinal))
            Faults.Enqueue(text);
    }
}
