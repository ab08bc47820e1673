using System.Text;
using PiLocator.Core.Tracks;

namespace PiLocator.Formats.Nmea;

/// <summary>What a receiver said at one tick.</summary>
/// <param name="Fix">Null when it has no fix, or has not yet told the date.</param>
/// <param name="Arrived">The stamp that came with the tick's first sentence.</param>
internal readonly record struct NmeaEpoch(GpsFix? Fix, long Arrived);

/// <summary>Turns NMEA 0183 into fixes, in pieces of any size. Whatever lies between sentences is passed over.</summary>
/// <param name="notBefore">For a live receiver, a date that has passed. Earlier ones are moved on by 1024 weeks.</param>
internal sealed class NmeaDecoder(DateTime? notBefore = null)
{
    /// <summary>The standard allows 82 characters, and precise receivers send more.</summary>
    private const int LongestSentence = 256;

    private readonly byte[] _text = new byte[LongestSentence];
    private readonly Epochs _epochs = new(notBefore);
    private SentenceKinds _withChecksum;
    private int _length;
    private long _line = 1, _arrived;

    /// <summary>Sound sentences of any kind. They show that a port holds a GPS, and that its speed is right.</summary>
    public long Sentences { get; private set; }

    public long Damaged { get; private set; }

    public (long Line, string Problem) FirstDamage { get; private set; }

    /// <summary>Positions that were dropped because no RMC or ZDA had given the date.</summary>
    public long Undated => _epochs.Undated;

    /// <summary>Adds each epoch as soon as it is complete, which is mostly before the next one begins.</summary>
    /// <param name="arrived">Any stamp of when these bytes came.</param>
    public void Push(ReadOnlySpan<byte> bytes, List<NmeaEpoch> epochs, long arrived = 0)
    {
        foreach (var letter in bytes)
        {
            if (letter is (byte)'$' or < (byte)' ' or > (byte)'~' || _length == LongestSentence)
                End(epochs, isWhole: letter is (byte)'\r' or (byte)'\n');
            if (letter == '\n')
                _line++;
            if (letter == '$')
                _arrived = arrived;
            else if (_length == 0)
                continue;

            _text[_length++] = letter;
            if (HasChecksum)
                End(epochs, isWhole: true);
        }
    }

    /// <summary>Ends the stream, and gives the epoch that was still open.</summary>
    public void Flush(List<NmeaEpoch> epochs)
    {
        End(epochs, isWhole: false);
        _epochs.Close(epochs);
    }

    private bool HasChecksum => _length > 3 && _text[_length - 3] == '*';

    private void End(List<NmeaEpoch> epochs, bool isWhole)
    {
        // A dollar sign in binary data starts no sentence.
        var isSentence = _length > 6 && _text[6] == ',' && !_text.AsSpan(1, 5).ContainsAnyExceptInRange((byte)'A', (byte)'Z');
        if (isSentence && (isWhole ? Take(epochs) : "not a whole sentence") is { } problem && Damaged++ == 0)
            FirstDamage = (_line, problem);
        _length = 0;
    }

    private string? Take(List<NmeaEpoch> epochs)
    {
        if (Sentence.TryParse(Encoding.ASCII.GetString(_text, 0, _length), out var sentence) is { } problem)
            return problem;

        // A few loggers write no checksums at all. From one that does, a sentence without is torn.
        if (HasChecksum)
            _withChecksum |= sentence.Kind;
        else if (sentence.Kind == SentenceKinds.None)
            return null;
        else if (_withChecksum.HasFlag(sentence.Kind) || _text.AsSpan(0, _length).Count((byte)',') < FullCommas(sentence.Kind))
            return "not a whole sentence";

        Sentences++;
        _epochs.Add(sentence, _arrived, epochs);
        return null;
    }

    private static int FullCommas(SentenceKinds kind) => kind switch
    {
        SentenceKinds.Rmc or SentenceKinds.Gga or SentenceKinds.Gns => 10,
        SentenceKinds.Vtg => 8,
        _ => 5,
    };
}
