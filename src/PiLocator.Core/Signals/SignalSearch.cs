using PiLocator.Core.Signals.Following;

namespace PiLocator.Core.Signals;

/// <summary>What reads the band's history for a detector: the search for one transmitter, or for a whole list.</summary>
internal interface IBandSearch
{
    /// <summary>Is called after each block.</summary>
    void Advance(List<Beep> found, bool atEnd);

    /// <inheritdoc cref="IBeepDetector.Choose"/>
    bool Choose(int? id);

    DetectorStatus Status(double timeS, Spectrum? spectrum);
}

/// <summary>
/// Lets every kind of signal be sought in a history, and gives the beeps of the one transmitter that is followed.
/// </summary>
internal sealed class SignalSearch : IBandSearch
{
    private readonly SearchInputs _inputs;
    private readonly ISignalFinder[] _finders;
    private readonly Selection _selection;

    public SignalSearch(SearchInputs inputs)
    {
        _inputs = inputs with { Emissions = [] };
        _finders = SignalKinds.FindersFor(_inputs);
        _selection = new(_inputs, _finders);
    }

    /// <summary>One for each transmitter that counts as a beacon.</summary>
    public IEnumerable<Emission> Listed => _selection.Listed;

    public DetectorStatus Status(double timeS, Spectrum? spectrum) =>
        new(timeS, spectrum, _selection.Beacons, _selection.Followed)
        {
            Unproven = _selection.Unproven,
            Rival = _selection.Rival,
            HeardHz = _inputs.History.Plan.Format.Kind == SignalKind.Iq
                ? _inputs.Options.CarrierHz + _selection.Followed?.FrequencyHz
                : null,
        };

    public bool Choose(int? id) => _selection.Choose(id);

    public void Advance(List<Beep> found, bool atEnd)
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
