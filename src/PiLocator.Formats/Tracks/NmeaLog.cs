using System.Text;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Nmea;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>A file of NMEA 0183, with whatever a logger put before and after each sentence.</summary>
internal static class NmeaLog
{
    private const int BlockBytes = 16_384;

    /// <summary>Some receivers tell the date only every few seconds.</summary>
    private const int UndatedAtStart = 10;

    public static FixList Read(Input input)
    {
        var decoder = new NmeaDecoder();
        var block = new byte[BlockBytes];
        var epochs = new List<NmeaEpoch>();
        var fixes = new FixList();
        var encoding = TextInput.EncodingOf(input.Head);
        var isWide = encoding.GetByteCount("$") > 1 && input.Kind() == ContentKind.Nmea;
        using var bytes = isWide ? Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8, leaveOpen: true) : null;
        for (var length = -1; length != 0; epochs.Clear())
        {
            length = (bytes ?? input).Read(block);
            if (length > 0)
                decoder.Push(block.AsSpan(0, length), epochs);
            else
                decoder.Flush(epochs);
            fixes.AddRange(epochs.Where(epoch => epoch.Fix is not null).Select(epoch => epoch.Fix!.Value));
            TrackReader.CheckCount(input, fixes.Count);
        }

        if (fixes.Count == 0 && decoder.Undated > 0)
            throw input.Fault("the log has positions but no date; set the receiver to send RMC or ZDA too");
        if (fixes.Count == 0 && decoder.Damaged > decoder.Sentences)
            throw input.Fault(decoder.FirstDamage.Line, $"{decoder.FirstDamage.Problem} (most sentences cannot be read)");
        if (decoder.Undated > UndatedAtStart)
            input.Warn($"the first {decoder.Undated} positions come before any date, and are left out");
        Damage.Warn(input, decoder.Damaged, "line", decoder.FirstDamage.Line, decoder.FirstDamage.Problem);
        return fixes;
    }
}
