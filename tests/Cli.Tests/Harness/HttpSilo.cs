using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Influence.Cli.Tests.Harness;

/// <summary>A silo process that serves HTTP from a folder of its own, and a client for it.</summary>
public sealed class HttpSilo : IAsyncLifetime, IDisposable
{
    private readonly TemporaryFolder folder = new();

    public HttpSilo()
        : this([]) { }

    internal HttpSilo(string[] options, string token = null, Action<ProcessStartInfo> configure = null)
    {
        Process = new SiloProcess(folder.Path, ["--http-port", $"{Port}", .. options], start =>
        {
            start.Environment["INFLUENCE_TOKEN"] = token;
            configure?.Invoke(start);
        });
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
        {
            BaseAddress = new Uri($"{Address}/v1/"),
            Timeout = Eventually.Patience,
        };
    }

    public int Port { get; } = Ports.Next();

    public string Address => $"http://127.0.0.1:{Port}";

    public HttpClient Client { get; }

    internal SiloProcess Process { get; }

    public Task InitializeAsync() => Process.ReadyAsync();

    /// <summary>Sends bytes as they are, and any other body as JSON.</summary>
    public async Task<HttpResponseMessage> SendAsync(string route, object body = null, params string[] headers)
    {
        string[] words = route.Split(' ');
        using var request = new HttpRequestMessage(HttpMethod.Parse(words[0]), words[1])
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                byte[] bytes => new ByteArrayContent(bytes),
                _ => new StringContent(JsonSerializer.Serialize(body)),
            },
        };
        foreach (string[] header in headers.Select(line => line.Split(": ")))
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        return await Client.SendAsync(request);
    }

    /// <summary>The JSON of an answer that must be a success.</summary>
    public async Task<JsonNode> CallAsync(string route, object body = null, params string[] headers)
    {
        using var response = await SendAsync(route, body, headers);
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{route}: {text}");
        return text == "" ? null : JsonNode.Parse(text);
    }

    public async Task<string> UploadAsync(byte[] data) => (string)(await CallAsync("POST uploads", data))["data"];

    public async Task<string> SubmitAsync(object job, params string[] headers) =>
        (string)(await CallAsync("POST jobs", job, headers))["id"];

    /// <summary>Submits a job that would take years.</summary>
    public async Task<string> SubmitEndlessAsync(string dataName = "endless")
    {
        string data = await UploadAsync(TestData.Simulate(100, 50));
        return await SubmitAsync(
            new
            {
                command = "sweep",
                data,
                dataName,
                formula = "y ~ .",
                exhaustive = true,
            }
        );
    }

    public Task ReachesAsync(string id, string state) =>
        Eventually.HoldsAsync(async () => (string)(await CallAsync($"GET jobs/{id}"))["state"] == state);

    public static async Task IsProblemAsync(
        Task<HttpResponseMessage> sending,
        HttpStatusCode status,
        string mention,
        string kind = "badInput"
    )
    {
        using var response = await sending;
        var problem = JsonNode.Parse(await response.Content.ReadAsStringAsync());
        Assert.Equal(
            (status, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType.MediaType)
        );
        Assert.Equal(((int)status, kind), ((int)problem["status"], (string)problem["kind"]));
        Assert.Contains(mention, (string)problem["detail"]);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Client.Dispose();
        Process.Dispose();
        folder.Dispose();
    }
}
