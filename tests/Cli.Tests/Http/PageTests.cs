using System.Text;
using Influence.Cli.Tests.Harness;
using Microsoft.Playwright;

namespace Influence.Cli.Tests.Http;

public class PageTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly string Gasoline = File.ReadAllText(TestData.Sample("gasoline"));

    [Fact]
    public async Task First_time_user_goes_from_a_token_and_a_file_to_the_report_by_keyboard_alone()
    {
        const string Token = "a-token-for-this-test";
        using var silo = new HttpSilo([], Token);
        await using var visitor = await Visitor.ArriveAsync(silo);
        var (page, keys) = (visitor.Page, visitor.Page.Keyboard);
        await page.Locator("#token:focus").WaitForAsync();
        await keys.TypeAsync("another-token-than-that\n");
        await visitor.SeesAsync("#sign-in-error", "not one that this server takes");
        await keys.TypeAsync($"{Token}\n");
        await page.Locator("#file:focus").WaitForAsync();

        var chooser = await page.RunAndWaitForFileChooserAsync(() => keys.PressAsync("Space"));
        await chooser.SetFilesAsync(TestData.Sample("gasoline"));
        await page.Locator("#columns input:focus").WaitForAsync();
        await visitor.SeesAsync("#reading", "32 rows and 5 columns");
        await keys.PressAsync("ArrowUp");
        Assert.Equal("yield ~ gravity + pressure + temp10 + endpoint", await page.InputValueAsync("#formula"));
        await visitor.TabToAsync("formula");
        await keys.PressAsync("End");
        await keys.TypeAsync(" - pressure\n");

        await page.FrameLocator("iframe").GetByText("BIC chooses gravity + temp10 + endpoint").First.WaitForAsync();
        var tab = await page.Context.RunAndWaitForPageAsync(() => keys.PressAsync("Enter"));
        await tab.GetByRole(AriaRole.Heading, new() { Name = "gasoline.csv: analyze" }).WaitForAsync();
        Assert.DoesNotContain("pressure", await tab.InnerTextAsync("table"));
        Assert.DoesNotContain(Token, tab.Url);

        // The report's script runs, but from an origin that has neither the token nor the routes.
        Assert.NotEqual(0, await tab.Locator("th button").CountAsync());
        Assert.Equal("null", await tab.EvaluateAsync<string>("origin"));
        Assert.Empty(visitor.Faults);
    }

    [Fact]
    public async Task Dropped_file_that_needs_an_option_can_be_given_it_and_its_text_stays_text()
    {
        using var silo = new HttpSilo();
        await using var visitor = await Visitor.ArriveAsync(silo);
        var page = visitor.Page;
        await visitor.DropAsync($"{Markup}.csv", Gasoline.Replace("gravity", Markup).Replace("pressure", "temp10"));
        await visitor.SeesAsync("#analyse-error", "--repair-names");
        await page.FillAsync("#options", "--repair-name");
        await page.PressAsync("#options", "Tab");
        await visitor.SeesAsync("#analyse-error", "--repair-name is not an option");
        await page.FillAsync("#options", "--repair-names --drop 1,3-4 --where 'endpoint > 250' --alpha=0.1");
        await page.PressAsync("#options", "Tab");
        await page.GetByLabel("yield", new() { Exact = true }).CheckAsync();
        Assert.Equal($"yield ~ `{Markup}` + temp10 + temp10.1 + endpoint", await page.InputValueAsync("#formula"));

        await page.FillAsync("#formula", $"yield ~ `{Markup}x`");
        await page.ClickAsync("#run");
        await visitor.SeesAsync("#analyse-error", $"Did you mean \"{Markup}\"");
        await visitor.SeesAsync("#job-rows", $"no column \"{Markup}x\"");
        await page.FillAsync("#formula", $"yield ~ `{Markup}`");
        await page.SelectOptionAsync("#command", "diagnose");
        await page.ClickAsync("#run");
        await page.FrameLocator("iframe").GetByRole(AriaRole.Heading, new() { Name = $"{Markup}.csv" }).WaitForAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#outcome >> text=cases.csv"));
        string[] statuses = [.. File.ReadLines(await download.PathAsync()).Skip(1).Select(line => line.Split(',')[2])];
        Assert.Equal(["dropped", "used", "dropped", "dropped"], statuses[..4]);
        Assert.Contains("filtered", statuses);
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.Empty(visitor.Faults);

        // The policy would stop markup even if the page's own code let some through.
        await Assert.ThrowsAsync<PlaywrightException>(() => page.EvaluateAsync("document.body.innerHTML = '<b>'"));
    }

    [Fact]
    public async Task Corrected_file_is_read_again_and_no_job_is_sent_with_a_formula_that_has_just_changed()
    {
        using var silo = new HttpSilo();
        using var folder = new TemporaryFolder();
        await using var visitor = await Visitor.ArriveAsync(silo);
        var page = visitor.Page;
        async Task ChooseAsync(string content)
        {
            File.WriteAllText(folder["table.csv"], content);
            var chooser = await page.RunAndWaitForFileChooserAsync(() => page.ClickAsync("#file"));
            Assert.Equal("", await page.InputValueAsync("#file"));
            await chooser.SetFilesAsync(folder["table.csv"]);
        }

        await ChooseAsync("y,x\n");
        await visitor.SeesAsync("#analyse-error", "no rows");
        await ChooseAsync(File.ReadAllText(TestData.Sample("varieties")));
        await page.Locator("#columns input:focus").WaitForAsync();

        // One script does both, so that the columns cannot be back before the form is sent.
        await page.EvaluateAsync("options.value = '--skip 1 --no-header'; model.requestSubmit()");
        await visitor.SeesAsync("#analyse-error", "has other columns");
        Assert.StartsWith("V2 ~ ", await page.InputValueAsync("#formula"));
        Assert.Empty((await silo.CallAsync("GET jobs"))["jobs"].AsArray());
        await page.SelectOptionAsync("#command", "twoway");
        await page.FillAsync("#formula", "");
        await page.ClickAsync("#run");
        await page.FrameLocator("iframe")
            .GetByRole(AriaRole.Heading, new() { Name = "table.csv: twoway" })
            .WaitForAsync();

        await ChooseAsync(Encoding.UTF8.GetString(TestData.Simulate(100, 50)));
        await page.SelectOptionAsync("#command", "sweep");
        await page.FillAsync("#options", "--exhaustive");
        await page.ClickAsync("#run");
        await visitor.SeesAsync("#outcome", "Running");
        await page.ClickAsync("#outcome button");
        await visitor.SeesAsync("#outcome", "Cancelled");
        await page.ClickAsync("#job-rows >> text=Resume");
        await visitor.SeesAsync("#outcome", "Running");
        Assert.Empty(visitor.Faults);
    }

    [Fact]
    public async Task Jobs_show_progress_and_their_place_and_are_cancelled_and_resumed_by_keyboard()
    {
        using var silo = new HttpSilo(["--max-memory", "1"]);
        await using var visitor = await Visitor.ArriveAsync(silo);
        var page = visitor.Page;
        await visitor.SeesAsync("#jobs", "No jobs yet");

        // Each of the two needs all the memory, so the second waits for the first.
        string data = await silo.UploadAsync(TestData.Simulate(1000, 50));
        var endless = new
        {
            command = "sweep",
            data,
            dataName = "first",
            formula = "y ~ .",
            exhaustive = true,
        };
        string first = await silo.SubmitAsync(endless);
        await visitor.SeesAsync("#job-rows tr:has(progress)", "Counting acceptable models");
        string second = await silo.SubmitAsync(endless with { dataName = "second" });
        await visitor.SeesAsync($"tr[data-key='{second}']", "Queued, number 1 in line");

        await visitor.TabToAsync($"Cancel job {first}");
        await page.Keyboard.PressAsync("Enter");
        await visitor.SeesAsync($"tr[data-key='{first}']", "Cancelled");
        await visitor.SeesAsync($"tr[data-key='{second}']", "Running");
        Assert.Equal($"Resume job {first}", await visitor.Focused);
        await page.Keyboard.PressAsync("Space");
        await visitor.SeesAsync($"tr[data-key='{first}']", "Queued, number 1 in line");
        await visitor.SeesAsync("#silo-rows tr:has(meter)", Contracts.Release.Version);
        Assert.Empty(visitor.Faults);

        silo.Process.Kill();
        await visitor.SeesAsync("#offline", "cannot be reached");
    }

    [Fact]
    public async Task Schedule_says_what_changed_and_older_jobs_are_a_page_away()
    {
        using var silo = new HttpSilo();
        await using var visitor = await Visitor.ArriveAsync(silo);
        var page = visitor.Page;
        await silo.CallAsync("PUT data/fuel", Encoding.UTF8.GetBytes(Gasoline));
        var sweep = new
        {
            command = "sweep",
            data = "store:fuel",
            formula = "yield ~ .",
        };
        await silo.CallAsync("PUT schedules/yearly?cron=@yearly", sweep);
        await page.GetByLabel("Run now: yearly").ClickAsync();
        await visitor.SeesAsync("#schedule-rows a", "Report");
        string withoutRow4 = string.Join('\n', Gasoline.Split('\n').Where((_, line) => line != 4));
        await silo.CallAsync("PUT data/fuel", Encoding.UTF8.GetBytes(withoutRow4));
        await page.GetByLabel("Run now: yearly").ClickAsync();
        await visitor.SeesAsync("#schedule-rows", "changed from gravity + temp10 + endpoint to temp10 + endpoint");

        // Jobs of one second are listed in no particular order.
        await Task.Delay(TimeSpan.FromSeconds(1));
        for (int count = 0; count < 25; count++)
            await silo.SubmitAsync(sweep with { command = "select" });
        await visitor.SeesAsync("#job-rows tr:nth-child(25)", "select");
        await page.ClickAsync("#older");
        await page.Locator("#newer").WaitForAsync();
        Assert.Equal(2, await page.Locator("#job-rows tr").CountAsync());
        var tab = await page.Context.RunAndWaitForPageAsync(() =>
            page.Locator("#job-rows >> text=Report").Last.ClickAsync()
        );
        await tab.GetByRole(AriaRole.Heading, new() { Name = "fuel: sweep" }).WaitForAsync();

        page.Dialog += (_, question) => question.AcceptAsync();
        await page.Locator("#job-rows >> text=Delete").Last.ClickAsync();
        await Eventually.HoldsAsync(async () => await page.Locator("#job-rows tr").CountAsync() == 1);
        Assert.Empty(visitor.Faults);
    }
}
