using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Devices;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;
using PiLocator.Station.Services;
using PiLocator.Station.Tests.Hunting.Fakes;

namespace PiLocator.Station.Tests.Hunting;

/// <summary>The whole station, from its devices' reports to its snapshots. The system's date jumps about throughout.</summary>
public sealed class HuntingTests : IDisposable
{
    private static readonly SimulatedHunt World = new(new Scene { DurationS = 160, MiscountedShare = 0.05 }, 3);

    private readonly ScratchFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task It_finds_the_beacon_and_tells_the_ground_station_and_chasemapper()
    {
        using var chasemapper = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        await using var station = new TestStation(
            _data.Path, "statustext=yes", $"chasemapper={chasemapper.Client.LocalEndPoint}", "variation=-15");
        var sent = await station.PlayAsync(World, 0, 160);

        var snapshot = await station.SettledAsync();
        var fix = Assert.Single(snapshot.Answer.Candidates);
        Assert.InRange(fix.Place.DistanceM(World.Beacon), 0, 20);
        Assert.Equal((sent, World.Scene.Start, true),
            (snapshot.PingsReceived, snapshot.Hunt!.Start, snapshot.Directions.Compass.IsMagnetic));

        await TestStation.UntilAsync(() => station.Gps.Announced.Any(
            text => text.StartsWith($"Beacon {fix.Place.Latitude:F6},-68.", StringComparison.Ordinal)));
        Assert.All(station.Gps.Announced, text => Assert.Matches(@"^(?=[ -~]{1,50}$).* \+-\d+m$", text));

        var packet = JsonNode.Parse((await chasemapper.ReceiveAsync(TestContext.Current.CancellationToken)).Buffer)!;
        Assert.Equal(("PAYLOAD_SUMMARY", "PiLocator"), ((string?)packet["type"], (string?)packet["callsign"]));
        Assert.Matches(@"^14:0\d:\d\d$", (string?)packet["time"]);
        Assert.InRange(new GeoPoint((double)packet["latitude"]!, (double)packet["longitude"]!,
            (double)packet["altitude"]!).DistanceM(World.Beacon), 0, 300);
    }

    [Fact]
    public void A_beacon_that_moves_is_announced_as_moving()
    {
        var fix = new Candidate(new(-44.901234, -168.667891), 1, new(123.4, 20, 0)) { Velocity = new(12.34, 74) };

        Assert.Equal("Moving -44.90123,-168.66789 +-124m 12.3m/s 074", Announcer.StatusText(fix));
        Assert.Contains(", moving 12", (string?)Announcer.PayloadSummary(fix, World.Scene.Start)["comment"]);
    }

    [Theory]
    [InlineData("Deer 12", false, "Deer 12")]
    [InlineData("Ågot", true, "150.125?")]
    [InlineData("The old doe by the lake 12", false, "150.125")]
    public void A_beacon_of_a_list_is_announced_under_its_name_or_its_frequency(string name, bool isUnsure, string shown)
    {
        var fix = new Candidate(new(-44.901234, -168.667891), 1, new(123.4, 20, 0));
        var row = new BeaconRow(new(name, 150.125e6), null, Answer.None(Reasons.NoPings, 150.125e6)) { NameIsUnsure = isUnsure };

        Assert.Equal($"{shown} -44.901234,-168.667891 +-124m", Announcer.StatusText(fix, row));
        Assert.Equal(isUnsure ? shown : name, (string?)Announcer.PayloadSummary(fix, World.Scene.Start, row)["callsign"]);
    }

    [Fact]
    public async Task A_beep_length_that_does_not_fit_its_period_is_named_and_the_beacon_still_heard()
    {
        await using var station = new TestStation(_data.Path, "beep-length=0.5", "beep-period=0.3");
        await station.PlayAsync(World, World.Audio(24, 8000), 0, 30);

        var snapshot = await station.UntilAsync(now => now.PingsReceived >= 20);
        Assert.InRange(snapshot.PingsReceived, 20, 30);
        Assert.Contains(snapshot.WarningTexts(), warning => warning.Contains("0.5 s does not fit in a beep-period of 0.3 s"));
    }

    [Fact]
    public async Task A_lost_device_is_tried_again_and_again_but_said_once_and_the_hunt_goes_on()
    {
        await using (var station = new TestStation(_data.Path))
        {
            var sent = await station.PlayAsync(World, 0, 60);
            station.Gps.Absence = station.Radio.Absence = "it is unplugged";
            await station.Gps.FailAsync(new DeviceException("it is unplugged"));
            await station.Radio.FailAsync(new InvalidOperationException("a fault of our own"));
            await TestStation.UntilAsync(
                () => station.Gps.Connections > 5 && station.Said.Any(line => line.Contains("No radio: it is unplugged")));
            await station.UntilAsync(now => now is { Gps.State: DeviceState.Missing, Radio.State: DeviceState.Missing });

            station.Gps.Absence = station.Radio.Absence = null;
            sent += await station.PlayAsync(World, 70, 160);

            var snapshot = await station.SettledAsync();
            Assert.Equal((AnswerStatus.Fix, sent), (snapshot.Answer.Status, snapshot.PingsReceived));
            Assert.Equal(("GPS ok", "Radio ok"), (snapshot.Gps.Summary, snapshot.Radio.Summary));
            Assert.Single(station.Said, line => line.Contains("No GPS: it is unplugged"));
            Assert.Empty(station.Gps.Announced);
        }

        var journal = JournalReader.Open(Assert.Single(Directory.GetDirectories(_data.Path)));
        Assert.InRange((Assert.Single(journal.Observe().Breaks) - World.Scene.Start).TotalSeconds, 69, 80);
        Assert.Contains(journal.Pings, entry => entry.Ping.Admitted == false);
    }

    [Fact]
    public async Task With_no_GPS_the_beep_the_noise_and_an_overload_are_still_shown()
    {
        await using var station = new TestStation(_data.Path);
        await station.Gps.SendAsync(new(null, station.At(0)));
        await station.Radio.SendAsync(new RadioHealth(station.At(0), "overloaded", NoiseFloorDb: -81));
        await station.Radio.SendAsync(new CountedBeep(station.At(1), 712.4, SnrDb: 19));

        var snapshot = await station.ObeyAsync(HuntCommand.Mark);
        Assert.Equal(("No GPS fix", "overloaded", -81.0, null),
            (snapshot.Gps.Summary, snapshot.Radio.Detail, snapshot.NoiseFloorDb, snapshot.Hunt));
        Assert.Equal(new(1, 712.4, 19, 0), snapshot.LastBeep);
        Assert.Contains("No mark was made: it needs a GPS fix.", snapshot.WarningTexts());
    }

    [Fact]
    public async Task Of_two_beacons_it_follows_one_and_choosing_the_other_begins_a_new_hunt()
    {
        var other = World.AudioBeeps().Where(beep => beep.MiddleS > 12)
            .Select(beep => (beep with { MiddleS = beep.MiddleS * 1.3 }).Tuned(1500).WithSnr(30));
        var radio = World.Audio(24, 8000, other);
        string[] hunts;
        await using (var station = new TestStation(_data.Path))
        {
            var first = await station.PlayAsync(World, radio, 0, 50);
            Assert.Equal((2, 1), (first.Detector!.Beacons.Count, first.Detector.Followed!.Id));
            Assert.NotNull(first.NoiseFloorDb);

            await station.ObeyAsync(HuntCommand.NextBeacon);
            var second = await station.PlayAsync(World, radio, 50, 60);
            Assert.Equal(2, second.Detector!.Followed!.Id);
            hunts = [first.Hunt!.Name, second.Hunt!.Name];
        }

        Assert.Equal(
            [[false], [true]],
            hunts.Select(hunt => JournalReader.Open(_data[hunt]).Pings.Select(
                entry => entry.Ping.FrequencyHz > 1500).Distinct().ToArray()));
    }

    [Theory]
    [InlineData("25k", 20_000, true)]
    [InlineData("25k", -34_000, false)]
    [InlineData("40k", -34_000, true)]
    public async Task A_mistuned_dongle_is_searched_as_widely_as_set_and_the_offset_is_shown(
        string search, double offsetHz, bool found)
    {
        // So far from its frequency, a beacon is followed only after 15 s, in which a nearer one may be heard.
        var world = new SimulatedHunt(World.Scene with { MistuningHz = offsetHz, DurationS = 22 }, 3);
        await using var station = new TestStation(_data.Path, $"search={search}");

        var snapshot = await station.PlayAsync(world, world.Iq(26, 128_000), 0, 22);

        Assert.Equal(found, Math.Abs(snapshot.LastBeep?.FrequencyHz - offsetHz ?? 1e9) < 100);
        Assert.NotNull(snapshot.NoiseFloorDb);
    }
}
