using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts;

/// <summary>
/// Stands between the radio and the engine, and gives each beep the <see cref="PingGate"/>'s verdict. It drops none: the
/// verdict is the ping's prior weight in the solver.
/// </summary>
internal sealed class PingFilter(double carrierHz)
{
    private double _carrierHz = carrierHz;
    private PingGate _gate = new(carrierHz);

    public void Tune(double changedHz)
    {
        if (changedHz != _carrierHz)
            _gate = new(changedHz);
        _carrierHz = changedHz;
    }

    /// <summary>All else passes through, so that it keeps its order among the beeps.</summary>
    public HuntInput Pass(HuntInput input)
    {
        switch (input)
        {
            case HuntInput.Beep beep:
                // The gate goes by the seconds between beeps, so it needs no GPS time.
                var ping = beep.Value.ToPing(DateTime.UnixEpoch.AddSeconds(beep.Value.StationS));
                return beep with { Admitted = _gate.Admits(ping) };
            case HuntInput.Settings settings:
                Tune(settings.Value.CarrierHz);
                break;
            case HuntInput.BeaconChanged:
                _gate = new(_carrierHz);
                break;
        }

        return input;
    }
}
