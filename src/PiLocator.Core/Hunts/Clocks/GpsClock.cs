namespace PiLocator.Core.Hunts.Clocks;

/// <summary>
/// UTC from the station's monotonic seconds, and back. It trails by the receiver's delay, which the solver finds.
/// </summary>
internal sealed record GpsTime(DateTime Epoch, ClockLine Line)
{
    public DateTime ToUtc(double stationS) => Epoch.AddSeconds(Line.ToDeviceS(stationS));

    public double ToStationS(DateTime time) => Line.ToStationS((time - Epoch).TotalSeconds);
}

/// <summary>Keeps GPS time between fixes and through outages, and follows a real step in it, such as a leap second.</summary>
internal sealed class GpsClock
{
    /// <summary>A crystal, and the most that NTP slews it.</summary>
    private const double MostRateError = 600e-6;

    private const double StepS = 0.6, WildS = 10, AgreeS = 0.3, ConvincingS = 3;

    private readonly ClockFit _fit = new(MostRateError);
    private (double SinceS, double LatenessS)? _dissent;

    /// <summary>Null before the first fix.</summary>
    public GpsTime? Time { get; private set; }

    /// <returns>False for a time so far off that its fix is not to be believed, unless the next ones agree with it.</returns>
    public bool Add(DateTime time, double arrivedS)
    {
        var epoch = Time?.Epoch ?? time;
        var deviceS = (time - epoch).TotalSeconds;
        var latenessS = _fit.LatenessS(deviceS, arrivedS);
        if (Math.Abs(latenessS) <= StepS)
            _fit.Add(deviceS, arrivedS);
        else if (latenessS is < 0 and > -WildS || Persists(latenessS, arrivedS))
            _fit.Restart(deviceS, arrivedS);
        else
            return Math.Abs(latenessS) < WildS;

        (Time, _dissent) = (new(epoch, _fit.Line!.Value), null);
        return true;
    }

    // A backlog drains, so its lateness changes from one fix to the next; that of a step stays.
    private bool Persists(double latenessS, double arrivedS)
    {
        if (_dissent is not { } dissent || Math.Abs(dissent.LatenessS - latenessS) > AgreeS)
            _dissent = (arrivedS, latenessS);
        return arrivedS - _dissent.Value.SinceS >= ConvincingS;
    }
}
