using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks.Faults;

namespace PiLocator.Core.Tracks;

/// <summary>Drops fixes that look valid but that the vehicle cannot have made: leaps, frozen positions, wild heights.</summary>
/// <remarks>
/// One filter serves one stream of fixes. It never locks out: a few fixes that agree with each other are believed.
/// </remarks>
internal sealed class FixFilter
{
    /// <summary>The speed of sound: no search vehicle is faster.</summary>
    public const double FastestMps = 350;

    /// <summary>Twice gravity, and a dive: more than any search has.</summary>
    private const double HardestMps2 = 20, SteepestMps = 60;

    /// <summary>A poor receiver's error from one fix to the next.</summary>
    private const double PlaceSlackM = 30, AltitudeSlackM = 30;

    /// <summary>A position is frozen if it stays the same this long while the speed is above a walker's.</summary>
    private const double FrozenS = 2.5, MovingMps = 3;

    /// <summary>Below any land, and above any balloon.</summary>
    private const double LowestM = -1000, HighestM = 60_000;

    private const int Quorum = 5;

    /// <summary>A longer log is judged piece by piece, which bounds the memory: 3.6 hours at 10 Hz.</summary>
    private const int LongestPiece = 1 << 17;

    private readonly Gate _place = new(CanFollow), _altitude = new(CanClimb);
    private GpsFix? _arrival;

    /// <summary>A hunt's fixes without the impossible ones, and with the GPS's steps and leaps mended or set aside.</summary>
    /// <param name="logged">In order of time.</param>
    /// <param name="faults">Receives a warning for each.</param>
    public static List<GpsFix> Clean(IEnumerable<GpsFix> logged, List<Warning>? faults = null) =>
        [.. Filter(logged.ToArray(), faults, mends: true)];

    /// <summary>The same, with only one copy of the fixes.</summary>
    /// <param name="capacity">The most fixes that there may be.</param>
    public static ArraySegment<GpsFix> Clean(IEnumerable<GpsFix> logged, List<Warning>? faults, int capacity)
    {
        var fixes = new GpsFix[capacity];
        var count = 0;
        foreach (var fix in logged)
            fixes[count++] = fix;
        return Filter(new(fixes, 0, count), faults, mends: true);
    }

    /// <summary>The same in place, but no fix is moved: which side of a small leap counts depends on the pings.</summary>
    public static void Screen(FixList log, List<Warning>? faults = null)
    {
        var pieces = log.Count / LongestPiece + 1;
        var piece = new GpsFix[log.Count / pieces + 1];
        var kept = 0;
        for (var first = 0; first < log.Count; first += piece.Length)
        {
            var count = Math.Min(piece.Length, log.Count - first);
            for (var i = 0; i < count; i++)
                piece[i] = log[first + i];
            foreach (var fix in Filter(new(piece, 0, count), faults, mends: false))
                log[kept++] = fix;
        }

        log.Truncate(kept);
    }

    /// <summary>The fix, without its altitude if only that is impossible; or null to drop it.</summary>
    public GpsFix? Pass(GpsFix fix) => IsLive(fix) ? Gated(fix) : null;

    /// <summary>Overwrites the fixes with those that are kept.</summary>
    private static ArraySegment<GpsFix> Filter(ArraySegment<GpsFix> fixes, List<Warning>? faults, bool mends)
    {
        var filter = new FixFilter();
        var live = 0;
        foreach (var fix in fixes)
        {
            if ((live == 0 || fix.Time > fixes[live - 1].Time) && filter.IsLive(fix))
                fixes[live++] = fix;
        }

        var repair = new TrackRepair(fixes[..live], mends);
        faults?.AddRange(repair.Faults);
        var kept = 0;
        for (var i = 0; i < live; i++)
        {
            if (repair.At(i) is { } repaired && filter.Gated(repaired) is { } fix)
                fixes[kept++] = fix;
        }

        return fixes[..kept];
    }

    private bool IsLive(GpsFix fix) => IsOnEarth(fix) && !IsFrozen(fix);

    private GpsFix? Gated(GpsFix fix)
    {
        if (!_place.Believes(fix))
            return null;
        return fix.AltitudeM is null || (fix.AltitudeM is > LowestM and < HighestM && _altitude.Believes(fix))
            ? fix
            : fix with { AltitudeM = null };
    }

    // Exactly 0°, 0° is what a receiver with no position sends.
    private static bool IsOnEarth(GpsFix fix) =>
        fix is { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 360, SpeedMps: null or (>= 0 and <= FastestMps) }
            and not { Latitude: 0, Longitude: 0 };

    private static double Seconds(GpsFix from, GpsFix to) => Math.Abs((to.Time - from.Time).TotalSeconds);

    private static bool CanFollow(GpsFix from, GpsFix to)
    {
        var seconds = Seconds(from, to);
        var distanceM = from.Place.DistanceM(to.Place);
        if ((from.SpeedMps, to.SpeedMps) is not ({ } fromMps, { } toMps))
            return distanceM <= PlaceSlackM + FastestMps * seconds;

        // Half as much again, and a second more, for speeds in another unit and for times cut to whole seconds.
        var reachM =
            PlaceSlackM + Math.Min(1.5 * Math.Max(fromMps, toMps) + HardestMps2 * seconds / 4, FastestMps) * (seconds + 1);
        var changeMps = (from.CourseDeg, to.CourseDeg) is ({ } fromDeg, { } toDeg)
            ? (Vec3.Toward(toDeg, toMps) - Vec3.Toward(fromDeg, fromMps)).Length
            : Math.Abs(toMps - fromMps);
        return distanceM <= reachM && changeMps <= HardestMps2 * (seconds + 0.5);
    }

    private static bool CanClimb(GpsFix from, GpsFix to) =>
        Math.Abs(to.Place.AltitudeM - from.Place.AltitudeM) <= AltitudeSlackM + SteepestMps * Seconds(from, to);

    private bool IsFrozen(GpsFix fix)
    {
        if (_arrival is not { } arrival || (arrival.Latitude, arrival.Longitude) != (fix.Latitude, fix.Longitude))
        {
            _arrival = fix;
            return false;
        }

        var seconds = Seconds(arrival, fix);
        return fix.SpeedMps > MovingMps && (seconds > FrozenS || fix.SpeedMps * seconds > PlaceSlackM);
    }

    /// <summary>Believes a fix that follows from the last one believed, or that completes a quorum of dissenters.</summary>
    private sealed class Gate(Func<GpsFix, GpsFix, bool> follows)
    {
        private GpsFix? _believed, _doubted;
        private int _dissenters;

        public bool Believes(GpsFix fix)
        {
            if (_believed is { } believed && !follows(believed, fix))
            {
                _dissenters = _doubted is { } doubted && follows(doubted, fix) ? _dissenters + 1 : 1;
                _doubted = fix;
                if (_dissenters < Quorum)
                    return false;
            }

            _believed = fix;
            _doubted = null;
            return true;
        }
    }
}
