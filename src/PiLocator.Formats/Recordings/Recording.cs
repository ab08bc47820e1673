using PiLocator.Core.Signals;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>A recording that is open, and is read once from its start. Its length does not change the memory used.</summary>
internal sealed class Recording : IDisposable
{
    public const string NoSamples = "the recording holds no samples";

    private const int BlockValues = 32_768;

    private readonly Input _input;
    private readonly Stream _data;
    private readonly SampleEncoding _encoding;
    private readonly int _channels;
    private readonly ChannelMixer? _mixer;
    private readonly byte[] _bytes;
    private readonly float[] _values;
    private long _valuesRead, _valuesSpoiled;
    private bool _ended;

    /// <param name="data">The samples' bytes, and nothing else.</param>
    public Recording(Input input, Stream data, SignalFormat format, SampleEncoding encoding, int channels, int? channel)
    {
        _input = input;
        _data = data;
        Format = format;
        _encoding = encoding;
        _channels = channels;
        _mixer = channels > format.FloatsPerSample ? new(channels, channel) : null;
        _bytes = new byte[BlockValues * encoding.Bytes];
        _values = new float[_mixer is null ? 0 : BlockValues];
    }

    public string Name => _input.Name;

    public SignalFormat Format { get; }

    /// <summary>The time of the first sample, from the hunter, the file or its name; null where none of them says.</summary>
    public DateTime? Start { get; init; }

    /// <summary>The start is a local time that was taken for UTC, and so may be hours off.</summary>
    public bool StartIsLocal { get; init; }

    /// <summary>From 0 to 1, or null where the length is not known.</summary>
    public double? Progress => _input.KnownLength is > 0 and var length ? Math.Min(1, (double)_input.Position / length) : null;

    /// <summary>How much has been read so far.</summary>
    public double SecondsRead => _valuesRead / _channels / Format.RateHz;

    /// <summary>Fills the front of the buffer with whole samples, I then Q, or audio as one channel.</summary>
    /// <returns>The number of floats; 0 at the end.</returns>
    public int Read(Span<float> samples)
    {
        var frameBytes = _channels * _encoding.Bytes;
        var wanted = Math.Min(samples.Length / Format.FloatsPerSample, BlockValues / _channels);
        var bytes = _bytes.AsSpan(0, wanted * frameBytes);
        var frames = _data.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / frameBytes;
        if (frames == 0)
            return End();

        var values = (_mixer is null ? samples : _values)[..(frames * _channels)];
        _valuesSpoiled += _encoding.Decode(_bytes.AsSpan(0, frames * frameBytes), values);
        _valuesRead += values.Length;
        if (_valuesSpoiled > 100 + _valuesRead / 20)
            throw _input.Fault(
                $"the samples are not floating-point numbers{_input.Remedy("for raw IQ, give the right --iq-format")}");
        _mixer?.Mix(values, samples[..frames]);
        return frames * Format.FloatsPerSample;
    }

    /// <summary>The samples, block by block. Each block's memory is reused for the next.</summary>
    public IEnumerable<ReadOnlyMemory<float>> Blocks()
    {
        var block = new float[BlockValues];
        for (int length; (length = Read(block)) > 0;)
            yield return block.AsMemory(0, length);
    }

    public void Dispose()
    {
        _data.Dispose();
        _input.Dispose();
    }

    private int End()
    {
        if (_valuesRead == 0)
            throw _input.Fault(NoSamples);
        if (_valuesSpoiled > 0 && !_ended)
            _input.Warn($"{_valuesSpoiled} damaged samples were read as silence");
        _ended = true;
        return 0;
    }
}
