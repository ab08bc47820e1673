using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Following;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals;

/// <summary>Puts samples into the band's history, and after each block lets every kind of signal be sought there.</summary>
internal sealed class BeepDetector : IBeepDetector
{
    /// <summary>Blocks of silence that push the last samples through the filter and the overlap.</summary>
    private const int FlushBlocks = 2;

    private readonly double _carrierHz;
    private readonly FrontEnd _frontEnd;
    private readonly SpectrumView _spectrum;
    private readonly SearchInputs _inputs;
    private readonly ISignalFinder[] _finders;
    private readonly Selection _selection;

    public BeepDetector(SignalFormat format, DetectOptions options)
    {
        _carrierHz = options.CarrierHz;
        _frontEnd = new(new BandPlan(format, options), options.MemoryS);
        _spectrum = new(History);
        _inputs = new(History, new(History), options, new());
        _finders = SignalKinds.FindersFor(_inputs);
        _selection = new(_inputs, _finders);
    }

    public DetectorStatus Status => new(_frontEnd.TimeS, _spectrum.Latest(), _selection.Beacons, _selection.Followed)
    {
        Unproven = _selection.Unproven,
        Rival = _selection.Rival,
        HeardHz = History.Plan.Format.Kind == SignalKind.Iq ? _carrierHz + _selection.Followed?.FrequencyHz : null,
    };

    private BandHistory History => _frontEnd.History;

    public void Push(ReadOnlySpan<float> samples, List<Beep> found)
    {
        while (_frontEnd.Take(ref samples))
            Detect(found, atEnd: false);
    }

    public void Skip(double seconds, List<Beep> found)
    {
        var untilS = _frontEnd.TimeS + seconds;
        History.MarkLost(_frontEnd.TimeS, untilS);
        while (_frontEnd.FillUntil(untilS))
            Detect(found, atEnd: false);
    }

    public void Flush(List<Beep> found)
    {
        Skip(FlushBlocks * History.Plan.BlockS, found);
        Detect(found, atEnd: true);
    }

    public void AddFix(double timeS, GpsFix fix) => _inputs.GpsTrack.Add(timeS, fix);

    public bool Choose(int? beaconId) => _selection.Choose(beaconId);

    public BandTap Tap(double frequencyHz, double fromS) => new(History, _carrierHz, frequencyHz, fromS);

    private void Detect(List<Beep> found, bool atEnd)
    {
        var seeksAll = !_selection.IsSettledOnPulses;
        if (seeksAll)
            _inputs.Power.Advance();
        foreach (var finder in _finders)
        {
            if (seeksAll || finder.Kind == Waveform.Pulses)
                finder.Advance(atEnd);
        }

        _selection.Advance(found, atEnd);
    }
}
