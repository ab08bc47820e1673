using PiLocator.Core.Location;
using PiLocator.Core.Signals.Collars;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>
/// Gives each transmitter one number for a whole hunt. The detector's own numbers begin anew with each stream, and a beacon that
/// was long out of range comes back under another.
/// </summary>
internal sealed class Numbering
{
    /// <summary>Bounds the memory and the solver's round, whatever is on the air.</summary>
    private const int MostTransmitters = 2 * BeaconList.MostBeacons;

    private readonly SortedList<int, Ping> _last = [];
    private readonly Dictionary<int, int> _byDetector = [];

    /// <summary>Whether a ping is of a hunt with a list, where each states its transmitter and its radio frequency.</summary>
    public static bool Applies(Ping ping) => ping is { TransmitterId: not null, FrequencyHz: > BeaconList.LowestHz };

    /// <summary>Null if no ping has come under that number.</summary>
    public int? OfDetector(int id) => _byDetector.TryGetValue(id, out var number) ? number : null;

    /// <summary>
    /// The ping under the hunt's number. A newcomer goes on with the nearest that has fallen silent, if that is near.
    /// </summary>
    /// <remarks>
    /// Two on one frequency stay apart, since a newcomer's first pings are from while the other was still heard.
    /// </remarks>
    public Ping Renumber(Ping ping, BeaconList list)
    {
        var number = OfDetector(ping.TransmitterId!.Value) is { } known && _last.ContainsKey(known) && CanGoOn(known)
            ? known
            : _last.Keys.Where(CanGoOn).OrderBy(OffHz).FirstOrDefault(_last.Count == 0 ? 1 : _last.Keys[^1] + 1);
        _byDetector[ping.TransmitterId.Value] = number;
        return ping with { TransmitterId = number };

        double OffHz(int id) => Math.Abs(ping.FrequencyHz - _last[id].FrequencyHz);

        bool CanGoOn(int id) =>
            (ping.Time - _last[id].Time).TotalSeconds is > 0 and var silentS
                && OffHz(id) < list.ReachHz(ping.FrequencyHz, silentS);
    }

    /// <summary>Takes a ping that has its hunt's number. False if it is of one transmitter too many.</summary>
    public bool Note(Ping ping)
    {
        var id = ping.TransmitterId!.Value;
        if (_last.Count == MostTransmitters && !_last.ContainsKey(id))
            return false;
        _last[id] = ping;
        return true;
    }
}
