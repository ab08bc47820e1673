using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Collars;

/// <summary>
/// Hears every beacon in a wide band at once. The band is transformed once, and kept for seconds only; all further work is done
/// in narrow channels. Each beep has its transmitter's number and its radio frequency. Naming them is left to the caller.
/// </summary>
internal sealed class CollarSearch : IBandSearch
{
    /// <summary>Kept beyond the list's ends, for the receiver's error and for beacons that are not listed.</summary>
    private const double BeyondListHz = 100_000;

    /// <summary>A stream up to this rate, a dongle's slow range, is cheap enough to be heard whole.</summary>
    private const double WholeStreamRateHz = 300_000;

    /// <summary>The band is kept so that a new channel can begin with what made it open; a wide one for fewer seconds.</summary>
    private const double LongestBandMemoryS = 10, BandMemoryHzS = 4e6;

    private const double ReviewEveryS = 2, NameEveryS = 30;

    /// <summary>Longer than a faint beacon's beeps come late.</summary>
    private const double SilentS = 90;

    /// <summary>A second measure of a transmitter takes over once it is this far ahead of the first.</summary>
    private const double TakeOverS = 10;

    /// <summary>An emission is an image while this share of its latest beeps came with another's, far stronger.</summary>
    private const double ImageShare = 0.7;

    private const int ImageBeeps = 10, MostTransmitters = 2 * BeaconList.MostBeacons;

    private readonly SearchInputs _inputs;
    private readonly BeaconList _list;
    private readonly IReadOnlyList<ListedBeacon> _inBand;
    private readonly Survey _survey;
    private readonly ChannelBank _channels;
    private readonly List<Transmitter> _transmitters = [];
    private readonly List<double> _loudHz = [];

    /// <summary>
    /// For each emission: whose it is, unless it is held for an image, and its last beep that has been looked at.
    /// </summary>
    private readonly Dictionary<Emission, (Transmitter? Transmitter, double SeenS)> _known = [];

    private Dictionary<ListedBeacon, Transmitter> _named = [];
    private double _errorHz, _reviewedS, _namedS;
    private int _lastId, _lastNamedId;

    public CollarSearch(SearchInputs inputs)
    {
        _inputs = inputs;
        _list = inputs.Options.Beacons!;
        _inBand = _list.HeardIn(inputs.History.Plan.Format);
        _survey = new(inputs.History);
        _channels = new(inputs, _inBand);
    }

    private double NowS => _inputs.History.ToS;

    private double CarrierHz => _inputs.Options.CarrierHz;

    /// <summary>The front end for as much of a stream as the list needs.</summary>
    /// <exception cref="InputException">None of the list is in the stream.</exception>
    public static FrontEnd FrontEndFor(SignalFormat format, DetectOptions options)
    {
        var inBand = options.Beacons!.HeardIn(format);
        if (inBand.Count == 0)
        {
            var lowestHz = format.CenterHz - format.RateHz / 2;
            throw new InputException($"the samples hold {lowestHz / 1e6:F3} to {(lowestHz + format.RateHz) / 1e6:F3} MHz, "
                + "and no listed beacon is there; check the list and the recording's centre");
        }

        var furthestHz = inBand.Max(beacon => Math.Abs(beacon.FrequencyHz - options.CarrierHz));
        var beyondHz = format.RateHz <= WholeStreamRateHz ? format.RateHz : BeyondListHz;
        var plan = new BandPlan(format, options with { SearchHz = furthestHz + beyondHz, PitchHz = null });
        return new(plan, Math.Min(LongestBandMemoryS, BandMemoryHzS / plan.WidthHz));
    }

    public DetectorStatus Status(double timeS, Spectrum? spectrum) =>
        new(timeS, spectrum, _transmitters.ConvertAll(transmitter => transmitter.Heard), Followed: null);

    /// <summary>All are followed.</summary>
    public bool Choose(int? id) => false;

    public void Advance(List<Beep> found, bool atEnd)
    {
        _loudHz.Clear();
        _survey.Look(_loudHz);
        _loudHz.ForEach(_channels.Try);
        if (atEnd || NowS - _reviewedS >= ReviewEveryS)
            Review(atEnd);
        foreach (var channel in _channels.Open)
            channel.Advance(atEnd);

        var first = found.Count;
        foreach (var (channel, emission) in WithNewBeeps().OrderByDescending(each => each.Emission.Beeps[^1].SnrDb))
            Take(emission, channel, found);
        for (var i = first; i < found.Count; i++)
            found[i] = found[i] with { FrequencyHz = CarrierHz + found[i].FrequencyHz };
    }

    private IEnumerable<(Channel Channel, Emission Emission)> WithNewBeeps() =>
        from channel in _channels.Open
        from emission in channel.Emissions
        where emission.Beeps.Count > 0
            && !(_known.TryGetValue(emission, out var known) && emission.Beeps[^1].TimeS <= known.SeenS)
        select (channel, emission);

    private void Take(Emission emission, Channel channel, List<Beep> found)
    {
        var lastS = emission.Beeps[^1].TimeS;
        var transmitter = _known.GetValueOrDefault(emission).Transmitter
            ?? _transmitters.Find(other => other.IsSourceOf(emission, channel))
            ?? (IsImage(emission) ? null : Add(emission, channel));
        _known[emission] = (transmitter, lastS);
        if (transmitter is not null && ((transmitter.Source ?? emission) == emission || lastS > transmitter.LastS + TakeOverS))
            transmitter.Give(emission, channel, found);
    }

    /// <summary>
    /// Two collars may beep in step by chance, so this is asked again at each beep, and none is lost meanwhile.
    /// </summary>
    private bool IsImage(Emission emission) =>
        _transmitters.Exists(other => emission.ShareOfLatest(ImageBeeps, other.Outshines) >= ImageShare);

    /// <summary>It takes the place of one that has fallen silent there.</summary>
    private Transmitter Add(Emission emission, Channel channel)
    {
        var first = emission.Beeps[0];
        var hz = channel.CentreHz + first.FrequencyHz;
        _transmitters.RemoveAll(other => other.LastS < first.TimeS
            && Math.Abs(other.FrequencyHz - hz) < _list.ReachHz(CarrierHz + hz, first.TimeS - other.LastS));
        if (_transmitters.Count == MostTransmitters)
            _transmitters.Remove(_transmitters.MinBy(other => other.LastS)!);

        _lastId++;
        _transmitters.Add(new(_lastId));
        return _transmitters[^1];
    }

    private void Review(bool atEnd)
    {
        _reviewedS = NowS;
        if (_lastId != _lastNamedId || NowS - _namedS >= NameEveryS)
            Name();

        var heard = _transmitters.FindAll(transmitter => transmitter.Source is not null && NowS - transmitter.LastS < SilentS);
        var expectedHz = _inBand.Where(beacon => !_named.TryGetValue(beacon, out var its) || !heard.Contains(its))
            .Select(beacon => _named.GetValueOrDefault(beacon)?.FrequencyHz ?? beacon.FrequencyHz - CarrierHz + _errorHz);
        _channels.Review(heard, expectedHz, _list.ToleranceHz, atEnd);

        var listed = _channels.Open.SelectMany(channel => channel.Emissions).ToHashSet();
        foreach (var (emission, known) in _known)
        {
            if (!listed.Contains(emission) || known.Transmitter is { } owner && !_transmitters.Contains(owner))
                _known.Remove(emission);
        }

        foreach (var transmitter in _transmitters.Where(each => each.Source is { } source && !listed.Contains(source)))
            transmitter.LetGo();
    }

    /// <summary>Only to know where the others are to be expected.</summary>
    private void Name()
    {
        _namedS = NowS;
        _lastNamedId = _lastId;
        var unnamed = _transmitters.ConvertAll(transmitter => new Unnamed(CarrierHz + transmitter.FrequencyHz));
        var labelling = Labelling.Of(_list, unnamed, _inputs.Options.SearchHz);
        _errorHz = labelling.ReceiverErrorHz ?? 0;
        _named = labelling.Labels.Zip(_transmitters).Where(pair => pair.First.Beacon is not null)
            .ToDictionary(pair => pair.First.Beacon!, pair => pair.Second);
    }
}
