namespace PiLocator.Core.Location;

/// <summary>Why there is no fix, and what to do about it.</summary>
internal static class Reasons
{
    public const string NoPings = "No beeps have been heard. Check the frequency and the antenna, or get closer or higher.";

    public const string NoTrack = "The GPS had no fix while the beeps were heard. Give it a clear view of the sky.";

    public const string TooFew = "Too few beeps so far. Keep moving and listening.";

    public const string Standing = "The receiver has hardly moved, so there is no Doppler shift. Drive or fly, with a turn.";

    public const string NoPattern =
        "The pitch does not follow the vehicle's motion. Make a wide turn; "
        + "if that does not help, check the clock, and that the beeps are the beacon's.";

    public const string TooVague = "The beeps fit too many places so far. Keep going, and turn through a right angle or more.";

    public const string Cluttered = "Most of the pings are false. Get closer or higher, or turn off what is interfering.";

    public const string Mirror = "The track is too straight to tell these places apart. Turn through a right angle or more.";

    public const string EitherSideband =
        "The beacon lies one way or the other, depending on the receiver's sideband. Keep going and turning, or give --sideband.";

    public const string NoStart =
        "The beeps match no part of the track. Check that both are of the same hunt, "
        + "and give --start, the recording's start in UTC.";

    public const string SeveralStarts =
        "The beeps match the track at more than one time. Give the recording's start in UTC with --start, to within a second.";

    public const string OtherClock =
        "The pings do not match the track at their times. Check that both are of the same hunt, and in UTC.";

    public static string OtherCarrier(double carrierHz, double scale) =>
        $"The shift is {scale:0.00} times what {carrierHz / 1e6:0.0##} MHz gives, "
        + $"as from a beacon near {carrierHz * scale / 1e6:0} MHz. Give its carrier with --frequency.";
}
