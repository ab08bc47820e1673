using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PiLocator.Tests;

/// <summary>Hamlib's real rotctld with its dummy rotator, which turns 6° a second, on a free port of this machine.</summary>
internal sealed class DummyRotctld(string settings = "") : IDisposable
{
    private Process? _process;

    public int Port { get; } = FreePort();

    public async Task StartAsync()
    {
        _process = Tool.Start(
            "rotctld", ["-m", "1", "-T", "127.0.0.1", "-t", $"{Port}", .. settings == "" ? [] : new[] { "-C", settings }]);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (true)
        {
            try
            {
                using var client = new TcpClient();
                await client.ConnectAsync(IPAddress.Loopback, Port, patience.Token);
                return;
            }
            catch (SocketException)
            {
                await Task.Delay(20, patience.Token);
            }
        }
    }

    /// <summary>Kills it. It can be started again, on the same port.</summary>
    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
