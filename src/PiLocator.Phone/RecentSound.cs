using PiLocator.Core.Signals;
using PiLocator.Formats.Recordings;

namespace PiLocator.Phone;

/// <summary>The last two minutes that the microphone heard, in memory only, for a fault report that asks for them.</summary>
internal sealed class RecentSound
{
    private const double LengthS = 120;

    private readonly Queue<float[]> _blocks = new();
    private double _rateHz;
    private int _count;
    private DateTime _end;

    public void Add(ReadOnlySpan<float> samples, double rateHz)
    {
        _blocks.Enqueue(samples.ToArray());
        _count += samples.Length;
        _end = DateTime.UtcNow;
        while (_count > LengthS * rateHz || (rateHz != _rateHz && _blocks.Count > 1))
            _count -= _blocks.Dequeue().Length;
        _rateHz = rateHz;
    }

    /// <summary>Empty if nothing has been heard.</summary>
    public byte[] ToWav()
    {
        if (_count == 0)
            return [];

        using var file = new MemoryStream();
        using (var wav = RecordingWriter.Wav(file, new(SignalKind.Audio, _rateHz), _end.AddSeconds(-_count / _rateHz)))
        {
            foreach (var block in _blocks)
                wav.Write(block);
        }

        return file.ToArray();
    }
}
