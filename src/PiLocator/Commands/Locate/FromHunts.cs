using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Formats.Exports;
using PiLocator.Formats.Journal;
using PiLocator.Formats.Settings;

namespace PiLocator.Commands.Locate;

/// <summary>A fix from the folders that one station or several wrote.</summary>
internal sealed class FromHunts(string[] folders)
{
    // Carriers this close give shifts that no receiver can tell apart.
    private const double SameCarrier = 1e-3;

    private readonly JournalReader[] _journals = Array.ConvertAll(folders, Open);

    /// <summary>Where the first hunter who recorded it found the beacon.</summary>
    public GeoPoint? Found => _journals.Select(journal => PastHunt.Found(journal.Events)).FirstOrDefault(at => at is not null);

    /// <summary>What the hunts were last set to, as far as they agree.</summary>
    /// <param name="carrierHz">Where the hunter gives it.</param>
    public HuntSettings Settings(double? carrierHz)
    {
        var latest = Array.ConvertAll(_journals, journal => journal.Settings.LastOrDefault()?.Settings ?? new());
        var common = HuntSettingTable.Common(latest);
        if (Array.Find(latest, each => each.Detect.Beacons is not null) is { Detect: var listed })
            return common with { Detect = listed };

        carrierHz ??= CommonCarrierHz(Array.ConvertAll(_journals, journal => journal.Header.CarrierHz));
        return new HuntSettings { Locate = common.Locate }.WithCarrier(carrierHz.Value);
    }

    public LocateResult Locate(HuntSettings settings) => new(ReportOf(Logs.Locate(Observe(), settings)));

    public LocateResult LocateList(HuntSettings settings)
    {
        var vehicles = Observe();
        var lone = Array.FindIndex(vehicles, vehicle => vehicle.Pings is [var first, ..] && !Numbering.Applies(first));
        if (lone >= 0)
            throw new InputException($"{folders[lone]} is a hunt for one beacon, and does not go with a list");

        var (table, common) = ListLogs.Locate(vehicles, settings);
        return new(ReportOf(common) with { Beacons = table });
    }

    private Observations[] Observe()
    {
        var vehicles = Array.ConvertAll(_journals, journal => journal.Observe());
        for (var i = 0; i < vehicles.Length; i++)
        {
            // The same pings twice would shrink the ellipse for nothing.
            if (Array.FindIndex(vehicles, 0, i, other => BeginAlike(other, vehicles[i])) is >= 0 and var twin)
                throw new InputException($"{folders[twin]} and {folders[i]} hold the same hunt; give it once");
            foreach (var warning in _journals[i].Warnings)
                Output.Warn(warning);
        }

        return vehicles;
    }

    private Report ReportOf(SolvedLogs solved)
    {
        var (solution, vehicles) = solved;
        foreach (var warning in solution.Warnings)
            Output.Warn(warning);

        var name = string.Join(" + ", _journals.Select(journal => journal.Header.Name));
        return new(name, solution, [.. vehicles.Select(vehicle => vehicle.Fixes)])
        {
            Marks = Waypoint.Of([.. _journals.SelectMany(journal => journal.Marks())]),
        };
    }

    /// <summary>The hunts in a data folder may be for different beacons, so they are pooled only when named.</summary>
    private static JournalReader Open(string folder) =>
        Directory.Exists(folder) && !JournalReader.IsHunt(folder)
            && Directory.GetDirectories(folder).Where(JournalReader.IsHunt).Max(StringComparer.Ordinal) is { } last
            ? throw new InputException($"{folder} holds hunts; name the one that you mean, such as {last}")
            : JournalReader.Open(folder);

    private double CommonCarrierHz(double[] carriersHz) =>
        Array.FindIndex(carriersHz, hz => Math.Abs(hz / carriersHz[0] - 1) > SameCarrier) is > 0 and var odd
            ? throw new InputException(
                $"{folders[0]} listened on {carriersHz[0] / 1e6} MHz and {folders[odd]} on {carriersHz[odd] / 1e6} MHz; "
                + "if it was one beacon, give its --frequency")
            : carriersHz[0];

    private static bool BeginAlike(Observations a, Observations b) =>
        a.Pings.Count > 0 && a.Pings.Take(3).SequenceEqual(b.Pings.Take(3));
}
