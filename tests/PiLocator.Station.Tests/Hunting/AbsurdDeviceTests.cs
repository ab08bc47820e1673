using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Drawing.Panels;
using PiLocator.Formats.Counter;
using PiLocator.Formats.Journal;
using PiLocator.Formats.State;
using PiLocator.Simulation;
using PiLocator.Station.Terminal;
using Spectre.Console;

namespace PiLocator.Station.Tests.Hunting;

/// <summary>
/// Devices that say whatever their protocols allow, in spells within a real flight. It goes through every stage, to each
/// display and into the journal, and nothing may throw.
/// </summary>
public sealed class AbsurdDeviceTests : IDisposable
{
    private static readonly SimulatedHunt World = new(new Scene { DurationS = 400 }, 3);

    // gpsd's are the widest: any date, and any number below a million.
    private static readonly double[] Numbers = [0, 1e-300, -1, 0.49, 349, 360, -360, 9000, 59_000, 999_999, -999_999];
    private static readonly double[] StepsS = [-1e11, -1e9, -86_400, -3601, -18, -1, 0.001, 11, 3601, 86_400, 1e9, 3.0e10, 1e12];
    private static readonly double[] Milliseconds = [0, 1, 59_999, 1e6, 536_870_911, uint.MaxValue, 1e19];

    private readonly Dictionary<string, Dictionary<string, StringBuilder>> _journals = [];
    private readonly PanelRenderer _panel = new(128, 64);
    private readonly StatusLog _log = new(TimeProvider.System);

    /// <summary>TEST_PILOCATOR_SEEDS asks for a longer search.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("TEST_PILOCATOR_SEEDS"), out var n) ? n : 12)];

    public void Dispose() => _panel.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_GPS_and_no_counter_ends_the_station(int seed)
    {
        var random = new Random(seed);
        var pipeline = new Pipeline(new(), Save);
        var counter = new CounterClock();
        var pitches = World.Observe().Pings.ToLookup(ping => (int)(ping.Time - World.Scene.Start).TotalSeconds);
        Func<GpsFix, GpsFix> gpsFault = fix => fix;
        Func<double[], double[]> counterFault = fields => fields;
        var passed = 0;
        for (var second = 0; second < World.GpsEpochs.Count; second++)
        {
            if (second == 0 || random.Next(45) == 0)
                gpsFault = GpsFault(random);
            if (second == 0 || random.Next(45) == 0)
                counterFault = CounterFault(random);

            pipeline.Take(new HuntInput.Fix(gpsFault(World.GpsEpochs[second].Fix), second, "test"), second);
            foreach (var ping in pitches[second])
            {
                var fields = counterFault([1e3 * second + 600, 1e3 * second + 500, ping.FrequencyHz, 20, 100]);
                var body = $"PPLCB,{string.Join(',', fields.Select(field => $"{field:0.##}"))}";
                if (CounterLine.Parse($"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}") is not BeepSentence beep)
                    continue;
                var heard = new TimedBeep(second + 0.6, beep.FrequencyHz, beep.SnrDb, beep.DurationS);
                pipeline.Take(new HuntInput.Beep(counter.Time(heard, beep.MiddleS, beep.SentS), Stream: 0), second + 0.6);
                passed++;
            }

            if (second % 23 == 0)
                pipeline.Take(new HuntInput.Command(HuntCommand.Mark), second + 0.7);
            if (second % 57 == 0)
                pipeline.Solve(second + 0.7);
            Show(pipeline.Describe(second + 0.7), everywhere: second % 19 == 0);
        }

        Assert.NotEqual(0, passed);
        AssertJournalsReadBack();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_samples_end_the_station(bool isIq)
    {
        var random = new Random(19);
        var pipeline = new Pipeline(new(), Save);
        var format = isIq ? new SignalFormat(SignalKind.Iq, 8000, 433.2e6) : new(SignalKind.Audio, 8000);
        var samples = new float[8000 * format.FloatsPerSample];
        Func<int, float>[] signals =
        [
            _ => 0,
            _ => -1,
            i => i % 2 == 0 ? 1 : -1,
            i => i == 0 ? 1 : 0,
            i => i < 800 ? i / 4 % 2 * 2 - 1 : 0,
            i => i < 800 ? MathF.Sin(i) / 32_768 : 0,
            i => MathF.Sin(1e-4f * i * i),
            _ => random.Next(2) * 2 - 1,
        ];
        var second = 0;
        foreach (var signal in signals.Concat(signals.Reverse()))
        {
            for (var end = second + random.Next(3, 16); second < end; second++)
            {
                for (var i = 0; i < samples.Length; i++)
                    samples[i] = signal(i);
                pipeline.Take(new HuntInput.Fix(World.GpsEpochs[second].Fix, second, "test"), second);
                pipeline.Hear(format, samples, second + 1);
                Show(pipeline.Describe(second + 1), everywhere: second == end - 1);
            }

            pipeline.Solve(second);
        }

        AssertJournalsReadBack();
    }

    /// <summary>A value that stays, one that changes with each report, or none.</summary>
    private static Func<double> Values(Random random, double[] choices)
    {
        var steady = random.GetItems(choices, 1)[0];
        return random.Next(3) == 0 ? () => random.GetItems(choices, 1)[0] : () => steady;
    }

    private static Func<GpsFix, GpsFix> GpsFault(Random random)
    {
        var number = Values(random, Numbers);
        var stepS = Values(random, StepsS);
        var latitude = Values(random, [90, -90, 89.999_999, 1e-9, -44.9]);
        var longitude = Values(random, [180, -180, 179.999_999, 1e-9, 111.4]);
        Func<GpsFix, GpsFix>[] faults =
        [
            fix => fix,
            fix => fix with { Time = Stepped(fix.Time, stepS()) },
            fix => fix with { Time = World.Scene.Start },
            fix => fix with { Latitude = latitude() },
            fix => fix with { Latitude = latitude(), Longitude = longitude(), SpeedMps = 0 },
            fix => fix with { Latitude = -fix.Latitude, Longitude = fix.Longitude + 180 },
            fix => fix with { AltitudeM = number() },
            fix => fix with { SpeedMps = number() },
            fix => fix with { CourseDeg = number() },
            fix => fix with { ClimbMps = number() },
            fix => fix with { VariationDeg = number() },
            fix => fix with { AccuracyM = Accuracy.FromRadius68(number()) },
            fix => new(fix.Time, fix.Latitude, fix.Longitude),
        ];
        var both = random.GetItems(faults, 2);
        return random.Next(3) == 0 ? faults[0] : fix => both[0](both[1](fix));
    }

    private static DateTime Stepped(DateTime time, double seconds) => new(
        (long)Math.Clamp(time.Ticks + seconds * TimeSpan.TicksPerSecond, 0, DateTime.MaxValue.Ticks - 1000), DateTimeKind.Utc);

    /// <summary>The fields are the times of sending and of the middle, the pitch, the strength and the length.</summary>
    private static Func<double[], double[]> CounterFault(Random random)
    {
        var ms = Values(random, Milliseconds);
        var hz = Values(random, [0.01, 1, 23_999, 1e15]);
        var db = Values(random, [-300, 0, 300, 1e15]);
        var rate = random.GetItems([0.001, 0.5, 2, 1000], 1)[0];
        Func<double[], double[]>[] faults =
        [
            beep => beep,
            beep => beep,
            beep => ms() is var now ? [now, now, .. beep[2..]] : [],
            beep => [beep[0], ms(), .. beep[2..]],
            beep => [beep[0] * rate, beep[0] * rate, .. beep[2..]],
            beep => [.. beep[..2], hz(), .. beep[3..]],
            beep => [.. beep[..3], db(), ms()],
        ];
        return random.GetItems(faults, 1)[0];
    }

    private void Show(Snapshot snapshot, bool everywhere)
    {
        Assert.Null(snapshot.Findings?.Fault);
        _log.On(snapshot, pageAddress: null);
        if (!everywhere)
            return;

        Assert.NotEmpty(snapshot.ToJson(Showing.Live));
        Assert.NotEmpty(new TerminalScreen(80, 24, ColorSystemSupport.NoColors).Draw(snapshot, new()));
        foreach (var view in Enum.GetValues<View>())
            _panel.Draw(new(snapshot, default), view, link: null, tick: 0);
    }

    private void Save(HuntEffect.Journal row)
    {
        if (!_journals.TryGetValue(row.Hunt.Name, out var files))
        {
            files = JournalFormat.NewFiles(row.Hunt).ToDictionary(file => file.File, file => new StringBuilder(file.Text));
            _journals[row.Hunt.Name] = files;
        }

        var (file, text) = JournalFormat.Row(row.Hunt, row.Entry);
        files[file].Append(text);
    }

    /// <summary>What the station wrote, the next start must be able to read.</summary>
    private void AssertJournalsReadBack()
    {
        Assert.NotEmpty(_journals);
        foreach (var (name, files) in _journals)
        {
            var journal = new JournalReader(name, file => new MemoryStream(Encoding.UTF8.GetBytes(files[file].ToString())));
            Show(Logs.Review(journal), everywhere: true);
            Assert.All(journal.Warnings, Assert.Fail);
        }
    }
}
