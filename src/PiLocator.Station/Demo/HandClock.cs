namespace PiLocator.Station.Demo;

/// <summary>A monotonic clock that a simulation sets.</summary>
internal sealed class HandClock : TimeProvider
{
    private double _nowS;

    public double NowS
    {
        get => Volatile.Read(ref _nowS);
        set => Volatile.Write(ref _nowS, value);
    }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public static long Stamp(double seconds) => (long)(seconds * TimeSpan.TicksPerSecond);

    public override long GetTimestamp() => Stamp(NowS);
}
