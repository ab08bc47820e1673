using System.Runtime.InteropServices;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Answers;

namespace PiLocator.Formats.Faults;

/// <summary>The page of text in a hunt's zip that, with the journal beside it, makes it a whole fault report.</summary>
internal static class FaultReport
{
    public const string FileName = "report.txt";

    /// <param name="settings">As they are now. The journal has those of its own time.</param>
    /// <param name="live">For how the devices are now.</param>
    /// <param name="hunt">Gives the hunt that is reported. One that cannot be read is reported all the more.</param>
    public static string Of(string? version, IReadOnlyDictionary<string, string> settings, Snapshot live, Func<Snapshot> hunt)
    {
        string[] lines =
        [
            $"PiLocator {version} on {RuntimeInformation.OSDescription}, {RuntimeInformation.RuntimeIdentifier}",
            "This zip shows where you went, and when. Send it only to those who may know.",
            "",
            .. Outcome(hunt),
            "",
            "Messages now:",
            .. MessageLog.MessagesOf(live).Select(message => $"  {message}"),
            "",
            "Settings now:",
            .. settings.Where(setting => setting.Value != "").Select(setting => $"  {setting.Key} = {setting.Value}"),
        ];
        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    private static string[] Outcome(Func<Snapshot> read)
    {
        try
        {
            var hunt = read();
            return
            [
                hunt.Hunt is { } header ? $"Hunt {header.Name}, with {hunt.PingsReceived} pings" : "No hunt has begun.",
                hunt.Answer.ToText(),
                hunt.Found is { } truth
                    ? $"Found at {truth.Latitude:F6}, {truth.Longitude:F6}\n{MissText.Of(hunt.Answer, truth)}"
                    : "Where the beacon lay is not recorded.",
            ];
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return [$"The hunt cannot be read: {fault.Message}"];
        }
    }
}
