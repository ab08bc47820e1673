using System.Buffers.Binary;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Mavlink;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>A ground station's tlog: MAVLink frames, each after its time of arrival in big-endian Unix microseconds.</summary>
internal static class TelemetryLog
{
    private const int StampBytes = 8;
    private const ulong Year2100Us = 4_102_444_800_000_000;

    /// <summary>So many messages are waited for the autopilot to tell the time: hours' worth.</summary>
    private const int MostAhead = 200_000;

    public static FixList Read(Input input)
    {
        using var records = Records(input).GetEnumerator();
        var opening = new List<Record>();
        while (opening.Count < MostAhead && records.MoveNext())
            opening.Add(records.Current);

        // The ground station's clock may be seconds or years off. It dates only the first fixes, and is put right for them.
        var first = opening.Find(record => record.Message is GlobalPosition or RawGps).Message;
        var clock = opening.Find(record => record.Message is SystemTime { Utc: not null } time && time.System == first?.System);
        var behind = (clock.Message as SystemTime)?.Utc - clock.LoggedAt ?? TimeSpan.Zero;

        var navigator = new MavlinkNavigator();
        var fixes = new FixList();
        opening.ForEach(Take);
        while (records.MoveNext())
            Take(records.Current);
        return fixes;

        void Take(Record record)
        {
            if (navigator.Take(record.Message, record.LoggedAt + behind) is { } fix)
                fixes.Add(fix);
            TrackReader.CheckCount(input, fixes.Count);
        }
    }

    /// <summary>Only a good checksum shows where a frame ends, so all else is passed over a byte at a time.</summary>
    private static IEnumerable<Record> Records(Input input)
    {
        var records = new List<Record>();
        var damaged = 0;
        var lastStamp = 0UL;
        while (input.Head is { Length: > StampBytes } head)
        {
            var at = 0;
            for (var end = head.Length - StampBytes - (head.Length < Input.HeadBytes ? 0 : MavlinkFrame.Longest); at < end; at++)
            {
                var frame = head[(at + StampBytes)..];
                if (head[at] != 0 || frame.Length < MavlinkFrame.LongestHeader || !MavlinkFrame.IsKnown(frame)
                    || BinaryPrimitives.ReadUInt64BigEndian(head[at..]) is not (< Year2100Us and var stamp))
                    continue;
                if (MavlinkFrame.Read(frame) is not { } message)
                {
                    // Bytes inside another frame can look like a header, but hardly follow a stamp of the same minute.
                    damaged += Math.Abs((double)stamp - lastStamp) < 60e6 ? 1 : 0;
                    continue;
                }

                if (message is not Heartbeat)
                    records.Add(new(message, DateTime.UnixEpoch.AddTicks((long)stamp * TimeSpan.TicksPerMicrosecond)));
                lastStamp = stamp;
                at += StampBytes + MavlinkFrame.LengthOf(frame) - 1;
            }

            input.Skip(at);
            foreach (var record in records)
                yield return record;
            records.Clear();
        }

        if (damaged > 0)
            input.Warn($"skipped {damaged} damaged {(damaged == 1 ? "message" : "messages")}");
    }

    private readonly record struct Record(MavlinkMessage Message, DateTime LoggedAt);
}
