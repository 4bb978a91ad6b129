using System.Net;
using System.Net.Sockets;

namespace Influence.Tests;

internal static class Ports
{
    // Below the range that the system hands to outgoing connections, and apart for each test process.
    private static int last = 12_000 + (Environment.ProcessId % 60 * 300);

    /// <summary>The first of some free loopback ports in a row that no other test of this process is given.</summary>
    public static int Next(int count = 1)
    {
        while (true)
        {
            int first = Interlocked.Add(ref last, count) - count;
            if (Enumerable.Range(first, count).All(IsFree))
                return first;
        }
    }

    public static async Task<bool> IsOpenAsync(int port)
    {
        using var client = new TcpClient();
        return await Record.ExceptionAsync(() => client.ConnectAsync(IPAddress.Loopback, port)) is null;
    }

    private static bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        return Record.Exception(() => socket.Bind(new IPEndPoint(IPAddress.Loopback, port))) is null;
    }
}
