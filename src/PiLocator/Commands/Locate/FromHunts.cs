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
        var journals = folders.Select(JournalReader.Open).ToArray();
        var first = journals[0].Header;
        if (carrierHz is null && Array.FindIndex(journals, journal => Math.Abs(journal.Header.CarrierHz / first.CarrierHz - 1) > SameCarrier) is > 0 and var odd)
        {
            throw new InputException(
                $"{folders[0]} listened on {first.CarrierHz / 1e6} MHz and {folders[odd]} on {journals[odd].Header.CarrierHz / 1e6} MHz; "
                + "if it was one beacon, give its --frequency");
        }

        var vehicles = Array.ConvertAll(journals, journal => journal.Observe());
        for (var i = 0; i < vehicles.Length; i++)
        {
            // The same pings twice would shrink the ellipse for nothing.
            if (Array.FindIndex(vehicles, 0, i, other => other.Pings.Count > 0 && other.Pings.Take(3).SequenceEqual(vehicles[i].Pings.Take(3))) is >= 0 and var twin)
                throw new InputException($"{folders[twin]} and {folders[i]} hold the same hunt; give it once");
            if (journals[i].DamagedLines > 0)
                Output.Warn($"{folders[i]}: skipped {journals[i].DamagedLines} damaged lines");
        }

        var solution = Locator.Locate(vehicles, options with { CarrierHz = carrierHz ?? first.CarrierHz });
        var name = string.Join(" + ", journals.Select(journal => journal.Header.Name));
        return new(new Report(name, solution, [.. vehicles.Select(vehicle => vehicle.Fixes)])
        {
            Marks = Waypoint.Of([.. journals.SelectMany(journal => journal.Marks())]),
        });
    }
}
