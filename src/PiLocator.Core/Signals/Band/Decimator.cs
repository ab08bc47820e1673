using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Band;

/// <summary>Lowers a stream's rate to what its searched band needs. The mixer is folded into the filter's taps.</summary>
/// <remarks>
/// The filter need only keep aliases out of the band. It may droop across it, which <see cref="Gain"/> undoes bin by bin,
/// and that halves its length. Output n stands at the time of input n times the decimation.
/// </remarks>
internal sealed class Decimator
{
    /// <summary>Puts the sidelobes 58 dB down.</summary>
    private const double KaiserBeta = 8;

    /// <summary>16 kB of input at a time, which stays in a first-level cache.</summary>
    private const int BufferFloats = 4096;

    /// <summary>Outputs that <see cref="Filter"/> works on together. Their eight sums still fit the vector registers.</summary>
    private const int AtOnce = 4;

    private readonly BandPlan _plan;
    private readonly double[] _lowPass;
    private readonly double _middleBin;
    private readonly float[] _tapsRe, _tapsIm, _buffer;
    private int _held;

    public Decimator(BandPlan plan)
    {
        _plan = plan;
        _lowPass = LowPass(plan);
        _middleBin = plan.FirstBin + plan.BinCount / 2.0;
        var floats = plan.Format.FloatsPerSample;
        var length = Lanes.RoundUp(_lowPass.Length * floats);
        _tapsRe = new float[length];
        _tapsIm = new float[length];
        _buffer = new float[length + BufferFloats + AtOnce * plan.Decimation * floats];
        for (var i = 0; i < _lowPass.Length; i++)
        {
            var tap = _lowPass[i] * Complex.Exp(new(0, -Math.Tau * CyclesPerSample(_middleBin) * (i - _lowPass.Length / 2)));
            _tapsRe[i * floats] = (float)tap.Real;
            _tapsIm[i * floats] = (float)tap.Imaginary;
            if (floats == 2)
            {
                _tapsRe[2 * i + 1] = (float)-tap.Imaginary;
                _tapsIm[2 * i + 1] = (float)tap.Real;
            }
        }

        _held = _lowPass.Length / 2 * floats;
    }

    /// <summary>What a tone of amplitude 1 at a bin comes out as. Half of a real tone lies at its negative frequency.</summary>
    public double Gain(int bin)
    {
        // Chebyshev's recurrence gives the cosine of each multiple of the angle.
        var middle = _lowPass.Length / 2;
        var cos = Math.Cos(Math.Tau * CyclesPerSample(bin - _middleBin));
        var gain = _lowPass[middle];
        var previous = 1.0;
        var current = cos;
        for (var i = middle + 1; i < _lowPass.Length; i++)
        {
            gain += 2 * _lowPass[i] * current;
            var next = 2 * cos * current - previous;
            previous = current;
            current = next;
        }

        return gain * _plan.Format.FloatsPerSample / 2;
    }

    /// <summary>Takes from the front of the samples until they end or the output is full.</summary>
    /// <returns>How many outputs were made.</returns>
    public int Run(ref ReadOnlySpan<float> samples, Span<float> re, Span<float> im)
    {
        var made = 0;
        var step = _plan.Decimation * _plan.Format.FloatsPerSample;

        // Each pass makes an output or, with too little held for one, takes input.
        while (made < re.Length && (_held >= _tapsRe.Length || !samples.IsEmpty))
        {
            var taken = Math.Min(samples.Length, _tapsRe.Length + BufferFloats - _held);
            samples[..taken].CopyTo(_buffer.AsSpan(_held));
            samples = samples[taken..];
            _held += taken;

            var count = _held < _tapsRe.Length ? 0 : Math.Min((_held - _tapsRe.Length) / step + 1, re.Length - made);
            if (_plan is { Decimation: 1, Format.Kind: SignalKind.Iq })
                Split(re.Slice(made, count), im.Slice(made, count));
            else
                Filter(re.Slice(made, count), im.Slice(made, count), step);
            _buffer.AsSpan((count * step).._held).CopyTo(_buffer);
            made += count;
            _held -= count * step;
        }

        return made;
    }

    /// <summary>A Kaiser window, whose main lobe ends where the first alias of the band begins.</summary>
    private static double[] LowPass(BandPlan plan)
    {
        if (plan.Decimation == 1)
            return [1];

        var half = (int)(double.Hypot(1, KaiserBeta / Math.PI) * plan.Format.RateHz / (plan.RateHz - plan.HalfWidthHz) / 2 + 0.5);
        var peak = SpecialFunctions.BesselI0(KaiserBeta);
        return [.. Enumerable.Range(-half, 2 * half + 1)
            .Select(i => SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - Math.Pow((double)i / half, 2))) / peak)];
    }

    private double CyclesPerSample(double bin) => bin * _plan.BinHz / _plan.Format.RateHz;

    /// <summary>With nothing to filter, I and Q are only taken apart: each pair is read as one long number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Span<float> re, Span<float> im)
    {
        var pairs = MemoryMarshal.Cast<float, Vector<ulong>>(_buffer.AsSpan());
        var reVectors = MemoryMarshal.Cast<float, Vector<uint>>(re);
        var imVectors = MemoryMarshal.Cast<float, Vector<uint>>(im);
        for (var i = 0; i < reVectors.Length; i++)
        {
            reVectors[i] = Vector.Narrow(pairs[2 * i], pairs[2 * i + 1]);
            imVectors[i] = Vector.Narrow(pairs[2 * i] >>> 32, pairs[2 * i + 1] >>> 32);
        }

        for (var i = reVectors.Length * Vector<uint>.Count; i < re.Length; i++)
        {
            re[i] = _buffer[2 * i];
            im[i] = _buffer[2 * i + 1];
        }
    }

    /// <summary>Four outputs at a time share each load of the taps. The buffer has room for the last few to overrun.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(Span<float> re, Span<float> im, int step)
    {
        ref var tapsRe = ref MemoryMarshal.GetArrayDataReference(_tapsRe);
        ref var tapsIm = ref MemoryMarshal.GetArrayDataReference(_tapsIm);
        var length = (nuint)_tapsRe.Length;
        var apart = (nuint)step;
        for (var n = 0; n < re.Length; n += AtOnce)
        {
            ref var first = ref _buffer[n * step];
            Vector<float> re0 = default, re1 = default, re2 = default, re3 = default;
            Vector<float> im0 = default, im1 = default, im2 = default, im3 = default;
            for (nuint i = 0; i < length; i += (nuint)Vector<float>.Count)
            {
                Vector<float> toRe = Vector.LoadUnsafe(ref tapsRe, i), toIm = Vector.LoadUnsafe(ref tapsIm, i);
                Accumulate(Vector.LoadUnsafe(ref first, i), toRe, toIm, ref re0, ref im0);
                Accumulate(Vector.LoadUnsafe(ref first, i + apart), toRe, toIm, ref re1, ref im1);
                Accumulate(Vector.LoadUnsafe(ref first, i + 2 * apart), toRe, toIm, ref re2, ref im2);
                Accumulate(Vector.LoadUnsafe(ref first, i + 3 * apart), toRe, toIm, ref re3, ref im3);
            }

            Store(re[n..], re0, re1, re2, re3);
            Store(im[n..], im0, im1, im2, im3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector<float> values, Vector<float> toRe, Vector<float> toIm, ref Vector<float> re, ref Vector<float> im)
    {
        re = Lanes.MultiplyAdd(values, toRe, re);
        im = Lanes.MultiplyAdd(values, toIm, im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(
        Span<float> output, Vector<float> first, Vector<float> second, Vector<float> third, Vector<float> fourth)
    {
        output[0] = Vector.Sum(first);
        if (output.Length > 1)
            output[1] = Vector.Sum(second);
        if (output.Length > 2)
            output[2] = Vector.Sum(third);
        if (output.Length > 3)
            output[3] = Vector.Sum(fourth);
    }
}
