using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Location;
using PiLocator.Formats.Exports;
using PiLocator.Formats.Journal;

namespace PiLocator.Commands.Locate;

/// <summary>A fix from the folders that one station or several wrote.</summary>
internal static class FromHunts
{
    // Carriers this close give shifts that no receiver can tell apart.
    private const double SameCarrier = 1e-3;

    public static Finding Locate(string[] folders, LocateOptions options, double? carrierHz)
    {
        var journals = Array.ConvertAll(folders, Open);
        carrierHz ??= CommonCarrierHz(folders, Array.ConvertAll(journals, journal => journal.Header.CarrierHz));
        var vehicles = Array.ConvertAll(journals, journal => journal.Observe());
        for (var i = 0; i < vehicles.Length; i++)
        {
            // The same pings twice would shrink the ellipse for nothing.
            if (Array.FindIndex(vehicles, 0, i, other => BeginAlike(other, vehicles[i])) is >= 0 and var twin)
                throw new InputException($"{folders[twin]} and {folders[i]} hold the same hunt; give it once");
            foreach (var warning in journals[i].Warnings)
                Output.Warn(warning);
        }

        var solution = Locator.Locate(vehicles, options with { CarrierHz = carrierHz.Value });
        var name = string.Join(" + ", journals.Select(journal => journal.Header.Name));
        return new(new Report(name, solution, [.. vehicles.Select(vehicle => vehicle.Fixes)])
        {
            Marks = Waypoint.Of([.. journals.SelectMany(journal => journal.Marks())]),
        });
    }

    /// <summary>The hunts in a data folder may be for different beacons, so they are pooled only when named.</summary>
    private static JournalReader Open(string folder) =>
        Directory.Exists(folder) && !IsHunt(folder)
            && Directory.GetDirectories(folder).Where(IsHunt).Max(StringComparer.Ordinal) is { } last
            ? throw new InputException($"{folder} holds hunts; name the one that you mean, such as {last}")
            : JournalReader.Open(folder);

    private static bool IsHunt(string folder) => File.Exists(Path.Combine(folder, JournalFormat.HeaderFile));

    private static double CommonCarrierHz(string[] folders, double[] carriersHz) =>
        Array.FindIndex(carriersHz, hz => Math.Abs(hz / carriersHz[0] - 1) > SameCarrier) is > 0 and var odd
            ? throw new InputException(
                $"{folders[0]} listened on {carriersHz[0] / 1e6} MHz and {folders[odd]} on {carriersHz[odd] / 1e6} MHz; "
                + "if it was one beacon, give its --frequency")
            : carriersHz[0];

    private static bool BeginAlike(Observations a, Observations b) =>
        a.Pings.Count > 0 && a.Pings.Take(3).SequenceEqual(b.Pings.Take(3));
}
