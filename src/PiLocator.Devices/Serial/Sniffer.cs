using PiLocator.Formats.Counter;
using PiLocator.Formats.Mavlink;

namespace PiLocator.Devices.Serial;

internal enum SerialDevice
{
    Gps,
    Autopilot,
    Counter,
}

/// <summary>Tells what a serial device is by what it sends.</summary>
internal sealed class Sniffer
{
    // A bare number has no checksum, and a thermometer sends them too: it takes two, both in a radio's audio band.
    private const int PitchesNeeded = 2;
    private const double LowestPitchHz = 200, HighestPitchHz = 4000;

    private readonly LineSplitter _lines = new();
    private readonly MavlinkSplitter _frames = new();
    private int _pitches;

    /// <summary>Null until it is certain.</summary>
    public SerialDevice? Device { get; private set; }

    /// <summary>True once the bytes have made sense, which shows that the speed is right.</summary>
    public bool Push(ReadOnlySpan<byte> bytes)
    {
        if (_frames.Push(bytes).Exists(message => message is not Heartbeat { FromAutopilot: false }))
            Device ??= SerialDevice.Autopilot;
        foreach (var line in _lines.Push(bytes))
            Device ??= Recognise(line);
        return Device is not null || _pitches > 0;
    }

    private SerialDevice? Recognise(string line) => CounterLine.Parse(line) switch
    {
        BarePitch { FrequencyHz: >= LowestPitchHz and <= HighestPitchHz } =>
            ++_pitches >= PitchesNeeded ? SerialDevice.Counter : null,
        BeepSentence or StatusSentence => SerialDevice.Counter,
        _ => IsPosition(line) ? SerialDevice.Gps : null,
    };

    // Any talker will do; a wind vane or a compass speaks NMEA too, but not these sentences.
    private static bool IsPosition(string line) =>
        CounterLine.CheckedFields(line[Math.Max(0, line.LastIndexOf('$'))..].TrimEnd())
            is [[not 'P', _, .. "RMC" or "GGA" or "GNS"], _, ..];
}
