using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;

namespace PiLocator.EndToEnd.Tests;

public sealed class TruthTests
{
    [Fact]
    public async Task Locate_shows_the_miss_from_a_hunts_find_or_from_the_flag_and_neither_moves_the_answer()
    {
        using var folder = new ScratchFolder();
        var flight = new SimulatedHunt(new() { DurationS = 150 }, 1);
        var (fixes, pings) = flight.Observe();
        var header = new HuntHeader(fixes[0].Time, flight.Scene.CarrierHz);
        HuntEntry[] entries =
        [
            .. fixes.Select(fix => new FixEntry(fix)), .. pings.Select(ping => new PingEntry(ping)),
            new HuntEvent(fixes[^1].Time, EventKind.Found) { Place = flight.Beacon },
        ];
        var rows = JournalFormat.NewFiles(header).Concat(entries.Select(entry => JournalFormat.Row(header, entry)));
        foreach (var file in rows.GroupBy(row => row.File))
            folder.Write(file.Key, string.Concat(file.Select(row => row.Text)));
        var aside = new LocalFrame(flight.Beacon).ToPlace(Vec3.Toward(0, 500));
        var flag = $"--truth={aside.Latitude},{aside.Longitude}";

        var found = (await Tool.RunAsync(Tool.PiLocator, "locate", folder.Path, "--json")).Json;
        var told = (await Tool.RunAsync(Tool.PiLocator, "locate", folder.Path, "--json", flag)).Json;
        var words = await Tool.RunAsync(Tool.PiLocator, "locate", folder.Path, flag);

        Assert.InRange((double)found["miss_m"]!, 0, 20);
        Assert.InRange((double)told["miss_m"]!, 480, 520);
        Assert.Equal((0, null), ((int?)found["held_by"], (int?)told["held_by"]));
        Assert.Equal(found["candidates"]!.ToJsonString(), told["candidates"]!.ToJsonString());
        Assert.Matches(@"Miss: \d{3} m, outside the 95% ellipse", words.Output);
    }
}
