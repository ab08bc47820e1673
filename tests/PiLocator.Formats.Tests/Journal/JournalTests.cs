using System.IO.Compression;
using System.Text;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Journal;
using PiLocator.Formats.Settings;

namespace PiLocator.Formats.Tests.Journal;

public sealed class JournalTests
{
    private static readonly string Fixture = FixtureOf(HuntHeader.LatestFormat);
    private static readonly DateTime Start = new(2026, 5, 10, 14, 3, 7, DateTimeKind.Utc);
    private static readonly HuntHeader Header = new(Start, 434.65e6);

    private static readonly HuntEntry[] Version1 =
    [
        new FixEntry(new GpsFix(Start, 44.901234, -68.667891, 345.2, 51.25, 212.4, -0.5, -15.5)),
        new PingEntry(new Ping(At(250), 712.4, 21.5, 0.1) { Admitted = true }),
        new HuntEvent(At(500), EventKind.Beacon) { Beacon = new(1, 712.4, 21.5, 1.01, 0.1, 0) },
        new FixEntry(new GpsFix(At(1000), 44.900845, -68.668239)),
        new HuntEvent(At(1100), EventKind.Break),
        new PingEntry(new Ping(At(1250), -1950.125) { Admitted = false }),
        new HuntEvent(At(1300), EventKind.Mark) { Place = new(44.9007, -68.6683, 345) },
        new HuntEvent(At(1400), EventKind.Mark) { Place = new(44.9006, -68.6684, 345) },
        new HuntEvent(At(1500), EventKind.Unmark),
        new HuntEvent(At(1600), EventKind.Pause),
        new HuntEvent(At(1700), EventKind.Resume),
        new HuntEvent(At(1800), EventKind.Fix) { Place = new(44.895, -68.672, 41), ErrorM = 6.1 },
    ];

    private static readonly HuntSettings Informed = new HuntSettings
    {
        Locate = new() { Sideband = Sideband.Lower, Near = new(new(44.9, -68.67), 1500), GroundElevationM = 41.5 },
        Detect = new() { Detector = DetectorKind.ZeroCrossing, SearchHz = 40_000, PitchHz = -1950, BeepS = 0.1, PeriodS = 1.01 },
        VariationDeg = -15.5,
    }.WithCarrier(Header.CarrierHz);

    private static readonly HuntEntry[] Entries =
    [
        new SettingsEntry(Start, new HuntSettings().WithCarrier(Header.CarrierHz)),
        .. Version1,
        new TakeUpEntry(At(1900)),
        new FixEntry(new GpsFix(At(2000), 44.9004, -68.6686, AccuracyM: 4.5)),
        new PingEntry(new Ping(At(2250), 713) { SigmaHz = 0.35, TransmitterId = 2 }),
        new SettingsEntry(At(2500), Informed),
    ];

    [Fact]
    public void Version_1_is_read()
    {
        var journal = JournalReader.Open(FixtureOf(1) + "/");

        Assert.Equal(Header with { Name = "version-1", FormatVersion = 1, WrittenBy = "" }, journal.Header);
        Assert.Equal(Version1, journal.Entries);
        Assert.Equal([new(At(1300), new(44.9007, -68.6683, 345))], journal.Marks());
        Assert.Equal([At(1100)], journal.Observe().Breaks);
        Assert.Empty(journal.Warnings);
    }

    [Fact]
    public void Version_2_is_read()
    {
        var journal = JournalReader.Open(Fixture);

        Assert.Equal(Header with { Name = "version-2", WrittenBy = "0.2.0" }, journal.Header);
        Assert.Equal(Entries, journal.Entries);
        Assert.Empty(journal.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Each_version_is_written_as_it_always_was(int version)
    {
        var header = Header with { FormatVersion = version, WrittenBy = "0.2.0" };
        var files = JournalFormat.NewFiles(header)
            .Concat((version == 1 ? Version1 : Entries).Select(entry => JournalFormat.Row(header, entry)))
            .ToLookup(part => part.File, part => part.Text);

        Assert.Equal("2026-05-10T140307Z", Header.Name);
        Assert.All(
            Directory.GetFiles(FixtureOf(version)),
            path => Assert.Equal(File.ReadAllText(path), string.Concat(files[Path.GetFileName(path)])));
    }

    [Fact]
    public void A_bad_setting_is_a_damaged_row_and_an_unknown_one_is_passed_over()
    {
        var journal = Changed("settings.csv", text => text.Replace(",41.5", ",high").Replace("variation", "colour"));

        Assert.Equal(
            Informed with { Locate = Informed.Locate with { GroundElevationM = null }, VariationDeg = null },
            journal.Settings.Last().Settings);
        Assert.Contains("skipped 1 damaged row (line 21: 'high' is not a number)", Assert.Single(journal.Warnings));
    }

    [Fact]
    public void Pooled_hunts_keep_only_the_settings_that_they_share()
    {
        var other = Informed with { Locate = Informed.Locate with { Sideband = null } };

        Assert.Equal(other, HuntSettingTable.Common([Informed, other]));
    }

    [Theory]
    [InlineData("fixes.csv", "")]
    [InlineData("pings.csv", "")]
    [InlineData("events.csv", "")]
    [InlineData("pings.csv", "\0\0\0\0\0\0\0\0")]
    public void Cut_at_any_byte_a_file_gives_its_whole_rows_and_nothing_else(string file, string leftByTheDisk)
    {
        var whole = File.ReadAllText(Path.Combine(Fixture, file));
        for (var length = 0; length <= whole.Length; length++)
        {
            var rowsLost = Math.Min(whole.AsSpan(length).Count('\n'), whole.Count('\n') - 1);
            var read = Changed(file, text => text[..length] + leftByTheDisk).Entries.ToArray();

            Assert.Equal(Entries.Length - rowsLost, read.Length);
            Assert.All(read, entry => Assert.Contains(entry, Entries));
        }
    }

    [Fact]
    public void A_damaged_row_is_counted_and_what_a_later_version_adds_is_passed_over()
    {
        var journal = Changed(
            "events.csv", text => text.Replace("\n", ",new\n").Replace("pause", "landing").Replace("44.9006000", "4x"));

        Assert.Equal(Entries.Length - 2, journal.Entries.Count());
        Assert.Equal(["hunt/events.csv: skipped 1 damaged row (line 5: latitude '4x' is not a number)"], journal.Warnings);
    }

    [Fact]
    public void A_missing_column_is_named_with_its_file_and_costs_no_other()
    {
        var journal = Changed("events.csv", text => text.Replace("event,", ""));

        Assert.Equal(Entries.Where(entry => entry is not HuntEvent), journal.Entries);
        Assert.StartsWith(
            "hunt/events.csv: line 1: not a part of a hunt: there is no column event", Assert.Single(journal.Warnings));
    }

    [Fact]
    public void Zeros_are_told_with_the_times_between_which_rows_are_lost()
    {
        var journal = Changed("pings.csv", text => text.Replace("-1950.125,,,1,,\n", "-19" + new string('\0', 13)));

        Assert.Equal([712.4, 713], journal.Pings.Select(entry => entry.Ping.FrequencyHz));
        Assert.Equal(
            "hunt/pings.csv: 41 bytes cannot be read, so rows between 2026-05-10T14:03:07.250Z and 2026-05-10T14:03:09.250Z "
                + "are lost",
            Assert.Single(journal.Warnings));
    }

    [Fact]
    public void A_number_that_noise_has_cut_short_with_a_line_end_is_not_believed() =>
        Assert.Null(
            Changed("settings.csv", text => text.Replace(",41.5", ",4\n\u0001\u0002")).Settings.Last().Settings.Locate
                .GroundElevationM);

    [Fact]
    public void A_sector_that_the_card_cannot_read_costs_only_its_rows()
    {
        var rows = Enumerable.Range(0, 1000).Select(i => JournalFormat.Row(Header, new PingEntry(new(At(1000 * i), 700))).Text);
        var pings = Encoding.UTF8.GetBytes($"{JournalFormat.HeadingOf("pings.csv")}\n{string.Concat(rows)}");
        var journal = new JournalReader(
            "hunt", name => name == "pings.csv" ? new BadCard(pings) : File.OpenRead(Path.Combine(Fixture, name)));

        // Each row has 38 bytes.
        Assert.InRange(1000 - journal.Pings.Count(), 4096 / 38, 4096 / 38 + 2);
        Assert.Contains("cannot be read", Assert.Single(journal.Warnings));
    }

    [Fact]
    public void A_hunt_that_a_spreadsheet_has_saved_reads_the_same()
    {
        const string place = "44.9,-68.67,1500";

        // A cell of text keeps its commas and points, and needs no quotes between semicolons.
        var journal = Changed(null, text => "\uFEFF" + text.Replace($"\"{place}\"", "@")
            .Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n").Replace("@", place));

        Assert.Equal(Entries, journal.Entries);
    }

    [Fact]
    public void Units_behind_the_numbers_are_read() =>
        Assert.Equal(Entries, Changed("pings.csv", text => text.Replace("712.400", "712.400 Hz")).Entries);

    [Fact]
    public void A_later_format_is_refused() => Assert.Contains(
        "format 3", Assert.Throws<InputException>(() => Changed("hunt.csv", text => text.Replace("\n2,", "\n3,"))).Message);

    [Theory]
    [InlineData("434650000", "")]
    [InlineData("\n", "")]
    [InlineData("0", "\0")]
    public void A_lost_header_is_had_again_from_the_other_files(string from, string to)
    {
        var journal = Changed("hunt.csv", text => text.Replace(from, to));

        Assert.Equal(Header with { Name = "hunt" }, journal.Header);
        Assert.Equal(Entries, journal.Entries);
        Assert.Contains("hunt.csv: it is missing or damaged", Assert.Single(journal.Warnings));
    }

    [Fact]
    public void Format_1_without_its_header_keeps_its_format_and_says_that_its_carrier_is_a_guess()
    {
        var journal = new JournalReader(
            Header.Name,
            name => name is "hunt.csv" or "settings.csv" or "taken-up.csv"
                ? null
                : File.OpenRead(Path.Combine(FixtureOf(1), name)),
            likelyCarrierHz: 150e6);

        Assert.Equal(Header with { FormatVersion = 1, CarrierHz = 150e6 }, journal.Header);
        Assert.Equal(Version1, journal.Entries);
        Assert.EndsWith("so 150 MHz is taken", Assert.Single(journal.Warnings));
    }

    [Fact]
    public void A_track_and_a_ping_log_alone_are_no_hunt() => Assert.Contains(
        "is not a hunt",
        Assert.Throws<InputException>(() => new JournalReader(
            "logs", name => name is "fixes.csv" or "pings.csv" ? File.OpenRead(Path.Combine(Fixture, name)) : null)).Message);

    [Fact]
    public void A_zip_of_a_hunt_reads_like_its_folder()
    {
        using var scratch = new ScratchFolder();
        ZipFile.CreateFromDirectory(Fixture, scratch["hunt.zip"], CompressionLevel.Fastest, includeBaseDirectory: true);

        Assert.Equal(Entries, JournalReader.Open(scratch["hunt.zip"]).Entries);
        Assert.Contains(
            "is not a .zip", Assert.Throws<InputException>(() => JournalReader.Open(scratch.Write("bad.zip", "text"))).Message);
    }

    private static string FixtureOf(int version) =>
        Repository.PathOf($"tests/PiLocator.Formats.Tests/Journal/Fixtures/version-{version}");

    private static DateTime At(int milliseconds) => Start.AddMilliseconds(milliseconds);

    /// <param name="file">Null for every file.</param>
    private static JournalReader Changed(string? file, Func<string, string> change) => new("hunt", name =>
    {
        var text = File.ReadAllText(Path.Combine(Fixture, name));
        return new MemoryStream(Encoding.UTF8.GetBytes(name == (file ?? name) ? change(text) : text));
    });

    /// <summary>Its third sector gives an error.</summary>
    private sealed class BadCard(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => Position / 4096 == 2
            ? throw new IOException("Input/output error")
            : base.Read(buffer[..Math.Min(buffer.Length, 4096)]);
    }
}
