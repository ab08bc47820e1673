using System.Numerics;
using PiLocator.Core.Detection.Band;
using PiLocator.Core.Detection.Follow;

namespace PiLocator.Core.Detection.Search;

/// <summary>For each frame of the last minutes and each band as wide as the Doppler swing: how much it looked like a beep.</summary>
/// <remarks>An entry is one byte, a log likelihood ratio but for its offset and scale. Zero means that nothing is known.</remarks>
internal sealed class EvidenceTable
{
    private const float StepsPerNat = 48, MostSteps = 200;

    /// <summary>The likelihood ratio of a faint beep, in a bin of power x, is close to a multiple of this plus x³.</summary>
    private const float NoBeepScore = 3;

    private readonly byte[] _entries;
    private readonly float[] _scores, _row;
    private readonly int _bandCells;

    public EvidenceTable(Spectrogram spectrogram, int cells, double bandHz, double spanS)
    {
        Spectrogram = spectrogram;
        _bandCells = Math.Clamp((int)Math.Round(bandHz / spectrogram.CellHz), 1, cells);
        Bands = cells - _bandCells + 1;
        Capacity = (int)(spanS / spectrogram.HopS);
        Stride = (Bands + Vector<byte>.Count - 1) / Vector<byte>.Count * Vector<byte>.Count;
        (_entries, _scores, _row) = (new byte[Capacity * Stride], new float[Stride + _bandCells], new float[Stride]);
    }

    public Spectrogram Spectrogram { get; }

    public int Bands { get; }

    /// <summary>The length of a row: the bands, and empty entries up to a whole number of vectors.</summary>
    public int Stride { get; }

    /// <summary>How many frames are held.</summary>
    public int Capacity { get; }

    /// <summary>How many frames there have been.</summary>
    public long Frames { get; private set; }

    public long FirstFrame => Math.Max(0, Frames - Capacity);

    public double HzOf(int band) => Spectrogram.HzOf(band + (_bandCells - 1) / 2.0);

    public Span<byte> Row(long frame) => _entries.AsSpan((int)(frame % Capacity) * Stride, Stride);

    /// <summary>Takes the spectrogram's latest frame. Those that were passed over stay unknown.</summary>
    public void Add(long frame)
    {
        for (var skipped = Math.Max(Frames, frame - Capacity); skipped < frame; skipped++)
            Row(skipped).Clear();
        Frames = frame + 1;

        Spectrogram.Scores.AsSpan(0, Bands + _bandCells - 1).CopyTo(_scores);
        Array.Fill(_row, 1);
        for (var cell = 0; cell < _bandCells; cell++)
            Lanes.AddScaled(_row, _scores.AsSpan(cell), 1 / NoBeepScore / _bandCells);
        foreach (ref var ratio in _row.AsSpan().AsVectors())
            ratio = Lanes.Min(Lanes.RoughLog(ratio) * StepsPerNat + Vector<float>.One, new(MostSteps));

        var entries = Row(frame);
        for (var band = 0; band < Bands; band++)
            entries[band] = (byte)float.ConvertToIntegerNative<int>(_row[band]);
    }

    /// <summary>Forgets what a known beacon has made, so that it is not found again and hides no other.</summary>
    public void Strike(Train train)
    {
        var (reachS, reachHz) = ((train.LengthS + Spectrogram.WindowS) / 2, train.ReachHz(peak: 1));
        foreach (var slot in train.Slots)
        {
            if (!slot.IsHeard)
                continue;
            var (low, high) = (BandAt(slot.FrequencyHz - reachHz), BandAt(slot.FrequencyHz + reachHz));
            var first = Math.Max(FirstFrame, (long)Math.Ceiling(FrameAt(slot.TimeS - reachS)));
            for (var frame = first; frame < Frames && frame <= FrameAt(slot.TimeS + reachS); frame++)
                Row(frame)[low..high].Clear();
        }
    }

    private int BandAt(double hz) => (int)Math.Clamp((hz - HzOf(0)) / Spectrogram.CellHz + 1, 0, Bands);

    private double FrameAt(double timeS) => (timeS - Spectrogram.MiddleS(0)) / Spectrogram.HopS;
}
