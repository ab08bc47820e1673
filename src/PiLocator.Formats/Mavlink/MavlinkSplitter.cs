using System.Runtime.InteropServices;

namespace PiLocator.Formats.Mavlink;

/// <summary>Finds the messages in a stream that may start in the middle of a frame, and lose or damage bytes.</summary>
/// <remarks>
/// Only a good checksum shows where a frame ends, so everything else is passed over a byte at a time: trusting a damaged
/// length would lose the frames behind it.
/// </remarks>
internal sealed class MavlinkSplitter
{
    private readonly List<byte> _held = [];

    /// <summary>The messages that these bytes complete.</summary>
    public List<MavlinkMessage> Push(ReadOnlySpan<byte> bytes)
    {
        _held.AddRange(bytes);
        var messages = new List<MavlinkMessage>();
        ReadOnlySpan<byte> rest = CollectionsMarshal.AsSpan(_held);
        while (rest.Length >= MavlinkFrame.LongestHeader
            && !(MavlinkFrame.IsKnown(rest) && rest.Length < MavlinkFrame.LengthOf(rest)))
        {
            var message = MavlinkFrame.Read(rest);
            if (message is not null)
                messages.Add(message);
            rest = rest[(message is null ? 1 : MavlinkFrame.LengthOf(rest))..];
        }
        _held.RemoveRange(0, _held.Count - rest.Length);
        return messages;
    }
}
