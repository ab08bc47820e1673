using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace PiLocator.Core.Detection.Band;

/// <summary>Lowers a stream's rate to what its searched band needs. The mixer is folded into the filter's taps.</summary>
/// <remarks>
/// The filter need only keep aliases out of the band. It may droop across it, which <see cref="Gain"/> undoes bin by bin,
/// and that halves its length. Output n stands at the time of input n times the decimation.
/// </remarks>
internal sealed class Decimator
{
    private const double StopDb = 60;
    private const int BufferFloats = 8192;

    private readonly BandPlan _plan;
    private readonly double[] _lowPass;
    private readonly double _middleBin;
    private readonly float[] _forRe, _forIm, _buffer;
    private int _held;

    public Decimator(BandPlan plan)
    {
        (_plan, _lowPass, _middleBin) = (plan, LowPass(plan), plan.FirstBin + plan.BinCount / 2.0);
        var floats = plan.Format.FloatsPerSample;
        var length = Lanes.RoundUp(_lowPass.Length * floats);
        (_forRe, _forIm, _buffer) = (new float[length], new float[length], new float[length + BufferFloats]);
        for (var i = 0; i < _lowPass.Length; i++)
        {
            var tap = _lowPass[i] * Complex.Exp(new(0, -Math.Tau * CyclesPerSample(_middleBin) * (i - _lowPass.Length / 2)));
            (_forRe[i * floats], _forIm[i * floats]) = ((float)tap.Real, (float)tap.Imaginary);
            if (floats == 2)
                (_forRe[2 * i + 1], _forIm[2 * i + 1]) = ((float)-tap.Imaginary, (float)tap.Real);
        }

        _held = _lowPass.Length / 2 * floats;
    }

    /// <summary>What a tone of amplitude 1 at a bin comes out as. Half of a real tone lies at its negative frequency.</summary>
    public double Gain(int bin)
    {
        // Chebyshev's recurrence gives the cosine of each multiple of the angle.
        var (middle, cos) = (_lowPass.Length / 2, Math.Cos(Math.Tau * CyclesPerSample(bin - _middleBin)));
        var (gain, last, next) = (_lowPass[middle], 1.0, cos);
        for (var i = middle + 1; i < _lowPass.Length; i++, (last, next) = (next, 2 * cos * next - last))
            gain += 2 * _lowPass[i] * next;
        return gain * _plan.Format.FloatsPerSample / 2;
    }

    /// <summary>Takes from the front of the samples until they end or the output is full.</summary>
    /// <returns>How many outputs were made.</returns>
    public int Run(ref ReadOnlySpan<float> samples, Span<Complex> output)
    {
        var (made, step) = (0, _plan.Decimation * _plan.Format.FloatsPerSample);
        while (made < output.Length && (_held >= _forRe.Length || !samples.IsEmpty))
        {
            var taken = Math.Min(samples.Length, _buffer.Length - _held);
            samples[..taken].CopyTo(_buffer.AsSpan(_held));
            samples = samples[taken..];
            _held += taken;

            var count = _held < _forRe.Length ? 0 : Math.Min((_held - _forRe.Length) / step + 1, output.Length - made);
            Filter(output.Slice(made, count), step);
            _buffer.AsSpan((count * step).._held).CopyTo(_buffer);
            (made, _held) = (made + count, _held - count * step);
        }

        return made;
    }

    // Kaiser's estimates of the window's length and shape: Oppenheim and Schafer, Discrete-Time Signal Processing, on the Kaiser window.
    private static double[] LowPass(BandPlan plan)
    {
        if (plan.Decimation == 1)
            return [1];

        var stop = (plan.RateHz - plan.HalfWidthHz) / plan.Format.RateHz;
        var cutoff = Math.Max(plan.HalfWidthHz / plan.Format.RateHz, stop / 2);
        var half = (int)Math.Ceiling((StopDb - 8) / (2.285 * Math.Tau * 2 * (stop - cutoff)) / 2);
        return [.. Enumerable.Range(-half, 2 * half + 1).Select(i =>
            Trig.Sinc(2 * cutoff * i) * SpecialFunctions.BesselI0(0.1102 * (StopDb - 8.7) * Math.Sqrt(1 - (double)i * i / half / half)))];
    }

    private double CyclesPerSample(double bin) => bin * _plan.BinHz / _plan.Format.RateHz;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(Span<Complex> output, int step)
    {
        ref var forRe = ref MemoryMarshal.GetArrayDataReference(_forRe);
        ref var forIm = ref MemoryMarshal.GetArrayDataReference(_forIm);
        var (length, lanes) = ((nuint)_forRe.Length, (nuint)Vector<float>.Count);
        for (var n = 0; n < output.Length; n++)
        {
            ref var first = ref _buffer[n * step];
            Vector<float> re = default, im = default;
            for (nuint i = 0; i < length; i += lanes)
            {
                var values = Vector.LoadUnsafe(ref first, i);
                re += values * Vector.LoadUnsafe(ref forRe, i);
                im += values * Vector.LoadUnsafe(ref forIm, i);
            }

            output[n] = new(Vector.Sum(re), Vector.Sum(im));
        }
    }
}
