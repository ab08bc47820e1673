using PiLocator.Core.Hunts.Clocks;
using PiLocator.Devices.Radios;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Journals;

/// <summary>
/// Hands the <see cref="Recorder"/> one clip of all that the radio delivers, when no beacon is found to record the band of.
/// It shows whoever reads the fault report what was on the air.
/// </summary>
internal sealed class RawCutter(Pipes pipes)
{
    /// <summary>All but the faintest beacons are found sooner.</summary>
    public const double PatienceS = 30;

    /// <summary>Half a minute at a dongle's usual rate takes 29 MB. At a higher one, the clip is shorter.</summary>
    private const double LengthS = 30, UsualRateHz = 240_000;

    /// <summary>Keeps each piece off the large object heap.</summary>
    private const int MostFloats = 16_384;

    private Clip? _clip;
    private double _cutS;

    /// <param name="unheardS">For how long the stream has gone on with no beacon found.</param>
    public void Cut(SampleBlock block, double unheardS, double arrivedS, GpsTime time)
    {
        if (unheardS < PatienceS || _cutS >= LengthS)
            return;

        var format = block.Format;
        var blockS = block.Samples.Length / format.FloatsPerSample / format.RateHz;
        if (_clip is null || block.AfterGap)
            _clip = new(format, time.ToUtc(arrivedS - blockS));
        _cutS += blockS * Math.Max(format.RateHz / UsualRateHz, 1);
        for (var rest = block.Samples.Span; !rest.IsEmpty; rest = rest[Math.Min(MostFloats, rest.Length)..])
        {
            // Where the disk has fallen behind, the clip ends.
            if (!pipes.Band.Writer.TryWrite((_clip, rest[..Math.Min(MostFloats, rest.Length)].ToArray())))
            {
                _cutS = LengthS;
                return;
            }
        }
    }
}
