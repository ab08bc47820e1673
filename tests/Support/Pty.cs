using System.Runtime.InteropServices;
using System.Text;

namespace PiLocator.Tests;

/// <summary>A serial device, played on a pseudo-terminal behind a name that stays the same when it is plugged in again.</summary>
internal sealed class Pty : IDisposable
{
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const nuint GetSettings = 0x802C542A, GetClaim = 0x80045440; // TCGETS2, TIOCGEXCL

    private readonly Lock gate = new();
    private readonly List<Timer> repeats = [];
    private int device = -1, port = -1;

    public Pty(string link)
    {
        Path = link;
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(link)!);
        Plug();
    }

    public string Path { get; }

    /// <summary>The device's speed. While the reader has set another, what is sent arrives as nonsense.</summary>
    public int? Baud { get; init; }

    /// <summary>Whether a reader has the port open. What is sent before that is thrown away, as on a real port.</summary>
    public bool IsOpen => Ask(GetClaim)[0] != 0;

    public void Plug()
    {
        lock (gate)
        {
            var (name, settings) = (new byte[64], new int[32]);
            device = posix_openpt(OpenFlags);
            if (device < 0 || unlockpt(device) != 0 || ptsname_r(device, name, name.Length) != 0)
                throw new IOException("No pseudo-terminal is to be had.");
            port = open(name, OpenFlags);
            _ = tcgetattr(port, settings);
            cfmakeraw(settings);
            _ = tcsetattr(port, 0, settings);
            File.CreateSymbolicLink(Path, Encoding.ASCII.GetString(name).TrimEnd('\0'));
        }
    }

    public void Unplug()
    {
        lock (gate)
        {
            if (device < 0)
                return;
            if (Directory.Exists(System.IO.Path.GetDirectoryName(Path)))
                File.Delete(Path);
            _ = close(port) + close(device);
            device = port = -1;
        }
    }

    public void Send(string text) => Send(Encoding.Latin1.GetBytes(text));

    /// <summary>Never waits: bytes are lost while the device is unplugged or 4 kB lie unread.</summary>
    public void Send(byte[] bytes)
    {
        const int outputSpeed = 10;
        var sent = Baud is null || Ask(GetSettings)[outputSpeed] == Baud
            ? bytes
            : Array.ConvertAll(bytes, b => (byte)(b * 37 | 0x80));
        lock (gate)
            _ = write(device, sent, sent.Length);
    }

    /// <summary>Sends the nth message twenty times a second, until disposed.</summary>
    public Pty Repeat(Func<int, string> message)
    {
        var count = -1;
        repeats.Add(new(_ => Send(message(Interlocked.Increment(ref count))), null, 0, 50));
        return this;
    }

    /// <summary>What the reader has written since the last call.</summary>
    public byte[] Received()
    {
        var bytes = new byte[4096];
        lock (gate)
            return bytes[..Math.Max(0, (int)read(device, bytes, bytes.Length))];
    }

    public void Dispose()
    {
        repeats.ForEach(timer => timer.Dispose());
        Unplug();
    }

    private int[] Ask(nuint request)
    {
        var answer = new int[16];
        lock (gate)
            _ = ioctl(port, request, answer);
        return answer;
    }

    [DllImport("libc")] private static extern int posix_openpt(int flags);
    [DllImport("libc")] private static extern int unlockpt(int device);
    [DllImport("libc")] private static extern int ptsname_r(int device, byte[] name, nint length);
    [DllImport("libc")] private static extern int open(byte[] path, int flags);
    [DllImport("libc")] private static extern int close(int file);
    [DllImport("libc")] private static extern nint read(int file, byte[] bytes, nint count);
    [DllImport("libc")] private static extern nint write(int file, byte[] bytes, nint count);
    [DllImport("libc")] private static extern int ioctl(int file, nuint request, int[] answer);
    [DllImport("libc")] private static extern int tcgetattr(int file, int[] settings);
    [DllImport("libc")] private static extern int tcsetattr(int file, int when, int[] settings);
    [DllImport("libc")] private static extern void cfmakeraw(int[] settings);
}
