using System.Net;
using System.Text;
using Influence.Contracts;
using Influence.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Influence.Silo.Operations;

/// <summary>Answers an orchestrator's probes. Two fixed replies do not justify making every user of the tool install ASP.NET.</summary>
internal sealed class HealthEndpoints : IDisposable
{
    private readonly HttpListener listener = new();

    public HealthEndpoints(SiloSettings settings, int port, IServiceProvider services)
    {
        listener.Prefixes.Add(settings.ListensEverywhere ? $"http://*:{port}/" : $"http://{new IPEndPoint(settings.Listen, port)}/");
        try
        {
            listener.Start();
        }
        catch (HttpListenerException error)
        {
            throw new InfluenceException(FailureKind.BadInput, $"Cannot serve health on port {port}: {error.Message}. Change --health-port.");
        }

        ServeAsync(services.GetRequiredService<Keeper>()).Ignore();
    }

    public void Dispose() => listener.Close();

    private async Task ServeAsync(Keeper keeper)
    {
        while (listener.IsListening)
        {
            try
            {
                var context = await listener.GetContextAsync();
                (context.Response.StatusCode, string text) = context.Request.Url?.AbsolutePath switch
                {
                    "/health/live" => (200, "live"),
                    "/health/ready" => keeper.IsReady ? (200, "ready") : (503, "not in the cluster, or the store does not answer"),
                    _ => (404, "see /health/live and /health/ready"),
                };
                context.Response.ContentType = "text/plain";
                context.Response.Close(Encoding.UTF8.GetBytes($"{text}\n"), willBlock: true);
            }
            catch (Exception error) when (error is HttpListenerException or IOException or InvalidOperationException)
            {
                // The prober hung up, or the listener is closing.
            }
        }
    }
}
