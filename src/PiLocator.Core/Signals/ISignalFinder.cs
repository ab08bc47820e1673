using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Following;
using PiLocator.Core.Signals.Pulses.Acquisition;

namespace PiLocator.Core.Signals;

/// <summary>What every kind of signal is sought in.</summary>
internal sealed record SearchInputs(BandHistory History, BlockPower Power, DetectOptions Options, RecentTrack GpsTrack)
{
    /// <summary>What all the finders held after the last block.</summary>
    public List<Emission> Emissions { get; init; } = [];

    /// <summary>Its buffers are large, so the channels of one band share it.</summary>
    public HarmonicSum HarmonicSum { get; init; } = new();
}

/// <summary>Finds and measures the signals of one kind. Which is followed is for the <see cref="Selection"/> to say.</summary>
internal interface ISignalFinder
{
    Waveform Kind { get; }

    /// <summary>Adds a bounded number. One that is followed is never dropped.</summary>
    void List(List<Emission> emissions);

    /// <summary>Catches up with the history.</summary>
    void Advance(bool atEnd);
}
