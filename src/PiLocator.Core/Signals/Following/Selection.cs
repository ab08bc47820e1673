namespace PiLocator.Core.Signals.Following;

/// <summary>
/// Sorts what the finders hear into transmitters, and says which is followed. That changes only when the hunter says so,
/// though a better measure of the same transmitter takes over from a worse.
/// </summary>
internal sealed class Selection
{
    /// <summary>How far a line or a spectrum may have moved while the radio was off.</summary>
    private const double ResumeToleranceHz = 1000;

    /// <summary>Between comparisons of every pair of signals, before and after the choice, and tests of their motion.</summary>
    private const double ChoiceEveryS = 0.5, ReviewEveryS = 2, TestEveryS = 8;

    /// <summary>A sideband of FM or of a homer can pass for pulses, until its transmitter is recognised after so long.</summary>
    private const double RecognisedS = 6;

    /// <summary>By then, a line or a spectrum that passed for pulses has shown itself.</summary>
    private const double SettledS = 45;

    private readonly SearchInputs _inputs;
    private readonly ISignalFinder[] _finders;
    private readonly Preference _preference;
    private readonly List<Emission> _emissions;

    /// <summary>Those that no other explains.</summary>
    private List<Emission> _transmitters = [];

    private Emission? _followed;

    /// <summary>The followed beacon of an earlier stream, where no finder stands in for it.</summary>
    private HeardBeacon? _awaited;

    private double _givenUntilS = double.MinValue, _reviewedS, _testedS;
    private int _lastId, _emissionCount;

    private bool _hasNew;

    /// <summary>The hunter has picked the followed one, now or in an earlier stream.</summary>
    private bool _isChosen;

    public Selection(SearchInputs inputs, ISignalFinder[] finders)
    {
        _inputs = inputs;
        _finders = finders;
        _emissions = inputs.Emissions;
        _preference = new(inputs);
        ListEmissions();
        _followed = _emissions.FirstOrDefault(emission => emission.IsFollowed);
        _awaited = _followed is null ? inputs.Options.Resume : null;
        _lastId = inputs.Options.Resume?.Id ?? 0;
        _isChosen = inputs.Options.Resume is not null;
        Review(atEnd: false);
    }

    public HeardBeacon? Followed => _followed?.Heard ?? _awaited;

    public HeardBeacon? Rival => _followed is null || _isChosen
        ? null
        : _preference.Rival(_followed, Listed.Where(emission => emission != _followed))?.Heard;

    public IReadOnlyList<HeardBeacon> Beacons =>
        [.. Listed.Select(emission => emission.Heard).Append(_awaited).OfType<HeardBeacon>().OrderBy(beacon => beacon.Id)];

    public IReadOnlyList<HeardBeacon> Unproven =>
    [
        .. _transmitters.Where(emission => emission.Id == 0)
            .Select(emission => emission.Heard)
            .OrderBy(signal => (signal.IsLikeSpur, !signal.IsUsable, -signal.SnrDb)),
    ];

    /// <summary>In a hurry, a beeper is heard that no other kind has claimed. Those are not sought meanwhile.</summary>
    public bool IsSettledOnPulses => Options.Hurry
        && _followed is { Kind: Waveform.Pulses, Beeps: [var first, ..] }
        && NowS - _followed.LastHeardS < DetectOptions.HurriedSilenceS
        && NowS - first.TimeS > SettledS;

    public IEnumerable<Emission> Listed => _transmitters.Where(emission => emission.Id != 0);

    private DetectOptions Options => _inputs.Options;

    private double NowS => _inputs.History.ToS;

    private bool IsIq => _inputs.History.Plan.Format.Kind == SignalKind.Iq;

    /// <summary>Adds the followed transmitter's new beeps. One that is chosen late brings its last minutes along.</summary>
    public void Advance(List<Beep> found, bool atEnd)
    {
        ListEmissions();
        var isDue = (!IsSettledOnPulses || _hasNew) && NowS - _reviewedS >= (_followed is null ? ChoiceEveryS : ReviewEveryS);
        if (atEnd || isDue || _emissions.Count != _emissionCount)
            Review(atEnd);
        if (_followed is not { Beeps: var beeps })
            return;

        var first = beeps.Count;
        while (first > 0 && beeps[first - 1].TimeS > _givenUntilS)
            first--;
        for (var i = first; i < beeps.Count; i++)
        {
            found.Add(beeps[i] with { TransmitterId = _followed.Id, FrequencyHz = beeps[i].FrequencyHz + _followed.OffsetHz });
            _givenUntilS = beeps[i].TimeS;
        }
    }

    /// <param name="id">Null for the strongest, of those that are heard now if there are any.</param>
    public bool Choose(int? id)
    {
        var chosen = id is null
            ? Listed.MaxBy(emission => (emission.IsHeard(NowS), emission.Heard.SnrDb))
            : Listed.FirstOrDefault(emission => emission.Id == id);
        if (chosen is null)
            return false;

        if (_followed is not null)
            _followed.GivenUntilS = _givenUntilS;
        _givenUntilS = chosen.GivenUntilS;
        _isChosen = true;
        Follow(chosen);
        return true;
    }

    private void ListEmissions()
    {
        _emissions.Clear();
        foreach (var finder in _finders)
            finder.List(_emissions);
    }

    private void Review(bool atEnd)
    {
        _reviewedS = NowS;
        _emissionCount = _emissions.Count;
        _hasNew = _emissions.Exists(IsNew);
        HandOver();
        foreach (var emission in _emissions.Where(emission => !emission.IsPart || emission.IsHeard(NowS)))
            emission.IsPart = _emissions.Exists(other => Explains(other, emission));
        _transmitters = _emissions.FindAll(emission => emission == _followed || !emission.IsPart && (atEnd || !IsNew(emission)));
        if (atEnd || NowS - _testedS >= TestEveryS)
            TestMotion();

        if (_followed is null && Best(atEnd) is { } best)
        {
            best.Id = _awaited?.Id ?? best.Id;
            Follow(best);
        }

        foreach (var emission in _transmitters.Where(emission => emission.Id == 0 && (emission.IsProven || emission.IsFollowed)))
        {
            _lastId++;
            emission.Id = _lastId;
        }
    }

    private bool IsNew(Emission emission) => emission.Beeps is [var first, ..] && NowS - first.TimeS < RecognisedS;

    private static bool Explains(Emission one, Emission other) => one != other && one.Explains(other);

    /// <summary>Goes on with a better measure of the followed transmitter, under the same number.</summary>
    private void HandOver()
    {
        if (_followed is not { Beeps.Count: > 0 } followed)
            return;
        var heir = _emissions.Where(other => Explains(other, followed) && other.CanTakeOver(followed)).MaxBy(other => other.Kind);
        if (heir is null || ZeroOffset.Between(followed.Beeps, heir.Beeps) is not { } offsetHz)
            return;

        // The last beep that was given must not come again, a little later.
        _givenUntilS += _inputs.History.Plan.BlockS;
        heir.OffsetHz = followed.OffsetHz + offsetHz;
        heir.Id = followed.Id;
        followed.Id = 0;
        Follow(heir);
    }

    private void TestMotion()
    {
        _testedS = NowS;
        foreach (var emission in _transmitters.Where(emission => !emission.IsProven && emission.IsHeard(NowS)))
        {
            // A spur does not swing, which spares the smoothing of the track.
            var swings = !_inputs.GpsTrack.IsEmpty && MotionTest.Swings(emission.Beeps, Options.CarrierHz);
            emission.HasSwung |= swings;
            emission.IsProven =
                swings && MotionTest.Passes(emission.Beeps, _inputs.GpsTrack, Options.CarrierHz, mayBeInverted: !IsIq);
        }
    }

    private Emission? Best(bool atEnd) => _awaited is { } awaited
        ? _transmitters
            .Where(emission => emission.Kind != Waveform.Pulses && (emission.IsProven || !emission.IsSteady))
            .Where(emission => emission.WasHeardNear(awaited.FrequencyHz, ResumeToleranceHz))
            .MinBy(emission => Math.Abs(emission.Heard.FrequencyHz - awaited.FrequencyHz))
        : _preference.Best(_transmitters, atEnd);

    private void Follow(Emission emission)
    {
        _followed?.IsFollowed = false;
        _followed = emission;
        _followed.IsFollowed = true;
        _awaited = null;
    }
}
