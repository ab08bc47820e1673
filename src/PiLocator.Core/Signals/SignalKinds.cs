using PiLocator.Core.Signals.Lines;
using PiLocator.Core.Signals.Pulses;
using PiLocator.Core.Signals.Spectra;

namespace PiLocator.Core.Signals;

/// <summary>A kind of signal, by how its frequency is measured.</summary>
internal enum Waveform
{
    /// <summary>Short beeps at a steady period.</summary>
    Pulses,

    /// <summary>One frequency, steady or keyed in any way.</summary>
    Line,

    /// <summary>FM and FSK.</summary>
    Spectrum,
}

/// <summary>Every kind of signal. Each has a folder, and a line here.</summary>
internal static class SignalKinds
{
    private static readonly (Waveform Kind, Func<SearchInputs, ISignalFinder> Create)[] All =
    [
        (Waveform.Pulses, inputs => new PulseDetector(inputs)),
        (Waveform.Line, inputs => new LineFinder(inputs)),
        (Waveform.Spectrum, inputs => new SpectrumFinder(inputs)),
    ];

    public static ISignalFinder[] FindersFor(SearchInputs inputs) =>
        [.. All.Where(entry => inputs.Options.Allows(entry.Kind)).Select(entry => entry.Create(inputs))];
}
