using PiLocator.Core.Signals.Lines;
using PiLocator.Core.Signals.Pulses.Acquisition;
using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses;

/// <summary>
/// One transmitter. A fade, a call sign or a turn of the dial may end its train of beeps; the next train is still this beacon's.
/// </summary>
internal sealed class Beacon : Emission
{
    /// <summary>A remote control or a weather sensor repeats itself too, but seldom so often.</summary>
    private const int EnoughBeeps = 5;

    /// <summary>A beacon is silent once it has missed two beeps. The half is slack for a period that wanders.</summary>
    private const double SilentPeriods = 2.5;

    /// <summary>How far a silent beacon may move at once: a turn of the dial and the Doppler swing.</summary>
    private const double JumpHz = 400;

    /// <summary>It may also drift at twice the rate that it last had, and at least at this.</summary>
    private const double LeastDriftHzPerS = 2;

    /// <summary>However long the silence, what is further off than this is more likely on another channel.</summary>
    private const double FurthestHz = 5000;

    /// <summary>As a share: an RC timer's period wanders by a few percent.</summary>
    private const double PeriodTolerance = 0.06;

    /// <summary>A train may have been found from every second or third beep.</summary>
    private const int MostPeriodMultiple = 3;

    /// <summary>As a factor. It is wide because the length of faint beeps is poorly known.</summary>
    private const double LengthTolerance = 1.6;

    /// <summary>Drift is taken over about one circle of a search, in which the Doppler shift largely cancels.</summary>
    private const double DriftSpanS = 90;

    /// <summary>A shorter span counts as this long, so that a few beeps in a turn do not pass for a fast drift.</summary>
    private const double LeastDriftSpanS = DriftSpanS / 3;

    /// <summary>Two trackers of one beacon are compared over this many of the latest beeps: enough to tell faint ones.</summary>
    private const int ComparedBeeps = 30;

    /// <summary>The newer must lead by more than any one beep can give, so that the two do not keep changing places.</summary>
    private const double TakeOverNats = 15;

    /// <summary>A beep within this many gates of another tracker's path is taken for that one's, or its sidelobe.</summary>
    private const double NeighbourGates = 4;

    /// <summary>A line is on this beacon's frequency within this, which allows for a chirp.</summary>
    private const double SameLineHz = 100;

    /// <summary>So many strong beeps do not all follow a missed one by chance.</summary>
    private const int SpacedBeeps = 8;

    private readonly HeardBeacon? _resumed;

    /// <param name="others">The trackers of the beacons that are known.</param>
    public Beacon(PulseTrainTracker tracker, List<PulseTrainTracker> others)
    {
        Tracker = tracker;
        IsProven = true;
        tracker.MeasureSmoothed(Beeps);
        EndAtNeighbour(tracker, firstNew: 0, others);
    }

    /// <summary>One that an earlier stream heard.</summary>
    public Beacon(HeardBeacon resumed)
    {
        Id = resumed.Id;
        IsListed = true;
        IsProven = true;
        IsFollowed = true;
        _resumed = resumed with { LastHeardS = Math.Min(resumed.LastHeardS, 0) };
    }

    public override Waveform Kind => Waveform.Pulses;

    /// <summary>It has beeped often enough, and is no other beacon's image.</summary>
    public bool IsListed { get; set; }

    /// <summary>Null while a resumed beacon has not been heard again.</summary>
    public PulseTrainTracker? Tracker { get; private set; }

    public bool HasEnoughBeeps => Beeps.Count >= EnoughBeeps;

    public override HeardBeacon Heard => Tracker is null || Beeps.Count == 0
        ? _resumed!
        : new(Id, Beeps[^1].FrequencyHz, 10 * Math.Log10(Tracker.Snr), PeriodS(), Tracker.LengthS, LastHeardS, Drift());

    public override double LastHeardS => Tracker?.LastHeardS ?? _resumed!.LastHeardS;

    /// <param name="trackers">Every beacon's.</param>
    public void Advance(List<PulseTrainTracker> trackers, bool atEnd)
    {
        if (Tracker is null)
            return;

        var firstNew = Beeps.Count;
        Tracker.Advance(atEnd);
        Tracker.MeasureSmoothed(Beeps);
        EndAtNeighbour(Tracker, firstNew, trackers);
        ForgetOldBeeps();
    }

    public override bool IsHeard(double nowS) => Tracker is { IsHeard: true };

    /// <summary>Beeps show as a keyed line too, and so do their images and harmonics.</summary>
    public override bool Explains(Emission other) => other is Line line
        && line.Beeps[0].TimeS < LastHeardS
        && (!line.IsUnbroken || CanTakeOver(line))
        && line.IsMadeOf(this);

    public override bool CanTakeOver(Emission other) => BeepNear(other.Beeps[^1].TimeS) is { } beep
        && Math.Abs(beep.FrequencyHz - other.Beeps[^1].FrequencyHz) < SameLineHz;

    /// <summary>The share of a newcomer's beeps that came together with this one's, and within so many hertz.</summary>
    public double ShareHeardWith(Beacon newcomer, double withinHz)
    {
        var together = newcomer.Beeps.Count(beep => Tracker?.HasBeepAt(beep.TimeS, beep.FrequencyHz, withinHz) == true);
        return (double)together / Math.Max(newcomer.Beeps.Count, 1);
    }

    /// <summary>How far a newcomer is from being this beacon heard again, where 1 is the limit.</summary>
    public double DistanceTo(Beacon newcomer)
    {
        var was = Heard;
        var now = newcomer.Heard;
        var firstAfter = newcomer.Beeps.FindIndex(beep => beep.TimeS > was.LastHeardS);
        var hasFallenSilent = Tracker is null || was.LastHeardS < now.LastHeardS - SilentPeriods * now.PeriodS;
        var wereHeardSideBySide = firstAfter >= EnoughBeeps;
        if (firstAfter < 0 || !hasFallenSilent || wereHeardSideBySide || !AreAlike(was, now))
            return double.PositiveInfinity;

        var resumption = newcomer.Beeps[firstAfter];
        var driftHzPerS = Math.Max(LeastDriftHzPerS, 2 * Math.Abs(was.DriftHzPerS));
        var reachHz = Math.Min(FurthestHz, JumpHz + (resumption.TimeS - was.LastHeardS) * driftHzPerS);
        return Math.Abs(resumption.FrequencyHz - was.FrequencyHz) / reachHz;
    }

    /// <summary>Goes on with a newcomer's tracker, unless its own has lately done as well.</summary>
    public void Merge(Beacon newcomer)
    {
        var newer = newcomer.Tracker!;
        var sinceS = newcomer.Beeps[^Math.Min(newcomer.Beeps.Count, ComparedBeeps)].TimeS - newer.PeriodS / 2;
        if (Tracker is { HasEnded: false } own
            && SequentialTest.ScoreSince(own, sinceS) > SequentialTest.ScoreSince(newer, sinceS) - TakeOverNats)
            return;

        var afterS = Beeps.Count == 0 ? double.MinValue : Beeps[^1].TimeS + newer.PeriodS / 2;
        Tracker = newer;
        Beeps.AddRange(newcomer.Beeps.Where(beep => beep.TimeS > afterS));
    }

    private static bool AreAlike(HeardBeacon one, HeardBeacon other)
    {
        var periodRatio = Math.Max(one.PeriodS, other.PeriodS) / Math.Min(one.PeriodS, other.PeriodS);
        var multiple = Math.Round(periodRatio);
        return multiple <= MostPeriodMultiple
            && Math.Abs(periodRatio / multiple - 1) < PeriodTolerance
            && Math.Abs(Math.Log(other.DurationS / one.DurationS)) <= Math.Log(LengthTolerance);
    }

    /// <summary>While a beacon is silent its path spreads, and may fall on a neighbour's beep.</summary>
    private void EndAtNeighbour(PulseTrainTracker tracker, int firstNew, List<PulseTrainTracker> trackers)
    {
        for (var i = Math.Max(firstNew, 1); i < Beeps.Count; i++)
        {
            var followsSilence = Beeps[i].TimeS - Beeps[i - 1].TimeS >= SilentPeriods * tracker.PeriodS;
            if (followsSilence && IsAnothers(Beeps[i], trackers))
            {
                Beeps.RemoveRange(i, Beeps.Count - i);
                tracker.Abandon(Beeps[^1].TimeS);
            }
        }
    }

    private bool IsAnothers(Beep beep, List<PulseTrainTracker> trackers) => trackers.Exists(
        other => other != Tracker && other.HasBeepAt(beep.TimeS, beep.FrequencyHz, NeighbourGates * other.Grid.GateHz));

    /// <summary>The tracker's, or a multiple if no two of the latest beeps have come so close together.</summary>
    private double PeriodS()
    {
        var leastS = Beeps.Count > SpacedBeeps ? double.MaxValue : 0;
        for (var i = Math.Max(Beeps.Count - SpacedBeeps, 1); i < Beeps.Count; i++)
            leastS = Math.Min(leastS, Beeps[i].TimeS - Beeps[i - 1].TimeS);
        return Tracker!.PeriodS * (Tracker.IsStrong ? Math.Max(1, Math.Round(leastS / Tracker.PeriodS)) : 1);
    }

    /// <summary>In hertz a second.</summary>
    private double Drift()
    {
        var last = Beeps[^1];
        var first = Beeps.Count - 1;
        while (first > 0 && Beeps[first].TimeS > last.TimeS - DriftSpanS)
            first--;
        return (last.FrequencyHz - Beeps[first].FrequencyHz) / Math.Max(last.TimeS - Beeps[first].TimeS, LeastDriftSpanS);
    }
}
