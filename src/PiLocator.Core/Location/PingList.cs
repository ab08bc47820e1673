using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>A packed ping takes 40 bytes. Its length is kept to 10 µs and its strength to a millionth of a decibel.</summary>
internal sealed class PingList : PackedList<Ping, PingList.Packed>
{
    private const double PerDb = 1e6, PerS = 1e5;

    protected override Packed Pack(Ping ping) => new(
        ping.Time, ping.FrequencyHz, ping.SigmaHz ?? double.NaN, ToSteps(ping.SnrDb, PerDb), ToSteps(ping.DurationS, PerS),
        ToSteps(ping.TransmitterId, 1), ping.Admitted);

    protected override Ping Unpack(in Packed ping) =>
        new(ping.Time, ping.FrequencyHz, FromSteps(ping.Snr, PerDb), FromSteps(ping.Duration, PerS))
        {
            SigmaHz = double.IsNaN(ping.SigmaHz) ? null : ping.SigmaHz,
            TransmitterId = (int?)FromSteps(ping.Transmitter, 1),
            Admitted = ping.Admitted,
        };

    protected override DateTime TimeOf(Ping ping) => ping.Time;

    protected override DateTime TimeOf(in Packed ping) => ping.Time;

    internal readonly record struct Packed(
        DateTime Time, double FrequencyHz, double SigmaHz, int Snr, int Duration, int Transmitter, bool? Admitted);
}
