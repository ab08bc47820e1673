using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>How one transmitter is heard, by its pings alone: so a journal or a ping log tells as much as the detector.</summary>
internal sealed class Reception
{
    /// <summary>
    /// Two pulse rates differ beyond this factor. A collar's changes by half or more when its animal lies still.
    /// </summary>
    private const double OtherRateRatio = 1.2;

    /// <summary>A rate is read from so many pings; at first, from as few as make a beacon.</summary>
    private const int RatePings = 16, LeastPings = 5;

    /// <summary>Gaps within this share of the period are one period. The others span beeps that were missed.</summary>
    private const double SameGapShare = 0.1;

    /// <summary>Below this a detector may follow every second beep, so the rate is no ground for an alarm.</summary>
    private const double SureSnrDb = 13;

    /// <summary>Pulses fill less of their period. What is measured in frames has no pulse rate.</summary>
    private const double MostPulseShare = 0.65;

    private readonly Queue<Ping> _latest = new();
    private double? _rate, _sureRate, _pendingRate;

    public int Pings { get; private set; }

    public Ping? Last { get; private set; }

    /// <summary>The median of the latest pings.</summary>
    public double FrequencyHz => _latest.Select(ping => ping.FrequencyHz).Order().ElementAt(_latest.Count / 2);

    public double? SnrDb => _latest.TakeLast(LeastPings).Average(ping => ping.SnrDb);

    /// <summary>The latest that was heard well or, failing that, at all. Null for a signal without pulses.</summary>
    public double? PulsesPerMinute => _sureRate ?? _rate;

    public bool RateIsSure => _sureRate is not null;

    /// <summary>The rate before its last change; null if it has kept one rate.</summary>
    public double? EarlierPulsesPerMinute { get; private set; }

    public static bool Differ(double onePerMinute, double otherPerMinute) =>
        Math.Abs(Math.Log(onePerMinute / otherPerMinute)) > Math.Log(OtherRateRatio);

    /// <param name="ping">In order of time.</param>
    public void Add(Ping ping)
    {
        Pings++;
        Last = ping;
        _latest.Enqueue(ping);
        if (_latest.Count > RatePings)
            _latest.Dequeue();
        if (Pings == LeastPings || Pings % (RatePings / 2) == 0)
            ReadRate();
    }

    private void ReadRate()
    {
        var gapsS = _latest.Zip(_latest.Skip(1), (one, next) => (next.Time - one.Time).TotalSeconds).Order().ToArray();
        var typicalS = gapsS[gapsS.Length / 4];
        var singleS = Array.FindAll(gapsS, gapS => Math.Abs(gapS - typicalS) < SameGapShare * typicalS);
        if (2 * singleS.Length < gapsS.Length || _latest.Any(ping => ping.DurationS > MostPulseShare * typicalS))
            return;

        var rate = 60 / singleS.Average();
        _rate = rate;
        if (singleS.Length < gapsS.Length - 2 || _latest.Average(ping => ping.SnrDb) < SureSnrDb)
            return;

        // A change counts once it has been read twice in a row.
        if (_sureRate is not { } before || !Differ(before, rate))
        {
            _sureRate = _latest.Count == RatePings ? rate : null;
            _pendingRate = null;
        }
        else if (_pendingRate is { } pending && !Differ(pending, rate))
        {
            EarlierPulsesPerMinute = before;
            _sureRate = rate;
        }
        else
        {
            _pendingRate = rate;
        }
    }
}
