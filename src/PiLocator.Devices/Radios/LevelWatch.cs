namespace PiLocator.Devices.Radios;

/// <summary>Warns of a signal that is too loud or missing, steadily enough that the warning does not blink with the beeps.</summary>
internal sealed class LevelWatch(string whenClipped, string whenDead)
{
    // Longer than the slowest beacon's period.
    private const double HoldS = 6;

    private double sinceClippedS = HoldS, deadS;

    public static LevelWatch ForAudio() => new(
        "the audio is clipping: turn the radio's volume down",
        "no audio arrives: check the cable, and that the radio is on, its squelch open and the input not muted");

    public static LevelWatch ForDongle() => new(
        "the dongle is overloaded: lower --gain",
        "the dongle's samples do not change: plug it in again");

    /// <summary>Takes the next stretch of signal, and gives the warning that holds now.</summary>
    public string? Judge(double seconds, bool clipped, bool dead)
    {
        sinceClippedS = clipped ? 0 : sinceClippedS + seconds;
        deadS = dead ? deadS + seconds : 0;
        return deadS >= HoldS ? whenDead : sinceClippedS < HoldS ? whenClipped : null;
    }
}
