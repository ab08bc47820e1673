using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Pulses.Acquisition;

namespace PiLocator.Core.Signals.Pulses;

/// <summary>
/// Finds beacons that send short pulses at a steady period. A search of the band proposes candidates; a tracker follows each
/// through the history; those that a sequential test confirms are kept by the track manager, and their beeps are measured.
/// </summary>
/// <remarks>
/// Throughout this folder an SNR is one beep's E/N0 as a ratio, and a power is in units of the noise, so that a beep's power
/// is its SNR plus 1. Evidence is a log likelihood ratio against noise alone, in nats.
/// </remarks>
internal sealed class PulseDetector : ISignalFinder
{
    private readonly BandHistory _history;
    private readonly TrackManager _manager;
    private readonly BandSearch _search;

    public PulseDetector(SearchInputs inputs)
    {
        _history = inputs.History;
        _manager = new(inputs.Options);
        _search = new(inputs, _manager);
    }

    public Waveform Kind => Waveform.Pulses;

    public void List(List<Emission> emissions) => _manager.List(emissions);

    public void Advance(bool atEnd)
    {
        _manager.Advance(atEnd);
        _search.Advance(atEnd);
        _manager.Review(_history.ToS, atEnd);
    }
}
