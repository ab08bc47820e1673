using System.Numerics;
using FftFlat;

namespace PiLocator.Core.Detection.Band;

/// <summary>The one place that touches every sample: it decimates, blanks clicks, and puts each block's spectrum into the history.</summary>
internal sealed class Intake
{
    private readonly BandPlan _plan;
    private readonly Decimator _decimator;
    private readonly ClickBlanker _blanker;
    private readonly FastFourierTransform _fft;
    private readonly Complex[] _samples, _spectrum;
    private readonly float[] _equalizer, _bins, _silence = new float[4096];
    private int _filled;
    private long _floatsTaken;

    public Intake(BandPlan plan)
    {
        (_plan, _decimator, _blanker, _fft, History) = (plan, new(plan), new(plan), new(plan.BlockSize), new(plan));
        (_samples, _spectrum, _bins) = (new Complex[plan.BlockSize], new Complex[plan.BlockSize], new float[2 * plan.BinCount]);
        _equalizer = new float[plan.BinCount];
        for (var i = 0; i < _equalizer.Length; i++)
            _equalizer[i] = (float)(1 / (_decimator.Gain(plan.FirstBin + i) * plan.BlockSize));
        _filled = plan.BlockSize / BandPlan.Group;
    }

    public BandHistory History { get; }

    public double TimeS => _floatsTaken / _plan.Format.FloatsPerSample / _plan.Format.RateHz;

    /// <summary>Takes from the front of the samples. True when that has made a block, and there may be more to make.</summary>
    public bool Take(ref ReadOnlySpan<float> samples)
    {
        var offered = samples.Length;
        _filled += _decimator.Run(ref samples, _samples.AsSpan(_filled));
        _floatsTaken += offered - samples.Length;
        if (_filled < _samples.Length)
            return false;

        Transform();
        _filled = _samples.Length - BandPlan.Fresh(_samples.Length);
        _samples.AsSpan(^_filled).CopyTo(_samples);
        return true;
    }

    /// <summary>Puts silence in the place of samples that never came. True if it has made a block, and has more to do.</summary>
    public bool FillUntil(double timeS)
    {
        var floatsPerSample = _plan.Format.FloatsPerSample;
        var floatsPerBlock = (long)BandPlan.Fresh(_plan.BlockSize) * _plan.Decimation * floatsPerSample;
        for (long due; (due = (long)(timeS * _plan.Format.RateHz) * floatsPerSample - _floatsTaken) > 0;)
        {
            // Once the block in hand is all silence, so are the ones after it.
            if (due > floatsPerBlock && History.IsLost(TimeS - 3 * _plan.BlockS))
            {
                History.AddSilence(due / floatsPerBlock);
                _floatsTaken += due / floatsPerBlock * floatsPerBlock;
                return true;
            }

            ReadOnlySpan<float> silence = _silence.AsSpan(0, (int)Math.Min(due, _silence.Length));
            if (Take(ref silence))
                return true;
        }

        return false;
    }

    private void Transform()
    {
        _samples.CopyTo(_spectrum, 0);
        _blanker.Blank(_spectrum);
        _fft.Forward(_spectrum);
        for (var (i, first, mask) = (0, _plan.FirstBin, _spectrum.Length - 1); i < _equalizer.Length; i++)
        {
            var value = _spectrum[(first + i) & mask];
            _bins[2 * i] = (float)value.Real * _equalizer[i];
            _bins[2 * i + 1] = (float)value.Imaginary * _equalizer[i];
        }

        History.Add(_bins);
    }
}
