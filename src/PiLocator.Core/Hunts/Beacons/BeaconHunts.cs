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

    /// <summary>
    /// Guidance leaves a beacon only once others have been this many times nearer for so long: half of a standard turn. Else it
    /// would change for each one that a circuit passes.
    /// </summary>
    private const double ClearlyNearer = 2, NearerForS = 60;

    /// <summary>Longer than a turn in the antenna's shadow. After it, flying on tells nothing of that beacon.</summary>
    private const double OutOfRangeS = 120;

    /// <summary>Frequencies and rates change slowly, so the names are found anew only this often, or for a newcomer.</summary>
    private const double NameEveryS = 20;

    /// <summary>That of a hunt without a list. It stays empty with one.</summary>
    private readonly BeaconHunt _only;

    private readonly SortedList<int, BeaconHunt> _many = [];

    private (Labelling Labelling, HuntSettings Settings, DateTime Time)? _named;
    private BeaconHunt? _picked, _nearest;
    private DateTime? _othersNearerSince;

    /// <summary>Each had been solved at the last choice. Until then, as after a restart, the choice is not held.</summary>
    private bool _wereAllSolved;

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
        LeadToNearest([.. table.Rows.Where(row => row.Heard is not null)], now);
        return table with
        {
            Chosen = table.Rows.FirstOrDefault(row => row.Heard is not null && row.Heard.Id == Chosen.Id),
            IsChosenByHunter = _picked is not null,
        };
    }

    /// <summary>Least for those not done; of those, for the ones in range; then for the listed; then for the placed.</summary>
    private static (bool, bool, bool, bool) Rank(BeaconRow row, DateTime now) =>
        (row.IsDone, (now - row.Heard!.Time)?.TotalSeconds > OutOfRangeS, row.Listed is null, DistanceM(row) is null);

    private static double? DistanceM(BeaconRow row) => row.Answer.Candidates is [var best, ..] ? best.DistanceM : null;

    private void LeadToNearest(BeaconRow[] heard, DateTime now)
    {
        var best = heard.MinBy(row => (Rank(row, now), Farness(row)));
        var led = Array.Find(heard, row => row.Heard!.Id == _nearest?.Id);
        var isOnlyNearer = _wereAllSolved && led is not null && !ReferenceEquals(led, best) && Rank(led, now) == Rank(best!, now);
        _wereAllSolved = Array.TrueForAll(heard, row => row.Answer.Reason != Reasons.NotSolvedYet);
        _othersNearerSince ??= now;
        if (isOnlyNearer && (now - _othersNearerSince.Value).TotalSeconds < NearerForS)
            return;

        _othersNearerSince = null;
        _nearest = best is null ? null : this[best.Heard!.Id];
    }

    /// <summary>With no place yet, the loudest counts as the nearest.</summary>
    private double Farness(BeaconRow row)
    {
        var farness = DistanceM(row) ?? Math.Pow(10, -row.Heard!.SnrDb.GetValueOrDefault() / 20);
        return row.Heard!.Id == _nearest?.Id ? farness / ClearlyNearer : farness;
    }
}
