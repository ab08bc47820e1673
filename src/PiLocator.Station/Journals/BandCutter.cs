using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Signals;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Journals;

/// <summary>Samples that follow each other without a gap, around one frequency.</summary>
internal sealed record Clip(SignalFormat Format, DateTime Start);

/// <summary>
/// Takes the band around the beacon out of the detector, on the ping reader's thread, and hands it to the <see cref="Recorder"/>.
/// </summary>
internal sealed class BandCutter(Listener listener, Pipes pipes)
{
    private (BandTap Tap, Clip Clip)? _cutting;
    private double _untilS;

    public Listener Listener => listener;

    /// <summary>The first cut goes back as far as the detector remembers, to before the beacon was found.</summary>
    public void Cut(double frequencyHz, GpsTime time)
    {
        if (_cutting?.Tap.Covers(frequencyHz) != true)
            _cutting = Begin(frequencyHz, time);

        while (_cutting is var (tap, clip) && tap.Read() is { IsEmpty: false } samples)
        {
            _untilS += samples.Length / tap.Format.FloatsPerSample / tap.Format.RateHz;

            // Where the disk has fallen behind, a new clip keeps the times right.
            if (!pipes.Band.Writer.TryWrite((clip, samples.ToArray())))
                _cutting = null;
        }
    }

    /// <summary>The next cut begins a new clip, with nothing that this one held.</summary>
    public void End() => _cutting = null;

    private (BandTap, Clip)? Begin(double frequencyHz, GpsTime time)
    {
        var tap = listener.Detector.Tap(frequencyHz, _untilS);
        if (!listener.Clock.IsSettled(tap.StartS))
            return null;

        var stationS = listener.Clock.ToStationS(tap.StartS);
        _untilS = tap.StartS + (stationS is null ? 1 : 0);
        return stationS is { } known ? (tap, new(tap.Format, time.ToUtc(known))) : null;
    }
}
