using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts;

/// <summary>
/// Stands between the radio and the engine, and gives each beep the <see cref="PingGate"/>'s verdict. It drops none: the
/// verdict is the ping's prior weight in the solver.
/// </summary>
internal sealed class PingFilter(double carrierHz)
{
    /// <summary>Beyond so many, all begin anew: most are then of transmitters that are long gone.</summary>
    private const int MostGates = 1000;

    /// <summary>One for each transmitter.</summary>
    private readonly Dictionary<int, PingGate> _gates = [];

    private double _carrierHz = carrierHz;

    public void Tune(double changedHz)
    {
        if (changedHz != _carrierHz)
            _gates.Clear();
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
                return beep with { Admitted = GateOf(ping.TransmitterId ?? 0).Admits(ping) };
            case HuntInput.Settings settings:
                Tune(settings.Value.CarrierHz);
                break;
            case HuntInput.BeaconChanged:
                _gates.Clear();
                break;
        }

        return input;
    }

    private PingGate GateOf(int transmitter)
    {
        if (_gates.Count > MostGates)
            _gates.Clear();
        return _gates.TryGetValue(transmitter, out var gate) ? gate : _gates[transmitter] = new(_carrierHz);
    }
}
