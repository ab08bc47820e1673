using PiLocator.Core.Hunts;
using PiLocator.Simulation;
using PiLocator.Simulation.Receivers;

namespace PiLocator.Phone;

/// <summary>A simulated flight, whose sound and fixes go through the real stages, faster than life.</summary>
internal sealed class Demo
{
    private const double Speed = 8, DurationS = 360, SnrDb = 22, RateHz = 8000, BlockS = 0.25;

    /// <summary>A slow phone gets a slower demo, not a page that lags.</summary>
    private const double LongestStepS = 6;

    private readonly SimulatedHunt _flight;
    private readonly Radio _radio;
    private readonly Queue<GpsEpoch> _epochs;
    private readonly float[] _block = new float[(int)(RateHz * BlockS)];
    private double? _advancedS;

    public Demo(int seed)
    {
        _flight = new(new() { DurationS = DurationS, Start = DateTime.UtcNow }, seed);
        _radio = _flight.Audio(SnrDb, RateHz);
        _epochs = new(_flight.GpsEpochs.Where(epoch => epoch.Valid));

        Settings = new HuntSettings().WithCarrier(_flight.Scene.CarrierHz);

        // No real sound is waiting to be heard, so the solver may take half of the time.
        Station = new(new(Settings, namePrefix: "demo-"), restsPerCost: 1);
        Station.Pipeline.Radio = new(DeviceState.Working, "Sound ok", "simulated");
    }

    public PocketStation Station { get; }

    public HuntSettings Settings { get; set; }

    /// <summary>Into the flight.</summary>
    public double NowS { get; private set; }

    private bool IsOver => NowS >= DurationS;

    /// <param name="realS">The page's clock.</param>
    public void Advance(double realS)
    {
        var untilS = NowS + Math.Min(Speed * (realS - _advancedS) ?? 1, LongestStepS);
        _advancedS = realS;
        while (NowS < untilS && !IsOver)
            Step();
    }

    public Snapshot Describe() => Station.Pipeline.Describe(NowS) with { Truth = IsOver ? _flight.Beacon : null };

    private void Step()
    {
        NowS += BlockS;
        while (_epochs.TryPeek(out var epoch) && epoch.AtS <= NowS)
            Station.Locate(_epochs.Dequeue().Fix, epoch.AtS);
        Station.Hear(_block.AsSpan(0, _radio.Read(_block)), RateHz, NowS);
        if (!IsOver)
            return;

        Station.Pipeline.Flush(NowS);
        Station.Pipeline.Solve(NowS);
    }
}
