using System.Runtime.InteropServices;
using System.Runtime.InteropServices.JavaScript;
using System.Text;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Exports;
using PiLocator.Formats.Faults;
using PiLocator.Formats.Journal;
using PiLocator.Formats.Plans;
using PiLocator.Formats.Settings;
using PiLocator.Formats.State;
using PiLocator.Formats.Text;

namespace PiLocator.Phone;

/// <summary>
/// What the worker's script may call. Seconds are the page's monotonic clock, and an exception's message is shown.
/// </summary>
internal static partial class Bridge
{
    /// <summary>Solving shares its thread with the detector, so it takes at most a tenth of the time.</summary>
    private const double RestsPerCost = 9;

    /// <summary>A list of beacons and the width of the search are for a dongle.</summary>
    private static readonly PageSetting<HuntSettings>[] ForSound =
        [.. SettingsForm.OfHunt.Where(setting => setting.Name is not ("beacon-list" or "good-enough" or "search"))];

    /// <summary>The simulated radio cannot be tuned.</summary>
    private static readonly string[] FixedInDemo = ["frequency"];

    private static HuntSettings _settings = new();
    private static Journals _journals = new();
    private static RecentSound _sound = new();

    /// <summary>The hunt that the recent sound is of. It says nothing of any other.</summary>
    private static string? _heardIn;

    private static PocketStation? _station;
    private static Demo? _demo;
    private static Snapshot _shown = Idle, _opened = Idle;

    private static Snapshot Idle => Snapshot.Empty(_settings.CarrierHz) with
    {
        Answer = Answer.None(Reasons.NoHunt, _settings.CarrierHz),
        Directions = new(default, null, null, "Press Start to hunt"),
        Near = _settings.Locate.Near,
    };

    private static SettingsForm<HuntSettings> Form => new(ForSound, new(), _demo is null ? [] : FixedInDemo);

    [JSExport]
    public static string Fields() => Encoding.UTF8.GetString(Form.Fields(_demo?.Settings ?? _settings).ToJson());

    /// <returns>The values to keep. A demo has settings of its own, which are not kept.</returns>
    [JSExport]
    public static string Change(string json, double nowS)
    {
        Change(SettingsForm.Parse(json), nowS);
        return Encoding.UTF8.GetString(SettingsForm.ToJson(Form.Values(_settings)));
    }

    [JSExport]
    public static double[] Place(string text)
    {
        var place = PlaceText.Place(text);
        return [place.Latitude, place.Longitude];
    }

    /// <summary>Whether a saved hunt would go on now, and has pings that would then count.</summary>
    [JSExport]
    public static bool IsUnfinished(string hunt, string[] journal)
    {
        try
        {
            var saved = Journals.Read(hunt, journal);
            return HuntHeader.IsSameCarrier(saved.Header.CarrierHz, _settings.CarrierHz)
                && saved.Pings.Any() && DateTime.UtcNow - saved.LastHeard <= Hunt.Patience;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <param name="journal">Of the latest hunt: its files' names and texts, by turns.</param>
    /// <param name="mayGoOn">False if the hunter wants a new one.</param>
    [JSExport]
    public static void Begin(string? latest, string[] journal, bool mayGoOn, double nowS)
    {
        _journals = new();
        _station = new(new(_settings, _journals.Save), RestsPerCost);
        var saved = latest is null ? null : _journals.Add(latest, journal);
        _station.Pipeline.Take(new HuntInput.Saved(saved is null ? [] : [mayGoOn ? saved : saved with { Start = null }]), nowS);
        _sound = new();
        _demo = null;
    }

    /// <summary>While hunting. The hunt becomes the current one at the GPS's next fix.</summary>
    [JSExport]
    public static void TakeUp(string hunt, string[] journal, double nowS)
    {
        var saved = Journals.Read(hunt, journal);
        var now = _station?.Pipeline.Describe(nowS).Position?.Time ?? DateTime.UtcNow;
        if (HuntSequence.ObstacleToTakingUp(saved.End, now) is { } obstacle)
            throw new InputException(obstacle.ToText(Audience.Display));

        var its = SettingsForm.ToGoOnWith(saved);
        Change(its.Where(each => Form.Values(_settings).ContainsKey(each.Key)).ToDictionary(), nowS);
        _station?.Pipeline.Take(new HuntInput.TakeUp(_journals.Add(hunt, journal)), nowS);
    }

    [JSExport]
    public static void BeginDemo(int seed)
    {
        _demo = new(seed);
        _station = _demo.Station;
    }

    [JSExport]
    public static void End(double nowS)
    {
        if (_demo is null)
            _station?.Pipeline.Flush(nowS);
        _station = null;
        _demo = null;
    }

    [JSExport]
    public static void Hear(byte[] samples, double rateHz, double arrivedS)
    {
        var sound = MemoryMarshal.Cast<byte, float>(samples);
        _sound.Add(sound, rateHz);
        _heardIn = CurrentHunt();
        _station?.Hear(sound, rateHz, arrivedS);
    }

    /// <param name="accuracyM">
    /// The standard calls it a 95% radius, but Chromium passes on Android's, which is for 68%. That is the safer reading.
    /// </param>
    [JSExport]
    public static void Locate(
        double unixMs, double latitude, double longitude, double? altitudeM, double? speedMps, double? courseDeg,
        double accuracyM, double arrivedS)
    {
        var time = DateTime.UnixEpoch.AddMilliseconds(unixMs);
        var fix = new GpsFix(time, latitude, longitude, altitudeM, speedMps, courseDeg);
        _station?.Locate(fix with { AccuracyM = Accuracy.FromRadius68(accuracyM) }, arrivedS);
    }

    /// <param name="radio">What is wrong with the sound, as a summary and a detail; empty if nothing.</param>
    [JSExport]
    public static void Report(string source, string[] radio, string[] gps, double nowS)
    {
        if (_station?.Pipeline is not { } pipeline)
            return;

        pipeline.Radio = Trouble(radio) ?? new(DeviceState.Working, "Sound ok", source);
        if (Trouble(gps) is { } trouble)
            pipeline.Take(new HuntInput.GpsTrouble(trouble), nowS);
    }

    [JSExport]
    public static void Obey(string json, double nowS)
    {
        var command = CommandJson.Parse(json);
        if (command.Obstacle(_shown) is { } obstacle)
            throw new InputException(obstacle.ToText(Audience.Display));
        _station?.Pipeline.Take(new HuntInput.Command(command), _demo?.NowS ?? nowS);
    }

    /// <summary>What may take long, and so comes after the page has had its state.</summary>
    [JSExport]
    public static void Work(double nowS)
    {
        _demo?.Advance(nowS);
        _station?.SolveIfRested(_demo?.NowS ?? nowS);
    }

    /// <param name="unsaved">Why the browser does not keep the journal; null while it does.</param>
    [JSExport]
    public static string Describe(double nowS, string? unsaved)
    {
        _shown = _demo?.Describe() ?? _station?.Pipeline.Describe(nowS) ?? Idle;
        if (unsaved is not null)
            _shown = _shown with { Warnings = [new Warning.NotSaved(unsaved), .. _shown.Warnings] };
        var showing = _demo is not null ? Showing.Demo : _station is not null ? Showing.Live : Showing.Past;
        return Encoding.UTF8.GetString(_shown.ToJson(showing));
    }

    [JSExport]
    public static string? CurrentHunt() => _shown.Hunt?.Name;

    [JSExport]
    public static string Review(string hunt, string[] journal) => Open(Logs.Review(Journals.Read(hunt, journal)));

    [JSExport]
    public static string Summarise(string hunt, double bytes, string[] journal) => Encoding.UTF8.GetString(
        new PastHuntsDto([PastHuntDto.Of(hunt, (long)bytes, () => Journals.Read(hunt, journal))]).ToJson());

    [JSExport]
    public static string ReportFault(bool past) =>
        FaultReport.Of(Journals.Version, Form.Values(_settings), _shown, () => past ? _opened : _shown);

    [JSExport]
    public static byte[] Sound(string? hunt) => hunt == _heardIn ? _sound.ToWav() : [];

    [JSExport]
    public static string Import(string recording, string track, string frequency, string start)
    {
        var stated = string.IsNullOrWhiteSpace(start) ? (DateTime?)null : TimeText.Parse(start);

        // What is known of today's beacon says nothing of the one in the files.
        var settings = Form.Change(new(), [new("frequency", frequency)]);
        return Open(ChosenFiles.Locate(recording, track, settings, stated));
    }

    /// <param name="past">The hunt that was last opened, and not the one in progress.</param>
    /// <param name="journal">Empty for a demo or a recording.</param>
    [JSExport]
    public static byte[] Export(string extension, string name, bool past, string[] journal)
    {
        var format = ExportFormat.Maps.Single(each => each.Extension == $".{extension}");
        var saved = format.ListsPings && journal.Length > 0 ? Journals.Read(name, journal) : null;
        return format.ToBytes(Formats.Exports.Report.Of(past ? _opened : _shown, name) with { Journal = saved });
    }

    /// <param name="asked">Names and values, by turns.</param>
    [JSExport]
    public static string Plan(string[] asked, bool past)
    {
        var values = asked.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        return Encoding.UTF8.GetString(PlanOfferDto.Of(past ? _opened : _shown, values.GetValueOrDefault).ToJson());
    }

    private static void Change(Dictionary<string, string> changes, double nowS)
    {
        var changed = Form.Change(_demo?.Settings ?? _settings, changes);
        if (_demo is null)
            _settings = changed;
        else
            _demo.Settings = changed;
        _station?.Pipeline.Take(new HuntInput.Settings(changed), _demo?.NowS ?? nowS);
    }

    private static string Open(Snapshot past)
    {
        _opened = past;
        return Encoding.UTF8.GetString(past.ToJson(Showing.Past));
    }

    private static DeviceStatus? Trouble(string[] words) =>
        words is [var summary, var detail] ? new(DeviceState.Troubled, summary, detail) : null;
}
