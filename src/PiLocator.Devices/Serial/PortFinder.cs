namespace PiLocator.Devices.Serial;

/// <summary>What is known of a port: its device, or why it cannot be opened, or neither while we listen.</summary>
internal sealed record PortState(SerialAddress Address, SerialDevice? Device, string? Fault)
{
    public bool IsUnknown => Device is null && Fault is null;
}

/// <summary>Finds out what is on each serial port, for both <c>auto</c> sources at once.</summary>
internal sealed class PortFinder(Hardware hardware)
{
    private static readonly TimeSpan LookPause = TimeSpan.FromSeconds(0.25), RetryPause = TimeSpan.FromSeconds(2);
    private static readonly string[] Patterns = ["gps*", "ttyACM*", "ttyUSB*", "rfcomm*", "serial0"];

    private readonly Dictionary<string, Entry> _known = [];
    private readonly HashSet<string> _named = [];
    private readonly Lock _gate = new();

    /// <summary>Whether the search may yet find something.</summary>
    public bool IsListening
    {
        get
        {
            lock (_gate)
                return _known.Values.Any(entry => entry.Probe.State.IsUnknown);
        }
    }

    /// <summary>Each port once, by its by-id name where it has one: ttyUSB numbers change from boot to boot.</summary>
    public IReadOnlyList<string> List()
    {
        var consoles = hardware.ReadText("sys/class/tty/console/active").Split(' ');

        // On a Pi 5 serial0 is the debug socket, and the header is ttyAMA0. On earlier ones that is Bluetooth's.
        var isPi5 = hardware.ReadText("proc/device-tree/compatible").Contains("brcm,bcm2712", StringComparison.Ordinal);
        string[] patterns = isPi5 ? [.. Patterns, "ttyAMA0"] : Patterns;
        return [.. hardware.List("dev/serial/by-id")
            .Concat(patterns.SelectMany(pattern => hardware.List("dev", pattern)))
            .DistinctBy(Hardware.Target)
            .Where(path => File.Exists(Hardware.Target(path)) && !consoles.Contains(Path.GetFileName(Hardware.Target(path))))];
    }

    /// <summary>Parses a port that the user has named, which the search then leaves alone.</summary>
    public SerialAddress Reserve(string text)
    {
        var address = SerialAddress.Parse(text);
        lock (_gate)
            _named.Add(address.Path);
        return address;
    }

    /// <summary>
    /// What is known once a wanted device shows, or every port is settled, or the time is up. Listening goes on.
    /// </summary>
    public async Task<List<PortState>> SurveyAsync(Predicate<PortState> wanted, TimeSpan within, CancellationToken cancel)
    {
        for (var waited = TimeSpan.Zero; ; waited += LookPause)
        {
            var ports = Survey(cancel);
            if (ports.Exists(wanted) || !ports.Exists(port => port.IsUnknown) || waited >= within)
                return ports;
            await Task.Delay(LookPause, cancel);
        }
    }

    /// <summary>After a fault the same name may be another device, so it is listened to afresh.</summary>
    public void Forget(SerialAddress address)
    {
        lock (_gate)
            _known.Remove(address.Path);
    }

    private List<PortState> Survey(CancellationToken cancel)
    {
        lock (_gate)
        {
            var paths = List().ExceptBy(_named.Select(Hardware.Target), Hardware.Target).ToList();
            foreach (var gone in _known.Keys.Except(paths).ToList())
                _known.Remove(gone);
            return paths.ConvertAll(path => Look(path, cancel));
        }
    }

    private PortState Look(string path, CancellationToken cancel)
    {
        var entry = _known.GetValueOrDefault(path);
        if (entry is null || (entry.Probe.HasEnded && IsStale(entry, path)))
        {
            var probe = new PortProbe(path, entry?.Probe.State.Fault, hardware, cancel);
            _known[path] = entry = new(probe, hardware.Clock.GetTimestamp(), PluggedAt(path));
        }
        entry.Probe.KeepListening();
        return entry.Probe.State;
    }

    private bool IsStale(Entry entry, string path) =>
        entry.Probe.State.Device is not null
            ? entry.Plugged != PluggedAt(path)
            : hardware.Clock.GetElapsedTime(entry.Started) > RetryPause;

    // udev makes a link anew for each plugging. A plain device node's time moves with its traffic, and tells nothing.
    private static DateTime? PluggedAt(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.LastWriteTimeUtc : null;

    private sealed record Entry(PortProbe Probe, long Started, DateTime? Plugged);
}
