using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Collars;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals;

/// <summary>Puts samples into the band's history, and after each block lets it be searched.</summary>
internal sealed class BeepDetector : IBeepDetector
{
    /// <summary>Blocks of silence that push the last samples through the filter and the overlap.</summary>
    private const int FlushBlocks = 2;

    private readonly double _carrierHz;
    private readonly FrontEnd _frontEnd;
    private readonly SpectrumView _spectrum;
    private readonly SearchInputs _inputs;
    private readonly IBandSearch _search;

    public BeepDetector(SignalFormat format, DetectOptions options)
    {
        // A receiver's audio is too narrow for a list.
        var list = format.Kind == SignalKind.Iq ? options.Beacons : null;
        _carrierHz = options.Beacons?.MiddleHz ?? options.CarrierHz;
        options = options with { CarrierHz = _carrierHz };
        _frontEnd =
            list is null ? new(new BandPlan(format, options), options.MemoryS) : CollarSearch.FrontEndFor(format, options);
        _spectrum = new(History);
        _inputs = new(History, new(History), options, new());
        _search = list is null ? new SignalSearch(_inputs) : new CollarSearch(_inputs);
    }

    public DetectorStatus Status => _search.Status(_frontEnd.TimeS, _spectrum.Latest());

    private BandHistory History => _frontEnd.History;

    public void Push(ReadOnlySpan<float> samples, List<Beep> found)
    {
        while (_frontEnd.Take(ref samples))
            _search.Advance(found, atEnd: false);
    }

    public void Skip(double seconds, List<Beep> found)
    {
        var untilS = _frontEnd.TimeS + seconds;
        History.MarkLost(_frontEnd.TimeS, untilS);
        while (_frontEnd.FillUntil(untilS))
            _search.Advance(found, atEnd: false);
    }

    public void Flush(List<Beep> found)
    {
        Skip(FlushBlocks * History.Plan.BlockS, found);
        _search.Advance(found, atEnd: true);
    }

    public void AddFix(double timeS, GpsFix fix) => _inputs.GpsTrack.Add(timeS, fix);

    public bool Choose(int? beaconId) => _search.Choose(beaconId);

    public BandTap Tap(double frequencyHz, double fromS) => new(History, _carrierHz, frequencyHz, fromS);
}
