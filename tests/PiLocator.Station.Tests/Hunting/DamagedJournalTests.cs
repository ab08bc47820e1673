using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;
using PiLocator.Station.Journals;

namespace PiLocator.Station.Tests.Hunting;

public enum Harm
{
    Zeros,
    Noise,
    Truncation,
    Deletion,
}

/// <summary>Each sector of each file of a small hunt is damaged in turn. Then the hunt is located, and resumed.</summary>
public sealed class DamagedJournalTests : IDisposable
{
    private const int Sector = 512;
    private const double CutS = 100, BackS = 110, EndS = 114;

    private static readonly SimulatedHunt World = new(new Scene { DurationS = 120 }, 3);
    private static readonly Observations Flight = World.Observe();
    private static readonly HuntSettings Settings = new HuntSettings().WithCarrier(433.25e6);

    private static readonly string[] Solved = ["hunt.csv", "fixes.csv", "pings.csv", "events.csv", "settings.csv"];

    private readonly ScratchFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData(Harm.Zeros)]
    [InlineData(Harm.Noise)]
    [InlineData(Harm.Truncation)]
    [InlineData(Harm.Deletion)]
    public void All_that_is_left_is_used_and_the_hunt_goes_on_in_its_own_folder(Harm harm)
    {
        // The hunter ended an earlier hunt just before, which must not come back.
        var earlier = Fly(0, 5, then: HuntCommand.NewHunt).Hunt!;
        var folder = _data[Fly(5, CutS, then: HuntCommand.Mark).Hunt!.Name];
        Assert.Equal(earlier.Name, Path.GetFileName(folder));
        var intact = Directory.GetFiles(folder).ToDictionary(path => path, File.ReadAllBytes);
        var whole = JournalReader.Open(folder).Entries.ToList();
        var random = new Random(19);

        foreach (var (path, bytes) in intact.Where(file => Solved.Contains(Path.GetFileName(file.Key))))
        {
            for (var from = 0; from < (harm == Harm.Deletion ? 1 : bytes.Length); from += Sector)
            {
                foreach (var file in intact)
                    File.WriteAllBytes(file.Key, file.Value);
                var to = harm is Harm.Zeros or Harm.Noise ? Math.Min(from + Sector, bytes.Length) : bytes.Length;
                Damage(path, bytes, from..to, harm, random);

                var left = AssertLocates(folder, whole, path, bytes, from..to, harm);
                AssertResumes(folder, left);
            }
        }
    }

    /// <summary>A card, or a file system without a journal, may give a file a sector that a deleted hunt had.</summary>
    [Fact]
    public void Rows_of_an_earlier_hunt_are_not_read_nor_is_the_row_that_runs_into_them()
    {
        var folder = _data[Fly(0, CutS, then: HuntCommand.Mark).Hunt!.Name];
        var whole = JournalReader.Open(folder).Entries.Where(entry => entry is not SettingsEntry).ToHashSet();
        var today = Encoding.ASCII.GetBytes($"{World.Scene.Start:yyyy-MM-dd}");
        var yesterday = Encoding.ASCII.GetBytes($"{World.Scene.Start.AddDays(-1):yyyy-MM-dd}");
        var random = new Random(19);

        foreach (var path in (string[])[Path.Combine(folder, "fixes.csv"), Path.Combine(folder, "pings.csv")])
        {
            var intact = File.ReadAllBytes(path);
            var earlier = intact.ToArray();
            for (int at; (at = earlier.AsSpan().IndexOf(today)) >= 0;)
                yesterday.CopyTo(earlier, at);

            for (var trial = 0; trial < 500; trial++)
            {
                var bytes = intact.ToArray();
                var sector = bytes.AsSpan(Sector * random.Next(1, bytes.Length / Sector), Sector);
                earlier.AsSpan(random.Next(Sector, earlier.Length - Sector), Sector).CopyTo(sector);
                var mostLost = sector.Count((byte)'\n') + 3;
                File.WriteAllBytes(path, bytes);

                var journal = JournalReader.Open(folder);
                var read = journal.Entries.Where(entry => entry is not SettingsEntry).ToHashSet();
                Assert.Subset(whole, read);
                Assert.InRange(whole.Count - read.Count, 1, mostLost);
                Assert.StartsWith(path, Assert.Single(journal.Warnings));
            }

            // Where the power was cut.
            File.WriteAllBytes(path, [.. intact[..(4 * Sector)], .. earlier[Sector..(3 * Sector)]]);
            Assert.True(JournalReader.Open(folder).LastHeard > World.Scene.Start);
            File.WriteAllBytes(path, intact);
        }
    }

    [Fact]
    public void Files_that_begin_with_an_earlier_hunts_sector_give_none_of_its_rows()
    {
        var folder = _data[Fly(0, CutS, then: HuntCommand.Mark).Hunt!.Name];
        foreach (var path in (string[])[Path.Combine(folder, "fixes.csv"), Path.Combine(folder, "pings.csv")])
        {
            var intact = File.ReadAllText(path);
            var earlier = intact.Replace($"{World.Scene.Start:yyyy-MM-dd}", $"{World.Scene.Start.AddDays(-1):yyyy-MM-dd}");
            File.WriteAllText(path, earlier[..Sector] + intact[Sector..]);
        }

        var journal = JournalReader.Open(folder);
        var left = journal.Observe();

        Assert.InRange(SecondsOf(left.Fixes[0].Time), 0, 15);
        Assert.InRange(SecondsOf(left.Pings[0].Time), 0, 15);
        Assert.Equal(2, journal.Warnings.Count);
    }

    /// <summary>The GPS is a day ahead for ten minutes. Once it is right, it may lose its fix before it is believed.</summary>
    [Theory]
    [InlineData(0, null)]
    [InlineData(5000, null)]
    [InlineData(0, "hunt.csv")]
    [InlineData(0, "fixes.csv")]
    public void A_hunt_that_was_carried_over_to_another_date_keeps_its_rows_from_before_its_start(int outageS, string? lost)
    {
        var rows = new List<HuntEffect.Journal>();
        var pipeline = new Pipeline(Settings, rows.Add);
        foreach (var second in Enumerable.Range(0, 700))
        {
            var atS = 0.9 + second + (second < 620 ? 0 : outageS);
            var time = World.Scene.Start.AddSeconds(atS).AddDays(second < 600 ? 1 : 0);
            pipeline.Take(new HuntInput.Fix(new(time, 45 + 1e-5 * second, -68), atS, "test"), atS);
            pipeline.Take(new HuntInput.Beep(new(atS + 0.1, 700, null, null), Stream: 0), atS + 0.1);
            if (second == 10)
                pipeline.Take(new HuntInput.Command(HuntCommand.Mark), atS + 0.2);
        }

        var carried = rows.FindAll(row => row.Hunt == rows[^1].Hunt);
        using (var files = new HuntFiles(_data.Path, carried[0].Hunt))
        {
            carried.ForEach(row => files.Add(row.Entry));
            files.Save(sync: false);
        }

        if (lost is not null)
            File.Delete(Path.Combine(_data[carried[0].Hunt.Name], lost));
        var journal = JournalReader.Open(_data[carried[0].Hunt.Name]);

        Assert.InRange(SecondsOf(journal.Header.Start), 600, 6000);
        Assert.InRange(SecondsOf(Assert.Single(journal.Marks()).Time), 10, 12);
        Assert.Equal(carried.Count(row => lost != "fixes.csv" || row.Entry is not FixEntry), journal.Entries.Count());
    }

    [Fact]
    public void A_mark_that_noise_follows_is_kept()
    {
        var folder = _data[Fly(0, 10, then: HuntCommand.Mark).Hunt!.Name];
        File.AppendAllBytes(Path.Combine(folder, "events.csv"), [0x9c, 0x03, 0xf1, 0x11]);

        Assert.Single(JournalReader.Open(folder).Marks());
    }

    private static void Damage(string path, byte[] intact, Range sector, Harm harm, Random random)
    {
        var bytes = intact.ToArray();
        if (harm == Harm.Noise)
            random.NextBytes(bytes.AsSpan(sector));
        else
            bytes.AsSpan(sector).Clear();
        File.WriteAllBytes(path, harm == Harm.Truncation ? bytes[..sector.Start] : bytes);
        if (harm == Harm.Deletion)
            File.Delete(path);
    }

    private static Observations AssertLocates(
        string folder, List<HuntEntry> whole, string path, byte[] bytes, Range lost, Harm harm)
    {
        var journal = JournalReader.Open(folder);
        var read = journal.Entries.Where(entry => entry is not SettingsEntry).ToList();
        Assert.Equal(Settings.CarrierHz, journal.Header.CarrierHz);
        Assert.Subset(whole.ToHashSet(), read.ToHashSet());

        // The rows that end in the sector, the one that it ends in, and for noise the one that ends at its start.
        var mostLost = bytes.AsSpan(lost).Count((byte)'\n') + 2;
        Assert.InRange(whole.Count(entry => entry is not SettingsEntry) - read.Count, 0, mostLost);

        // Only a cut between two rows leaves no trace.
        var isSeamless = harm == Harm.Truncation && lost.Start.Value > 0 && bytes[lost.Start.Value - 1] == '\n';
        if (!isSeamless)
            Assert.StartsWith(path, Assert.Single(journal.Warnings));

        var left = journal.Observe();
        var answer = Logs.Locate([left], Settings).Solution.Answer;
        if (harm is Harm.Zeros or Harm.Noise)
            Assert.Contains(answer.Candidates, candidate => candidate.Place.DistanceM(World.Beacon) < 100);
        return left;
    }

    private void AssertResumes(string folder, Observations left)
    {
        var resumed = Fly(BackS, EndS, then: HuntCommand.Mark);

        var journal = JournalReader.Open(folder);
        var pings = left.Pings.Count + Flight.Pings.Count(ping => SecondsOf(ping.Time) is >= BackS and < EndS);
        Assert.Equal((Path.GetFileName(folder), true), (resumed.Hunt!.Name, resumed.Resumed));
        Assert.Equal((pings, pings), (resumed.PingsReceived, journal.Pings.Count()));
        Assert.Equal(resumed.Marks.Count, journal.Marks().Count);
        Assert.DoesNotContain(journal.Warnings, warning => warning.Contains(JournalFormat.HeaderFile));
        Assert.Equal(2, Directory.GetDirectories(_data.Path).Length);
    }

    /// <summary>One run of the station's engine and files, without its threads.</summary>
    private Snapshot Fly(double fromS, double toS, HuntCommand then)
    {
        var hunts = new Dictionary<string, HuntFiles>();
        var pipeline = new Pipeline(Settings, row =>
        {
            hunts.TryAdd(row.Hunt.Name, new(_data.Path, row.Hunt));
            hunts[row.Hunt.Name].Add(row.Entry);
        });
        pipeline.Take(new HuntInput.Saved(DataFolder.List(_data.Path, Settings.CarrierHz)), fromS);

        var fixes = Flight.Fixes.Select(fix => (S: SecondsOf(fix.Time), Fix: fix))
            .Select(each => (each.S, Input: (HuntInput)new HuntInput.Fix(each.Fix, each.S, "test")));
        var beeps = Flight.Pings.Select(ping => (S: SecondsOf(ping.Time), Hz: ping.FrequencyHz))
            .Select(each => (each.S, Input: (HuntInput)new HuntInput.Beep(new(each.S, each.Hz, null, null), Stream: 0)));
        foreach (var (atS, input) in fixes.Concat(beeps).Where(each => each.S >= fromS && each.S < toS).OrderBy(each => each.S))
            pipeline.Take(input, atS);
        pipeline.Take(new HuntInput.Command(then), toS - 0.5);

        foreach (var files in hunts.Values)
        {
            files.Save(sync: false);
            files.Dispose();
        }

        return pipeline.Describe(toS);
    }

    private static double SecondsOf(DateTime time) => (time - World.Scene.Start).TotalSeconds;
}
