namespace PiLocator.Core.Location;

/// <summary>Judges pings as they arrive, and turns away those whose change of pitch no vehicle could cause.</summary>
/// <remarks>It knows no track, so it is lenient: the solver weighs what it lets through. One gate serves one stream.</remarks>
internal sealed class PingGate(double carrierHz)
{
    // A steep turn, or a low pass, changes the closing speed at about this rate; and nothing closes faster than FastestMps.
    private const double HardestMps2 = 25, FastestMps = 120, NoiseHz = 10, DriftHzPerS = 15, ForgetS = 20;
    private const int Quorum = 2;

    private Ping? _admitted, _doubted;
    private int _dissenters;

    /// <summary>Whether the ping can follow the last one admitted. After a retune, pings that agree get in again.</summary>
    public bool Admits(Ping ping)
    {
        if (!double.IsFinite(ping.FrequencyHz))
            return false;

        if (_admitted is { } admitted && !CanFollow(admitted, ping))
        {
            _dissenters = _doubted is { } doubted && CanFollow(doubted, ping) ? _dissenters + 1 : 1;
            _doubted = ping;
            if (_dissenters < Quorum)
                return false;
        }

        (_admitted, _doubted) = (ping, null);
        return true;
    }

    private bool CanFollow(Ping from, Ping to)
    {
        var seconds = Math.Abs((to.Time - from.Time).TotalSeconds);
        var dopplerHz = Math.Min(HardestMps2 * seconds, 2 * FastestMps) * carrierHz / Doppler.SpeedOfLightMps;
        return seconds > ForgetS || Math.Abs(to.FrequencyHz - from.FrequencyHz) <= NoiseHz + DriftHzPerS * seconds + dopplerHz;
    }
}
