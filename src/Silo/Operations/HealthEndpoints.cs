using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Influence.Silo.Operations;

/// <summary>
/// Answers an orchestrator's probes. They come without TLS or a token, under any host name, and before the silo has
/// started, so they have a port of their own.
/// </summary>
internal sealed class HealthEndpoints : IDisposable
{
    private const int LongestRequest = 8192;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly TcpListener listener;
    private readonly Keeper keeper;

    public HealthEndpoints(IPEndPoint endpoint, Keeper keeper)
    {
        (listener, this.keeper) = (new TcpListener(endpoint), keeper);
        listener.Start();
        ServeAsync().Ignore();
    }

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync()
    {
        while (true)
        {
            try
            {
                AnswerAsync(await listener.AcceptSocketAsync()).Ignore();
            }
            catch (SocketException error) when (error.SocketErrorCode != SocketError.OperationAborted)
            {
                // The prober hung up, or the process is out of sockets for the moment.
                await Task.Delay(100);
            }
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        using var timeout = new CancellationTokenSource(Patience);
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        var request = new byte[LongestRequest];
        int length = 0;
        while (
            request.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0
            && length < LongestRequest
            && await stream.ReadAsync(request.AsMemory(length), timeout.Token) is > 0 and var read
        )
            length += read;
        string status = Encoding.ASCII.GetString(request, 0, length).Split([' ', '?'], 3) switch
        {
            [_, "/health/live", _] => "200 OK",
            [_, "/health/ready", _] => keeper.IsReady ? "200 OK" : "503 Service Unavailable",
            _ => "404 Not Found",
        };
        await stream.WriteAsync(
            Encoding.ASCII.GetBytes(
                $"HTTP/1.1 {status}\r\nContent-Type: text/plain\r\n"
                    + $"Content-Length: {status.Length + 1}\r\nConnection: close\r\n\r\n{status}\n"
            ),
            timeout.Token
        );
    }
}
