using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Signals.Collars;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>
/// A hunt's searches, one for each transmitter, on one track: whose ping it is, which is solved next, and which is led to.
/// </summary>
/// <remarks>They go by number. Names are put on only for showing, so a name that is corrected loses no ping.</remarks>
internal sealed class BeaconHunts
{
    /// <summary>How much sooner than another the chosen beacon is solved again, and one that is done.</summary>
    private const double ChosenHaste = 6, DoneHaste = 0.3;

    /// <summary>Guidance leaves a beacon only for one that is this many times nearer, or it would waver in every turn.</summary>
    private const double ClearlyNearer = 2;

    /// <summary>Longer than a turn in the antenna's shadow. After it, flying on tells nothing of that beacon.</summary>
    private const double OutOfRangeS = 120;

    /// <summary>Frequencies and rates change slowly, so the names are found anew only this often, or for a newcomer.</summary>
    private const double NameEveryS = 20;

    /// <summary>That of a hunt without a list. It stays empty with one.</summary>
    private readonly BeaconHunt _only;

    private readonly SortedList<int, BeaconHunt> _many = [];

    private (Labelling Labelling, HuntSettings Settings, DateTime Time)? _named;
    private BeaconHunt? _picked, _nearest;

    public BeaconHunts() => _only = new(null, Track);

    /// <summary>The fixes and breaks, which every search shares.</summary>
    public WorkingSet Track { get; } = new();

    public Numbering Numbering { get; } = new();

    /// <summary>The one whose answer the displays show, and guidance leads to.</summary>
    public BeaconHunt Chosen => _picked ?? _nearest ?? _only;

    public IEnumerable<BeaconHunt> All => _many.Values.Prepend(_only);

    /// <summary>Null if there is no such.</summary>
    public BeaconHunt? this[int? id] => id is { } known ? _many.GetValueOrDefault(known) : _only;

    /// <summary>The one after the chosen, going round.</summary>
    public BeaconHunt? Next() => _many.Values.FirstOrDefault(hunt => hunt.Id > Chosen.Id) ?? _many.Values.FirstOrDefault();

    /// <param name="ping">With the number of its search.</param>
    public void Add(Ping ping)
    {
        if (!Numbering.Applies(ping))
        {
            _only.Add(ping);
        }
        else if (Numbering.Note(ping))
        {
            var id = ping.TransmitterId!.Value;
            if (!_many.ContainsKey(id))
                _many[id] = new(id, Track.Branch(), Math.Round(ping.FrequencyHz));
            _many[id].Add(ping);
        }
    }

    /// <summary>Those with a ping after a time are solved again.</summary>
    public void SolveAgain(DateTime? after)
    {
        foreach (var hunt in All)
            hunt.NeedsSolving |= hunt.Reception.Last?.Time > after;
    }

    /// <param name="id">Null leaves the choice to the rule.</param>
    public void Pick(int? id) => _picked = id is null ? null : this[id];

    /// <summary>Null when none has anything new. All get their turn.</summary>
    public BeaconHunt? NextToSolve(HuntSettings settings)
    {
        foreach (var hunt in All)
            hunt.TurnsWaited += hunt.NeedsSolving ? 1 : 0;
        return All.Where(hunt => hunt.NeedsSolving).MaxBy(hunt =>
            hunt.TurnsWaited * (hunt == Chosen ? ChosenHaste : settings.IsDone(hunt.Findings?.Solution.Answer) ? DoneHaste : 1));
    }

    /// <summary>Names them all, and settles which is led to. Null without a list.</summary>
    /// <param name="vehicle">Null before the first fix.</param>
    public BeaconTable? Describe(HuntHeader header, HuntSettings settings, GeoPoint? vehicle, DateTime now)
    {
        if (settings.Detect.Beacons is not { } list)
            return null;

        (Heard Heard, Answer Answer)[] heard =
        [
            .. _many.Values.Where(hunt => hunt.Reception.Pings > 0)
                .Select(hunt => (Heard.Of(hunt.Id!.Value, hunt.Reception), hunt.Answer(header).SeenFrom(vehicle))),
        ];
        if (_named is not { } named || named.Labelling.Labels.Count != heard.Length || named.Settings != settings
            || (now - named.Time).Duration().TotalSeconds > NameEveryS)
            _named = (BeaconTable.Name(settings, heard.Select(each => each.Heard)), settings, now);

        var table = BeaconTable.Of(settings, heard, _named.Value.Labelling, list.Covered);
        _nearest = table.Rows.Where(row => row.Heard is not null).MinBy(row => Rank(row, now)) is { } best
            ? this[best.Heard!.Id]
            : null;
        return table with
        {
            Chosen = table.Rows.FirstOrDefault(row => row.Heard is not null && row.Heard.Id == Chosen.Id),
            IsChosenByHunter = _picked is not null,
        };
    }

    /// <summary>
    /// Of those not done, the ones in range; of those, the listed; of those, the nearest or, with no place yet, the loudest.
    /// </summary>
    private (bool, bool, bool, bool, double) Rank(BeaconRow row, DateTime now)
    {
        var heard = row.Heard!;
        var distanceM = row.Answer.Candidates is [var best, ..] ? best.DistanceM : null;
        var farness = distanceM ?? Math.Pow(10, -heard.SnrDb.GetValueOrDefault() / 20);
        var isOutOfRange = (now - heard.Time)?.TotalSeconds > OutOfRangeS;
        return (row.IsDone, isOutOfRange, row.Listed is null, distanceM is null,
            heard.Id == _nearest?.Id ? farness / ClearlyNearer : farness);
    }
}
