using System.Numerics;
using PiLocator.Core.Signals;
using PiLocator.Simulation.Beacons;

namespace PiLocator.Simulation.Receivers;

/// <summary>Tones in white noise, as a stream of audio or IQ samples. Audio also has ignition clicks.</summary>
internal sealed class Radio
{
    private const int BlockSamples = 2048;
    private const double EdgeS = 0.002, ClicksPerS = 2, ClickSigmas = 40;

    private readonly Dice _dice;
    private readonly Hiss _hiss;
    private readonly Modulator? _modulator;
    private readonly Queue<Tone> _coming;
    private readonly List<(Tone Tone, double PhaseCycles)> _sounding = [];
    private readonly float[] _block;
    private readonly double _sigma;
    private readonly long _length;
    private long _made;
    private Memory<float> _unread;

    /// <param name="tones">At their frequency in the stream.</param>
    public Radio(SignalFormat format, double durationS, IReadOnlyList<Tone> tones, int seed, Modulator? modulator = null)
    {
        _modulator = modulator;
        Format = format;
        _dice = new(seed, "radio");
        _hiss = new(_dice);
        _coming = new(tones.Where(tone => Math.Abs(tone.FrequencyHz) < format.RateHz / 2).OrderBy(tone => tone.StartS));
        _block = new float[BlockSamples * format.FloatsPerSample];
        _length = (long)(durationS * format.RateHz);

        // The gain is turned down until neither the loudest tone nor a click would clip.
        var loudest = tones.Select(AmplitudeSigmas).Append(modulator is null ? 0 : AmplitudeSigmas(modulator.Carrier)).Max();
        _sigma = 1 / (2 * loudest + (IsAudio ? ClickSigmas : 0) + 14);
    }

    public SignalFormat Format { get; }

    private bool IsAudio => Format.Kind == SignalKind.Audio;

    /// <returns>How many floats were read: all that were asked for, until the stream ends.</returns>
    public int Read(Span<float> samples)
    {
        var count = 0;
        while (count < samples.Length && (!_unread.IsEmpty || MakeBlock()))
        {
            var taken = Math.Min(_unread.Length, samples.Length - count);
            _unread.Span[..taken].CopyTo(samples[count..]);
            _unread = _unread[taken..];
            count += taken;
        }

        return count;
    }

    /// <summary>The samples, block by block. Each block's memory is reused for the next.</summary>
    public IEnumerable<ReadOnlyMemory<float>> Blocks()
    {
        var block = new float[16 * BlockSamples];
        for (int length; (length = Read(block)) > 0;)
            yield return block.AsMemory(0, length);
    }

    private bool MakeBlock()
    {
        var fromS = _made / Format.RateHz;
        var toS = (_made + BlockSamples) / Format.RateHz;
        while (_coming.TryPeek(out var next) && next.StartS - EdgeS < toS)
            _sounding.Add((_coming.Dequeue(), _dice.Between(0, 1)));

        _hiss.Fill(_block, (float)_sigma);
        if (IsAudio && _dice.Chance(ClicksPerS * (toS - fromS)))
            _block[(int)_dice.Between(0, BlockSamples)] += (float)(ClickSigmas * _sigma);

        for (var i = _sounding.Count - 1; i >= 0; i--)
        {
            Add(_sounding[i].Tone, _sounding[i].PhaseCycles, fromS);
            if (_sounding[i].Tone.EndS + EdgeS < toS)
                _sounding.RemoveAt(i);
        }

        if (_modulator is not null)
            Add(_modulator, fromS);

        var count = (int)Math.Min(BlockSamples, _length - _made);
        _made += count;
        _unread = _block.AsMemory(0, count * Format.FloatsPerSample);
        return count > 0;
    }

    private void Add(Tone tone, double phaseCycles, double fromS)
    {
        var stepS = 1 / Format.RateHz;
        var sinceS = fromS - tone.MiddleS;
        var cycles = phaseCycles + (tone.FrequencyHz + tone.SweepHzPerS * sinceS / 2) * sinceS;
        var wave = _sigma * AmplitudeSigmas(tone) * Turn(cycles);
        var step = Turn((tone.FrequencyHz + tone.SweepHzPerS * (sinceS + stepS * BlockSamples / 2)) * stepS);
        var halfS = tone.LengthS / 2;
        var floats = Format.FloatsPerSample;
        for (var i = 0; i < _block.Length; i += floats, sinceS += stepS, wave *= step)
        {
            var insideS = halfS - Math.Abs(sinceS);
            var keyed = insideS > EdgeS / 2 ? 1 : insideS < -EdgeS / 2 ? 0 : insideS / EdgeS + 0.5;
            _block[i] += (float)(keyed * wave.Real);
            if (floats == 2)
                _block[i + 1] += (float)(keyed * wave.Imaginary);
        }
    }

    private void Add(Modulator modulator, double fromS)
    {
        var stepS = 1 / Format.RateHz;
        var peak = _sigma * AmplitudeSigmas(modulator.Carrier);
        for (var i = 0; i < BlockSamples; i++)
        {
            var (amplitude, cycles) = modulator.Step(fromS + i * stepS, stepS);
            var wave = peak * amplitude * Turn(cycles);
            _block[i * Format.FloatsPerSample] += (float)wave.Real;
            if (!IsAudio)
                _block[2 * i + 1] += (float)wave.Imaginary;
        }
    }

    // N0 is 2σ²/rate for both kinds; a tone's power is A²/2 in audio, and A² in IQ.
    private double AmplitudeSigmas(Tone tone) =>
        Math.Sqrt(Math.Pow(10, tone.CarrierToNoiseDbHz / 10) * (IsAudio ? 4 : 2) / Format.RateHz);

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * (cycles % 1));
}
