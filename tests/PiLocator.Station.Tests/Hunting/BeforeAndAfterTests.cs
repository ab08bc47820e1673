using System.Net;
using System.Net.Sockets;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Signals;
using PiLocator.Devices;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using PiLocator.Station.Settings;
using PiLocator.Station.Tests.Hunting.Fakes;

namespace PiLocator.Station.Tests.Hunting;

/// <summary>The whole station, as its settings are changed, the beacon is found, and a fault report is gathered.</summary>
public sealed class BeforeAndAfterTests : IDisposable
{
    private static readonly SimulatedHunt World = new(new Scene { DurationS = 170 }, 3);

    private readonly ScratchFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task Another_frequency_retunes_the_detector_and_begins_a_hunt_and_a_landing_does_not()
    {
        await using var station = new TestStation(_data.Path, "frequency=433.23", "search=5k");
        var radio = World.Iq(25, 96_000);
        var deaf = await station.PlayAsync(World, radio, 0, 12);

        Change(station, "frequency", "433.2");
        var hearing = await station.PlayAsync(World, radio, 12, 30);
        Change(station, "near", "44.9,-68.6");
        var told = await station.PlayAsync(World, radio, 30, 35);

        Assert.Equal((0, 433.2e6), (deaf.PingsReceived, hearing.Hunt!.CarrierHz));
        Assert.InRange(hearing.PingsReceived, 10, 18);
        Assert.Equal((hearing.Hunt, 44.9), (told.Hunt, told.Near?.Place.Latitude));
        Assert.InRange(told.PingsReceived - hearing.PingsReceived, 4, 6);
    }

    [Fact]
    public async Task The_pitch_of_another_beacon_has_that_one_followed_in_a_hunt_of_its_own()
    {
        await using var station = new TestStation(_data.Path);
        IEnumerable<Tone> Train(double hz, double snrDb, double firstS) =>
            Enumerable.Range(0, 60).Select(beep => new Tone(firstS + beep, 0.1, hz).WithSnr(snrDb));
        var radio = new Radio(new(SignalKind.Audio, 8000), 60, [.. Train(700, 32, 0.2), .. Train(1900, 24, 0.6)], 1);
        var loudest = await station.PlayAsync(World, radio, 0, 15);

        Change(station, "pitch", "750");
        var same = await station.PlayAsync(World, radio, 15, 30);
        Change(station, "pitch", "1900");
        var other = await station.PlayAsync(World, radio, 30, 45);

        Assert.Equal(loudest.Hunt, same.Hunt);
        Assert.InRange(same.PingsReceived, 25, 30);
        Assert.Equal(1900, other.LastBeep!.FrequencyHz, 5.0);
        Assert.NotEqual(same.Hunt, other.Hunt);
        Assert.InRange(other.PingsReceived, 10, 15);
    }

    [Fact]
    public async Task Recording_that_waits_for_the_gps_says_so()
    {
        await using var station = new TestStation(_data.Path, "record=yes");
        var format = new SignalFormat(SignalKind.Audio, 8000);
        for (var second = 1; second < 40; second++)
            await station.Radio.SendAsync(new SampleBlock(station.At(second), format, new float[8000]));

        var waiting = await station.SettledAsync();

        Assert.Contains(new Warning.RecordingNeedsGps(), waiting.Warnings);
    }

    [Fact]
    public async Task Recording_with_a_list_says_that_it_keeps_nothing()
    {
        await using var station = new TestStation(_data.Path, "record=yes", "beacon-list=doe = 150.125");
        var format = new SignalFormat(SignalKind.Iq, 240_000) { CenterHz = 150.1e6 };
        await station.Radio.SendAsync(new SampleBlock(station.At(1), format, new float[24_000]));

        var shown = await station.SettledAsync();

        Assert.Contains(new Warning.ListNotRecorded(), shown.Warnings);
    }

    [Fact]
    public async Task Rows_that_are_left_out_of_a_list_are_named_also_where_the_list_stays_the_same()
    {
        await using var station = new TestStation(_data.Path, "beacon-list=Doe = 150.125");
        await station.SettledAsync();

        Change(station, "beacon_list", "name,frequency\nDoe,150.125\nElk,\n");

        await TestStation.UntilAsync(() => station.Said.Any(line => line.Contains("line 3 ('Elk') has no frequency")));
        Assert.Equal("Doe = 150.125M", station.Get<LiveSettings>().Values["beacon-list"]);
    }

    [Fact]
    public async Task The_radio_is_opened_anew_when_its_tuning_changes_and_only_then()
    {
        var live = new LiveSettings(new() { Data = _data.Path });
        var opened = new List<RadioTuning>();
        var radio = new TunedRadio(live, tuning => new EndlessRadio(tuning, opened));
        await using var blocks = radio.ReadAsync(TestContext.Current.CancellationToken)
            .GetAsyncEnumerator(TestContext.Current.CancellationToken);

        foreach (var (name, value) in new[] { ("record", "yes"), ("frequency", "150"), ("near", "1,2"), ("gain", "20") })
        {
            live.Change(new Dictionary<string, string> { [name] = value });
            await blocks.MoveNextAsync();
            Assert.Equal(live.Current.Tuning.Format, ((SampleBlock)blocks.Current).Format);
        }

        Assert.Equal([(433.2e6, 400), (150e6, 400), (150e6, 200)], opened.Select(each => (each.CarrierHz, each.GainTenthsDb)));
    }

    [Fact]
    public async Task A_hunt_goes_on_after_a_restart_though_the_page_cannot_be_served()
    {
        int pings;
        await using (var station = new TestStation(_data.Path))
            pings = await station.PlayAsync(World, 0, 30);
        using var otherServer = new TcpListener(IPAddress.Loopback, 0);
        otherServer.Start();

        await using var again = new TestStation(_data.Path, $"listen={otherServer.LocalEndpoint}");
        var shown = await again.SettledAsync();

        Assert.Null(again.Get<Wiring.PageLink>().Address);
        Assert.InRange(shown.PingsReceived, pings - 1, pings);
    }

    [Fact]
    public async Task A_find_is_kept_and_the_beacon_that_is_carried_off_does_not_spoil_the_answer_even_after_a_restart()
    {
        Snapshot found;
        await using (var station = new TestStation(_data.Path))
        {
            await station.PlayAsync(World, 0, 150);
            found = await station.ObeyAsync(HuntCommand.Found(World.Beacon));
        }

        await using var again = new TestStation(_data.Path);
        await again.PlayAsync(World, 152, 160);
        var resumed = await again.SettledAsync();
        await again.ObeyAsync(new(CommandKind.Unfound));
        await again.PlayAsync(World, 161, 170);
        var takenBack = await again.SettledAsync();

        Assert.InRange(resumed.Found!.Value.DistanceM(World.Beacon), 0, 0.1);
        Assert.Equal(found.PingsReceived, resumed.PingsReceived);
        Assert.Null(takenBack.Found);
        Assert.InRange(takenBack.PingsReceived - found.PingsReceived, 5, 10);
    }

    [Fact]
    public async Task A_place_given_before_a_rehearsal_stops_no_ping_and_does_not_move_the_answer()
    {
        await using var station = new TestStation(_data.Path);
        var sent = await station.PlayAsync(World, 0, 2);
        await station.ObeyAsync(HuntCommand.Found(World.Beacon with { Latitude = World.Beacon.Latitude + 0.01 }));

        sent += await station.PlayAsync(World, 2, 160);

        var snapshot = await station.SettledAsync();
        Assert.Equal(sent, snapshot.PingsReceived);
        Assert.InRange(snapshot.Answer.Candidates[0].Place.DistanceM(World.Beacon), 0, 20);
    }

    [Fact]
    public async Task The_page_takes_up_a_past_hunt_with_its_frequency_and_its_answer()
    {
        await using var station = new TestStation(_data.Path, "ground-elevation=45");
        await station.PlayAsync(World, 0, 140);
        var first = await station.SettledAsync();
        Change(station, "frequency", "150");
        Change(station, "ground-elevation", "900");
        await station.PlayAsync(World, 140, 143);
        await TestStation.UntilAsync(() => Directory.GetDirectories(_data.Path).Length == 2);
        await TestStation.UntilAsync(() => station.Get<Wiring.PageLink>().Address is not null);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        using var response = await client.PostAsync(
            $"{station.Get<Wiring.PageLink>().Address}api/hunts/{first.Hunt!.Name}/resume",
            new StringContent("{}", null, "application/json"),
            TestContext.Current.CancellationToken);
        await station.SettledAsync();
        await station.PlayAsync(World, 143, 150);

        var again = await station.UntilAsync(now => now.Hunt?.Name == first.Hunt.Name && now.Answer.Candidates.Count > 0);
        var settings = station.Get<LiveSettings>().Values;
        Assert.Equal(("433.2M", "45"), (settings["frequency"], settings["ground-elevation"]));
        Assert.InRange(again.Answer.Candidates[0].Place.DistanceM(World.Beacon), 0, 20);
    }

    [Fact]
    public async Task Each_message_is_journalled_once_also_one_from_before_the_first_fix()
    {
        await using (var station = new TestStation(_data.Path))
        {
            await station.Gps.FailAsync(new DeviceException("the GPS is unplugged, or \"gone\""));
            await station.UntilAsync(now => now.Gps.Detail is not null);
            await station.PlayAsync(World, 0, 20);
        }

        var lines = File.ReadAllLines(Path.Combine(Directory.GetDirectories(_data.Path).Single(), JournalFormat.MessagesFile));
        Assert.Single(lines, line => line.Contains("Before the first fix") && line.Contains("unplugged, or \"\"gone\"\""));
        Assert.Single(lines, line => line.Contains("gain 40"));
        Assert.Single(lines, line => line.EndsWith("Z,Radio ok. scripted", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Recording_that_is_switched_on_with_no_beacon_heard_keeps_half_a_minute_of_all()
    {
        await using (var station = new TestStation(_data.Path))
        {
            var radio = World.Audio(-60, 8000);
            await station.PlayAsync(World, radio, 0, 40);
            Change(station, "record", "yes");
            await station.PlayAsync(World, radio, 40, 90);
            await TestStation.UntilAsync(() => station.Get<Wiring.Pipes>().Band.Reader.Count == 0);
        }

        var clip = Assert.Single(new DirectoryInfo(_data.Path).GetFiles("*.wav", SearchOption.AllDirectories));
        Assert.InRange(clip.Length, 30 * 8000 * 2, 31 * 8000 * 2);
        Assert.Contains($"{World.Scene.Start.AddSeconds(40):HHmmss}", clip.Name);
    }

    private static void Change(TestStation station, string name, string value) =>
        station.Get<LiveSettings>().Change(new Dictionary<string, string> { [name] = value });

    private sealed class EndlessRadio(RadioTuning tuning, List<RadioTuning> opened) : IRadioSource
    {
        public string Name => "endless";

        public IAsyncEnumerable<RadioReport> ReadAsync(CancellationToken cancel)
        {
            opened.Add(tuning);
            SignalFormat format = tuning.Format;
            return Enumerable.Repeat<RadioReport>(new SampleBlock(0, format, new float[2]), 100).ToAsyncEnumerable();
        }
    }
}
