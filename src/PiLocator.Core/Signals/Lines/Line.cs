namespace PiLocator.Core.Signals.Lines;

/// <summary>One narrow line, from the ridge points that have been given to it. It may be silent for any time.</summary>
internal sealed class Line : FramedEmission
{
    /// <summary>Noise and passing remote controls do not give so many.</summary>
    private const int EnoughPings = 6;

    /// <summary>How far a short element's peak may lie from the line.</summary>
    private const double PeakErrorHz = 8;

    /// <summary>A line is still once it has kept within a bin and a half for so many points: seven seconds.</summary>
    private const int StillPoints = 20;

    private const double StillBins = 1.5;

    /// <summary>A point 15 dB below the last ones is noise in a gap. Their level decays, so that a fade is followed.</summary>
    private const double GapRatio = 30, LevelDecay = 0.9;

    /// <summary>A ping this far below the last ones is left out. In each frame, they may fade by so much.</summary>
    private const double ClickDb = 10, FadeDb = 1;

    /// <summary>A frame is broken if the line is on for less than this share. It is keyed if enough frames are.</summary>
    private const double BrokenShare = 0.8, KeyedShare = 0.1, UnbrokenShare = 0.9;

    /// <summary>Two measures of one beep agree within this, or their amplitudes within so many sigmas.</summary>
    private const double SameEnergyDb = 2, SameEnergySigmas = 2.5;

    /// <summary>A train is ragged if this share of its beeps jump. It may then leave only this share of a line.</summary>
    private const double RaggedShare = 0.25;

    /// <summary>From this strength, a ping's time on the air is known to within three slices.</summary>
    private const double TimedDb = 15, TimingErrorS = 0.075;

    /// <summary>Longer than a call sign, or than a faint train's beeps come late.</summary>
    private const double OutlivedS = 30;

    /// <summary>A homer's tone sweeps within 300 to 1600 Hz (ICAO Annex 10). Its third harmonic is strong too.</summary>
    private const double SweptFromHz = 700, SweptToHz = 1300, ClearFromHz = 80, ClearToHz = 280, SidebandsHz = 5000;

    /// <summary>It sweeps two to four times a second, and a train may be found from every second sweep.</summary>
    private const double LongestSweepByS = 0.06, LongestSweepsApartS = 0.8;

    /// <summary>Both sidebands raise the floor by at least this, and alike within a factor of two.</summary>
    private const double SidebandNats = 0.08;

    /// <summary>In a frame. Only the spike at a dongle's centre is taken to be louder.</summary>
    private const double LoudestSpurDb = 45;

    /// <summary>Beeps that are this much louder than the line are another transmitter's.</summary>
    private const double LouderDb = 6;

    private readonly List<RidgePoint> _framePoints = [];
    private double _level, _levelDbHz, _anchorHz, _lowerNats, _upperNats;
    private int _stillCount;

    public Line(SearchInputs inputs, RidgePoint first) : base(inputs) => Take(first);

    public override Waveform Kind => Waveform.Line;

    public RidgePoint Last { get; private set; }

    public override double LastHeardS => (Last.Block + 1) * Plan.BlockS;

    public override HeardBeacon Heard => base.Heard with { IsLikeSpur = IsSteady && !HasTurned && !IsTooLoudForSpur };

    public override double FrequencyHz => Beeps.Count > 0 ? Beeps[^1].FrequencyHz : Last.Hz;

    /// <summary>It stays so when a long silence has aged its pings out.</summary>
    public bool HasEnoughPings { get; private set; }

    public bool IsStill => _stillCount >= StillPoints;

    /// <summary>It has lately given a ping in nearly every frame.</summary>
    public bool IsUnbroken => LatestCount * FrameS > UnbrokenShare * (LastHeardS - Beeps[^LatestCount].TimeS);

    public override bool IsSteady => !IsKeyed && !IsHomer;

    protected override (string Label, string Description) Name =>
        IsHomer ? ("Homer", "a swept-tone homer") : IsKeyed ? ("Keyed", "a keyed carrier") : ("Carrier", "a steady carrier");

    /// <summary>Its frequency has gone both up and down, as drift seldom does.</summary>
    private bool HasTurned { get; set; }

    private bool IsTooLoudForSpur => SnrDb > LoudestSpurDb && Math.Abs(FrequencyHz - Plan.HzOf(0)) > PeakErrorHz;

    private int LatestCount => Math.Min(Beeps.Count, ComparedPings);

    private bool IsKeyed { get; set; }

    private bool IsHomer =>
        !IsKeyed && Math.Min(_lowerNats, _upperNats) > Math.Max(SidebandNats, Math.Max(_lowerNats, _upperNats) / 2);

    public bool IsAtAnchor(RidgePoint point) => Math.Abs(point.Hz - _anchorHz) < StillBins * Plan.BinHz;

    public bool CanReach(RidgePoint point) =>
        Math.Abs(point.Hz - Last.Hz) < PeakErrorHz + ReachHz((point.Block - Last.Block) * Plan.BlockS);

    public void Take(RidgePoint point)
    {
        _level = Math.Max(point.Power, LevelDecay * _level);
        if (point.Power * GapRatio < _level)
            return;

        _stillCount = IsAtAnchor(point) ? Math.Min(_stillCount + 1, StillPoints) : 0;
        _anchorHz += (point.Hz - _anchorHz) / (_stillCount + 1);
        Last = point;
        _framePoints.Add(point);
    }

    /// <summary>Measures the frame in hand, once all of it has been searched.</summary>
    public void Measure(ToneEstimator estimator, long searchedBlock)
    {
        if (_framePoints.Count == 0)
            return;
        var frame = _framePoints[0].Block / FrameBlocks;
        if (searchedBlock < (frame + 1) * FrameBlocks - 1)
            return;

        var nearHz = _framePoints.Sum(point => point.Power * point.Hz) / _framePoints.Sum(point => point.Power);
        var noiseDensity = _framePoints.Average(point => point.NoiseDensity);
        _framePoints.Clear();
        if (!Inputs.History.IsWhole(frame * FrameS, (frame + 1) * FrameS - Plan.BlockS / 2)
            || estimator.Measure(frame, nearHz, noiseDensity, IsStill) is not { } beep)
            return;

        // A frame that holds only the click of an element's end gives a faint ping, anywhere.
        var dbHz = CarrierToNoiseDbHz(beep);
        _levelDbHz = Math.Max(dbHz, _levelDbHz - FadeDb);
        if (dbHz < _levelDbHz - ClickDb)
            return;

        Add(beep);
        HasEnoughPings |= Beeps.Count >= EnoughPings;
        IsKeyed = ShareOfLatest(ComparedPings, ping => ping.DurationS < BrokenShare * FrameS) > KeyedShare;
        HasTurned = SwingHz() > Math.Abs(Beeps[^1].FrequencyHz - Beeps[0].FrequencyHz) + PeakErrorHz;
        WatchSidebands(beep.FrequencyHz);
    }

    public override bool Covers(double hz) => IsHomer && Math.Abs(hz - FrequencyHz) < SidebandsHz;

    public override bool Explains(Emission other)
    {
        if (other.Beeps.Count == 0)
            return false;
        if (Covers(other.Beeps[^1].FrequencyHz) && other.Heard.SnrDb < SnrDb && (IsProven || MayBeSweep(other)))
            return other.Beeps[0].TimeS > Beeps[0].TimeS - EnoughPings * FrameS;
        return other is Line line
            ? (IsProven || !IsSteady) && HasSideband(line)
            : other.Kind == Waveform.Pulses && (IsKeyed || HasTurned || !IsStill) && HasPieces(other);
    }

    /// <summary>Whether a pulse train accounts for this line, but for a call sign. More is asked of a ragged one.</summary>
    public bool IsMadeOf(Emission train)
    {
        if (train.Beeps.Count == 0 || LastHeardS > train.Beeps[^1].TimeS + OutlivedS)
            return false;

        var isEven = !IsRagged(train);
        var periodS = train.Heard.PeriodS;
        var all = 0.0;
        var left = 0.0;
        foreach (var ping in Latest(ComparedPings))
        {
            var beep = train.BeepNear(ping.TimeS)!.Value;
            if (ping.TimeS > train.Beeps[^1].TimeS + FrameS / 2 || Math.Abs(beep.TimeS - ping.TimeS) > periodS + FrameS)
                continue;
            var energy = Math.Pow(10, ping.SnrDb / 10);
            all += energy;
            left += IsAllOf(ping, beep, periodS, isEven) ? 0 : energy;
        }

        return left < all * (isEven ? MostShare : RaggedShare);
    }

    /// <summary>Whether one energy exceeds another by more than noise, or the way of measuring, could make it.</summary>
    private static bool Exceeds(double snrDb, double otherDb) =>
        snrDb > otherDb + SameEnergyDb && Math.Pow(10, snrDb / 20) > Math.Pow(10, otherDb / 20) + SameEnergySigmas;

    /// <summary>Whether a pulse train jumps in strength or in spacing, as one does that is cut from Morse.</summary>
    private static bool IsRagged(Emission train)
    {
        var beeps = train.Beeps.TakeLast(ComparedPings).ToList();
        var longestS = 1.5 * train.Heard.PeriodS;
        var jumps = beeps.Zip(beeps.Skip(1), (one, next) =>
            Exceeds(one.SnrDb, next.SnrDb) || Exceeds(next.SnrDb, one.SnrDb) || next.TimeS - one.TimeS > longestS);
        return jumps.Count(isJump => isJump) > RaggedShare * beeps.Count;
    }

    /// <summary>Whether a ping holds no more than a train's beep in its frame; or than several, if they are even.</summary>
    private bool IsAllOf(Beep ping, Beep beep, double periodS, bool isEven)
    {
        if (Math.Abs(beep.TimeS - ping.TimeS) > (beep.DurationS + FrameS) / 2)
            return false;

        // The two take their noise from different places, so time on the air is the surer measure, where there is one.
        var beeps = isEven ? Math.Ceiling(FrameS / periodS) : 1;
        var isTimed = ping.SnrDb > TimedDb;
        if (isTimed && ping.DurationS > beeps * (beep.DurationS + TimingErrorS))
            return false;
        return isTimed && isEven || !Exceeds(ping.SnrDb, beep.SnrDb + 10 * Math.Log10(beeps));
    }

    /// <summary>A spur may have noisy sidebands too, and must not hide a beeper. A tone sweeps by briefly, and often.</summary>
    private static bool MayBeSweep(Emission other) =>
        other.Kind != Waveform.Pulses || other.Heard is { DurationS: < LongestSweepByS, PeriodS: < LongestSweepsApartS };

    private static double CarrierToNoiseDbHz(Beep beep) => beep.SnrDb - 10 * Math.Log10(beep.DurationS);

    /// <summary>Whether a pulse train lies on this line, is no louder, and leaves much of it out: dots of Morse, say.</summary>
    private bool HasPieces(Emission train) =>
        Math.Abs(train.Beeps[^1].FrequencyHz - FrequencyHz) < 2 * ReachHz(ForgottenAfterS)
        && train.ShareOfLatest(ComparedPings, beep => BeepNear(beep.TimeS) is { } ping
            && Math.Abs(ping.TimeS - beep.TimeS) < 2 * FrameS
            && Math.Abs(ping.FrequencyHz - beep.FrequencyHz) < ReachHz(2 * FrameS) + 1 / beep.DurationS
            && CarrierToNoiseDbHz(beep) < CarrierToNoiseDbHz(ping) + LouderDb) > MostShare
        && !IsMadeOf(train);

    private double SwingHz()
    {
        var lowestHz = double.MaxValue;
        var highestHz = double.MinValue;
        foreach (var ping in Latest(Beeps.Count))
        {
            lowestHz = Math.Min(lowestHz, ping.FrequencyHz);
            highestHz = Math.Max(highestHz, ping.FrequencyHz);
        }

        return highestHz - lowestHz;
    }

    private void WatchSidebands(double hz)
    {
        var power = Inputs.Power;
        var clear = Math.Max(power.LogFloor(hz - ClearToHz, hz - ClearFromHz), power.LogFloor(hz + ClearFromHz, hz + ClearToHz));
        var lower = power.LogFloor(hz - SweptToHz, hz - SweptFromHz) - clear;
        var upper = power.LogFloor(hz + SweptFromHz, hz + SweptToHz) - clear;
        if (double.IsNaN(lower + upper))
            return;

        var weight = 1.0 / Math.Clamp(Beeps.Count, EnoughPings, ComparedPings);
        _lowerNats += weight * (lower - _lowerNats);
        _upperNats += weight * (upper - _upperNats);
    }
}
