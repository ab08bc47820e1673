using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PiLocator.Devices.Tests.Rigs;

/// <summary>A real server that runs for the length of a test.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly Process _process;

    /// <param name="command">Variables as NAME=VALUE, then the program and its arguments.</param>
    public Daemon(params string[] command)
    {
        _process = Tool.Start("env", command);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static NetworkAddress FreeAddress(SocketType type = SocketType.Stream)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return new("127.0.0.1", ((IPEndPoint)socket.LocalEndPoint!).Port);
    }

    /// <summary>gpsd, reading this port or none, and kept off the machine's own message bus.</summary>
    public static Daemon Gpsd(NetworkAddress address, Machine machine, Pty? gps) => new(
    [
        $"DBUS_SYSTEM_BUS_ADDRESS=unix:path={machine["run/no-bus"]}", "GPSD_SHM_KEY=0x50694c6f",
        "/usr/sbin/gpsd", "-N", "-n", "-b", "-S", $"{address.Port}", "-F", machine["run/gpsd.sock"],
        .. gps is null ? [] : new[] { Hardware.Target(gps.Path) },
    ]);

    public void Stop()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Stop();
        _process.Dispose();
    }
}
