using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PiLocator.Devices.Native;

namespace PiLocator.Devices.Serial;

/// <summary>An open serial port.</summary>
/// <remarks>
/// <see cref="SerialPort"/> claims the port and sets its mode, speed and signals. The bytes pass through a descriptor beside it:
/// SerialPort's own reading wakes a thousand times a second, stays "open" after unplugging, and gives one error for a port
/// that is missing, busy or forbidden.
/// </remarks>
internal sealed class SerialLine : IDisposable
{
    private const int WaitMs = 200;

    private readonly SafeFileHandle _file;
    private readonly SerialPort _port;

    /// <exception cref="DeviceException">The port is missing, busy, forbidden or no serial port.</exception>
    public SerialLine(string path, int baud, Hardware hardware)
    {
        _file = OpenFile(path, hardware);
        _port = new SerialPort(path, baud);
        try
        {
            _port.Open();

            // What waited in the port would be stamped as if it were new.
            _port.DiscardInBuffer();
            RaiseDtr();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Dispose();
            throw new DeviceException(
                $"{path} cannot be set up as a serial port at {baud} baud: check its name and speed", fault);
        }
    }

    public void SetBaud(int baud)
    {
        try
        {
            _port.BaudRate = baud;
            _port.DiscardInBuffer();
        }
        catch (Exception fault) when (fault is IOException or ArgumentException)
        {
            // An adapter that lacks this speed keeps the last; one that has gone fails the next read.
        }
    }

    /// <summary>Waits a moment for bytes, and returns how many came.</summary>
    public int Read(Span<byte> buffer)
    {
        if (!Libc.WaitToRead(_file, WaitMs))
            return 0;

        var count = (int)Libc.Read(_file, buffer, buffer.Length);
        return count > 0 ? count
            : count < 0 && Marshal.GetLastPInvokeError() is Libc.TryAgain or Libc.Interrupted ? 0
            : throw Missing(_port.PortName);
    }

    /// <summary>Never waits; false if the bytes did not all fit.</summary>
    public bool Write(ReadOnlySpan<byte> bytes) => Libc.Write(_file, bytes, bytes.Length) == bytes.Length;

    public void Dispose()
    {
        _file.Dispose();
        _port.Dispose();
    }

    // Boards with USB on the chip send nothing until DTR is up. RTS stays down: on a radio's cable it often keys the transmitter.
    private void RaiseDtr()
    {
        try
        {
            _port.DtrEnable = true;
        }
        catch (IOException)
        {
            // Pseudo-terminals and some adapters have no such signal.
        }
    }

    private static SafeFileHandle OpenFile(string path, Hardware hardware)
    {
        if (!OperatingSystem.IsLinux())
            throw new DeviceException($"{path} cannot be read: serial devices need Linux; use gpsd, rtltcp or mavlink:udp");

        // A missing port is tried each second, and the search for its holder reads every process.
        if (!Path.Exists(Hardware.Target(path)))
            throw Missing(path);

        // Root may open a port that another program has claimed, and each would then get half of the bytes.
        if (PortHolder.Of(path, hardware) is { } holder)
            throw PortHolder.Busy(path, holder);

        var file = Libc.Open(path, Libc.ReadWrite | Libc.NotControlling | Libc.NonBlocking | Libc.CloseOnExec);
        if (file is null)
        {
            throw Marshal.GetLastPInvokeError() switch
            {
                Libc.NoSuchFile => Missing(path),
                Libc.Busy => PortHolder.Busy(path, PortHolder.Likely(hardware)),
                Libc.AccessDenied or Libc.NotPermitted =>
                    new DeviceException($"{path} is not ours to open: {Groups.Join(Groups.SerialPorts)}"),
                var error =>
                    new DeviceException($"{path} cannot be opened ({Marshal.GetPInvokeErrorMessage(error)}): plug it in again"),
            };
        }

        // At once: Linux opens a port with its echo on, and a GPS or a bootloader would take its own words for commands.
        Libc.MakeRaw(file);
        return file;
    }

    private static DeviceException Missing(string path) => new($"{path} is not there: plug it in, or check its cable");
}
