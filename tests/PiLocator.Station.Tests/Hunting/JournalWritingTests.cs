using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;
using PiLocator.Station.Journals;
using PiLocator.Station.Tests.Hunting.Fakes;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Tests.Hunting;

public sealed class JournalWritingTests : IDisposable
{
    private const string Name = "2026-05-10T140000Z";

    private static readonly SimulatedHunt World = new(new Scene { DurationS = 160 }, 3);

    private readonly ScratchFolder _data = new();

    private string PingsFile => Path.Combine(_data[Name], JournalFormat.PingsFile);

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task After_a_power_cut_the_hunt_goes_on_and_the_torn_line_is_gone()
    {
        var sent = await HuntAsync(0, 80, then: HuntCommand.Mark);
        await File.AppendAllTextAsync(PingsFile, "2026-05-10T14:01:20.400Z,7\0\0\0", TestContext.Current.CancellationToken);
        Directory.CreateDirectory(_data["not a hunt"]);

        await using (var station = new TestStation(_data.Path))
        {
            sent += await station.PlayAsync(World, 90, 160);
            var snapshot = await station.SettledAsync();
            Assert.Equal((Name, sent, 1), (snapshot.Hunt!.Name, snapshot.PingsReceived, snapshot.Marks.Count));
            Assert.InRange(Assert.Single(snapshot.Answer.Candidates).Place.DistanceM(World.Beacon), 0, 20);
        }

        var journal = JournalReader.Open(_data[Name]);
        Assert.Equal((sent, 1, 0), (journal.Observe().Pings.Count, journal.Observe().Breaks.Count, journal.Warnings.Count));
    }

    [Fact]
    public async Task A_hunt_of_format_1_is_shown_at_once_and_goes_on_in_that_format()
    {
        var fixture = Repository.PathOf("tests/PiLocator.Formats.Tests/Journal/Fixtures/version-1");
        var folder = Directory.CreateDirectory(_data["2026-05-10T140307Z"]).FullName;
        foreach (var file in Directory.GetFiles(fixture))
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));

        int sent;
        await using (var station = new TestStation(_data.Path, "frequency=434.65", "ground-elevation=41"))
        {
            var saved = await station.SettledAsync();
            Assert.Equal((2, 1), (saved.PingsReceived, saved.Marks.Count));

            // The radio must be told of the hunt's beacon before its beeps count.
            await station.PlayAsync(World, 0, 3, TimeSpan.FromMinutes(5));
            var before = (await station.SettledAsync()).PingsReceived;
            sent = before + await station.PlayAsync(World, 3, 20, TimeSpan.FromMinutes(5));
        }

        var journal = JournalReader.Open(Assert.Single(Directory.GetDirectories(_data.Path)));
        Assert.Equal((1, sent), (journal.Header.FormatVersion, journal.Pings.Count()));
        Assert.Equal(41, Assert.Single(journal.Settings).Settings.Locate.GroundElevationM);
        Assert.All(Directory.GetFiles(fixture), file =>
        {
            var grown = Path.Combine(folder, Path.GetFileName(file));
            Assert.StartsWith(File.ReadAllText(file), File.ReadAllText(grown));
            Assert.Single(File.ReadLines(grown).Select(line => line.Count(',')).Distinct());
        });
    }

    [Fact]
    public async Task A_hunt_whose_header_cannot_be_read_still_counts_by_its_name()
    {
        await HuntAsync(0, 20);
        _data.Write(Path.Combine(Name, JournalFormat.HeaderFile), "");

        Assert.Equal(World.Scene.Start, Assert.Single(DataFolder.List(_data.Path, 433.2e6), hunt => hunt.Name == Name).Start);
    }

    [Fact]
    public async Task A_hunt_of_yesterday_is_taken_up_and_a_restart_goes_on_with_it_and_not_with_the_later_one()
    {
        var day = TimeSpan.FromDays(1);
        var sent = await HuntAsync(0, 20);
        await using (var station = new TestStation(_data.Path))
        {
            await station.PlayAsync(World, 20, 40, day);
            Assert.NotEqual(Name, (await station.SettledAsync()).Hunt!.Name);

            var saved = DataFolder.List(_data.Path, 433.2e6).Single(hunt => hunt.Name == Name);
            station.Get<Inbox>().Writer.TryWrite(new HuntInput.TakeUp(saved));
            await station.SettledAsync();
            await station.SendAsync(World.GpsEpochs[40] with { Fix = World.GpsEpochs[40].Fix with { Time = At(40) + day } });
            var snapshot = await station.SettledAsync();
            Assert.Equal((Name, sent), (snapshot.Hunt!.Name, snapshot.PingsReceived));
            Assert.Contains(new Warning.MayHaveMoved(), snapshot.Warnings);
        }

        await using (var station = new TestStation(_data.Path))
        {
            await station.SettledAsync();
            sent += await station.PlayAsync(World, 50, 60, day);
        }

        var observed = JournalReader.Open(_data[Name]).Observe();
        Assert.Equal((sent, 1), (observed.Pings.Count, observed.Breaks.Count));
        Assert.Equal(2, Directory.GetDirectories(_data.Path).Length);

        static DateTime At(double seconds) => World.Scene.Start.AddSeconds(seconds);
    }

    [Fact]
    public async Task A_demos_hunt_is_never_taken_up()
    {
        await HuntAsync(0, 20);
        Directory.Move(_data[Name], _data[$"demo-{Name}"]);
        Assert.False(DataFolder.HoldsRealHunts(_data.Path));

        await HuntAsync(20, 25);
        Assert.Equal(2, Directory.GetDirectories(_data.Path).Length);
    }

    [Fact]
    public async Task A_disk_that_cannot_be_written_is_a_warning_and_what_came_meanwhile_is_saved_once_it_can()
    {
        var inTheWay = _data.Write("card", "");
        await using var station = new TestStation(Path.Combine(inTheWay, "hunts"), "variation=-15");
        var sent = await station.PlayAsync(World, 0, 150);
        var snapshot = await station.UntilAsync(now => now.WarningTexts().Any(IsUnsaved));
        Assert.Equal((AnswerStatus.Fix, sent), (snapshot.Answer.Status, snapshot.PingsReceived));

        await station.ObeyAsync(HuntCommand.Mark);
        await station.ObeyAsync(HuntCommand.NewHunt);
        var later = await station.PlayAsync(World, 150, 160);

        File.Delete(inTheWay);
        await station.UntilAsync(now => !now.WarningTexts().Any(IsUnsaved));
        var hunts = Directory.GetDirectories(Path.Combine(inTheWay, "hunts")).Order().Select(path => JournalReader.Open(path));
        Assert.Equal([(sent, 1), (later, 0)], hunts.Select(hunt => (hunt.Pings.Count(), hunt.Marks().Count)));
        var journal = hunts.First();
        Assert.Equal(snapshot.Hunt, journal.Header with { WrittenBy = null });
        Assert.Equal(-15, Assert.Single(journal.Settings).Settings.VariationDeg);
        Assert.Single(station.Said, IsUnsaved);
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_is_named_before_there_is_a_hunt_and_until_it_is_mended()
    {
        var inTheWay = _data.Write("card", "");
        var data = _data["card/hunts"];
        await using var station = new TestStation(data);
        var snapshot = await station.UntilAsync(now => now.WarningTexts().Any(IsUnsaved));
        Assert.Null(snapshot.Hunt);
        Assert.EndsWith($"{data} cannot be written.", Assert.Single(snapshot.WarningTexts()));

        File.Delete(inTheWay);
        await station.UntilAsync(now => now.Warnings is []);
        Assert.Empty(Directory.GetFileSystemEntries(data));
    }

    [Fact]
    public void A_full_disk_is_a_fault_that_the_journal_rides_out()
    {
        Directory.CreateDirectory(_data[Name]);
        File.CreateSymbolicLink(PingsFile, "/dev/full");
        using var files = new HuntFiles(_data.Path, new(World.Scene.Start, 433.2e6));

        files.Add(new FixEntry(new(World.Scene.Start, 44.9, -68.6)));
        files.Add(new PingEntry(new Ping(World.Scene.Start, 700)));

        var fault = Record.Exception(() => files.Save(sync: true));

        Assert.Contains("No space left", fault!.Message);
        Assert.True(Disk.IsFault(fault));

        // The fix had been written, and is not written twice.
        File.Delete(PingsFile);
        files.Dispose();
        files.Save(sync: true);
        Assert.Equal((2, 0), (JournalReader.Open(_data[Name]).Entries.Count(), files.HeldBytes));
    }

    [Fact]
    public async Task A_file_that_a_spreadsheet_has_saved_is_not_touched()
    {
        await HuntAsync(0, 20);
        var saved = (await File.ReadAllTextAsync(PingsFile, TestContext.Current.CancellationToken)).Replace('\n', '\r');
        _data.Write(PingsFile, saved);

        await using (var station = new TestStation(_data.Path))
        {
            await station.PlayAsync(World, 20, 30);
            await station.UntilAsync(now => now.WarningTexts().Any(warning => warning.Contains("another program has rewritten")));
        }

        Assert.Equal(saved, await File.ReadAllTextAsync(PingsFile, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_folder_that_is_deleted_under_the_hunt_is_noticed_and_made_anew()
    {
        await using var station = new TestStation(_data.Path);
        await station.PlayAsync(World, 0, 10);
        await TestStation.UntilAsync(() => File.Exists(Path.Combine(_data[Name], JournalFormat.EventsFile)));
        Directory.Move(_data[Name], _data["elsewhere"]);

        await TestStation.UntilAsync(() => station.Get<Inbox>().Send(HuntCommand.TogglePause) && File.Exists(PingsFile));
    }

    [Fact]
    public async Task Two_stations_do_not_share_a_folder()
    {
        await using var first = new TestStation(_data.Path);

        Assert.Contains("another station",
            (await Assert.ThrowsAsync<InputException>(async () => await new TestStation(_data.Path).DisposeAsync())).Message);
    }

    [Fact]
    public async Task A_recording_stops_at_its_limit_also_over_a_restart_and_the_hunt_goes_on()
    {
        var radio = World.Audio(24, 8000);
        foreach (var fromS in new[] { 0, 30 })
        {
            await using var station = new TestStation(_data.Path, "record=yes", "record-limit=0.2");
            await station.PlayAsync(World, radio, fromS, fromS + 30);
            var snapshot = await station.UntilAsync(
                now => now.WarningTexts().Any(warning => warning.Contains("record-limit of 0.2 MB")));
            Assert.InRange(snapshot.PingsReceived, fromS + 20, fromS + 30);
        }

        Assert.InRange(new DirectoryInfo(_data[Name]).EnumerateFiles("*.wav").Sum(file => file.Length), 150_000, 200_000);
    }

    [Fact]
    public async Task A_recording_is_held_while_the_disk_takes_none_and_has_no_gap_afterwards()
    {
        var inTheWay = _data.Write("card", "");
        var radio = World.Audio(24, 8000);
        await using (var station = new TestStation(_data["card/hunts"], "record=yes"))
        {
            await station.PlayAsync(World, radio, 0, 30);
            await station.UntilAsync(now => now.Warnings.Any(warning => warning is Warning.RecordingStopped));
            File.Delete(inTheWay);
            await station.UntilAsync(now => !now.Warnings.Any(warning => warning is Warning.RecordingStopped));
            await station.PlayAsync(World, radio, 30, 40);
        }

        var wav = File.ReadAllBytes(Assert.Single(Directory.GetFiles(_data[$"card/hunts/{Name}"], "*.wav")));
        const int bytesPerSecondAt = 28;
        Assert.InRange(wav.Length / (double)BitConverter.ToInt32(wav, bytesPerSecondAt), 36, 40);
    }

    [Fact]
    public async Task Past_the_cap_fixes_are_dropped_with_a_warning_and_marks_are_still_held()
    {
        var inTheWay = _data.Write("card", "");
        var hunt = new HuntHeader(World.Scene.Start, 433.2e6);
        await using (var station = new TestStation(_data["card/hunts"]))
        {
            var rows = station.Get<Pipes>().Rows.Writer;
            var cancel = TestContext.Current.CancellationToken;
            for (var second = 0; second < 200_000; second++)
                await rows.WriteAsync(new(hunt, new FixEntry(new(hunt.Start.AddSeconds(second), 44.9, -68.6))), cancel);
            await rows.WriteAsync(new(hunt, new HuntEvent(hunt.Start, EventKind.Mark) { Place = World.Beacon }), cancel);
            await station.UntilAsync(now => now.Warnings.Any(warning => warning is Warning.DiskTooSlow));
            File.Delete(inTheWay);
        }

        var folder = _data[$"card/hunts/{Name}"];
        Assert.InRange(new FileInfo(Path.Combine(folder, JournalFormat.FixesFile)).Length, 7_000_000, 8_000_000);
        Assert.Single(JournalReader.Open(folder).Marks());
    }

    [Fact]
    public async Task A_counter_cannot_be_recorded_and_that_is_said()
    {
        await using var station = new TestStation(_data.Path, "record=yes");
        await station.PlayAsync(World, 0, 10);

        await TestStation.UntilAsync(() => station.Said.Any(line => line.Contains("Nothing is recorded")));
    }

    private static bool IsUnsaved(string line) => line.Contains("is not being saved");

    private async Task<int> HuntAsync(double fromS, double toS, HuntCommand? then = null)
    {
        await using var station = new TestStation(_data.Path);
        var sent = await station.PlayAsync(World, fromS, toS);
        if (then is not null)
            await station.ObeyAsync(then);
        return sent;
    }
}
