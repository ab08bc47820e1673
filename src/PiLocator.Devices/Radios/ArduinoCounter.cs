using PiLocator.Devices.Serial;
using PiLocator.Formats.Counter;

namespace PiLocator.Devices.Radios;

/// <summary>An Arduino that listens to a radio's audio and sends a <see cref="CounterLine"/> for each beep.</summary>
internal sealed class ArduinoCounter(SerialAddress address, Hardware hardware) : IRadioSource
{
    // Our firmware speaks every second. The paper's is silent between beeps, through call signs and out of range.
    private static readonly TimeSpan FirmwareSilence = TimeSpan.FromSeconds(5), PaperSilence = TimeSpan.FromSeconds(30);

    // Of full scale. Below the quietest, not even a radio's hiss is there.
    private const double LoudestPeak = 0.98, QuietestPeak = 0.01;

    private readonly SerialListener _port = new(address, [115_200, 9600, 57_600, 38_400, 19_200], hardware);

    public string Name => $"arduino:{_port.Address}";

    public IAsyncEnumerable<RadioReport> ReadAsync(CancellationToken cancel) =>
        Feed<RadioReport>.ReadAsync(Name, hardware.Clock, Read, cancel);

    private void Read(Feed<RadioReport> feed)
    {
        var lines = new LineSplitter();
        var level = LevelWatch.ForAudio();
        var isOurs = false;
        var wasReset = false;
        var lastSentS = 0.0;
        feed.Expect(PaperSilence, () => _port.Complaint(
            "beeps", "check its cable, unless it is the paper's counter and no beacon is in range"));
        _port.Listen(Hear, () => feed.Stop.IsCancellationRequested);

        bool Hear(ReadOnlySpan<byte> bytes, long arrived)
        {
            var understood = false;
            foreach (var line in lines.Push(bytes).Select(CounterLine.Parse))
            {
                // From our firmware, a bare number can only be a scrap of a damaged sentence.
                if (line is null || (isOurs && line is BarePitch))
                    continue;
                if (!isOurs && (isOurs = line is not BarePitch))
                    feed.Expect(FirmwareSilence, () => $"the Arduino on {_port.Path} has gone silent: check its cable");

                // A Nano that browns out leaves its port open. The beeps alone may not show it, if they are far apart.
                var sentS = (line as StatusSentence)?.SentS ?? lastSentS;
                wasReset |= sentS < lastSentS;
                lastSentS = sentS;
                feed.Give(Report(line, arrived, level, wasReset));
                wasReset &= line is not BeepSentence;
                understood = true;
            }
            return understood;
        }
    }

    private static RadioReport Report(CounterLine line, long arrived, LevelWatch level, bool wasReset) => line switch
    {
        BeepSentence beep => new CountedBeep(arrived, beep.FrequencyHz, beep.SnrDb, beep.DurationS, beep.MiddleS, beep.SentS)
        {
            AfterReset = wasReset,
        },
        StatusSentence status =>
            new RadioHealth(arrived, level.Judge(1, status.Peak >= LoudestPeak, status.Peak < QuietestPeak), status.NoiseFloorDb),
        _ => new CountedBeep(arrived, ((BarePitch)line).FrequencyHz),
    };
}
