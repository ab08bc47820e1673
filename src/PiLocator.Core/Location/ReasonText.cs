namespace PiLocator.Core.Location;

/// <summary>A reason in words: what is the matter, then what to do.</summary>
internal static class ReasonText
{
    /// <summary>Far more than a crystal's error, to leave room for the fit's.</summary>
    private const double RateTolerance = 0.005;

    /// <summary>The rates of sound cards, then of dongles, each with the commonest first.</summary>
    private static readonly double[][] StandardRatesHz =
    [
        [48_000, 44_100, 16_000, 8000, 32_000, 22_050, 96_000, 11_025],
        [2_048_000, 2_400_000, 1_024_000, 250_000, 240_000],
    ];

    public static string ToText(this Reason reason, Audience audience)
    {
        var hasFlags = audience == Audience.CommandLine;
        return reason.Kind switch
        {
            ReasonKind.NoHunt => "No hunt is under way.",
            ReasonKind.WaitingForGps => "Waiting for the GPS's first fix.",
            ReasonKind.NotSolvedYet => "The beeps are about to be solved.",
            ReasonKind.SolverFailed => $"The solver failed, please report it with this hunt: {reason.Text}",
            ReasonKind.NoPings => "No beeps have been heard. Check the frequency and the antenna, or get closer or higher.",
            ReasonKind.UnprovenSignal => $"The radio hears {reason.Text}, whose pitch has not followed the vehicle. "
                + (hasFlags ? "Check that the track is of this hunt, with a turn." : "Make a wide turn: a beacon's then will."),
            ReasonKind.UnusableSignal =>
                $"The radio hears {reason.Text}, but cannot measure it. LoRa, hopping and wideband signals do not work.",
            ReasonKind.NoTrack => "The GPS had no fix while the beeps were heard. Give it a clear view of the sky.",
            ReasonKind.TooFew => "Too few beeps so far. Keep moving and listening.",
            ReasonKind.Standing => "The receiver has hardly moved, so there is no Doppler shift. Drive or fly, with a turn.",
            ReasonKind.NoTurnYet =>
                "The pitch shows nothing until you turn, or pass the beacon. Turn through a right angle or more.",
            ReasonKind.NoPattern => "The pitch does not follow the vehicle's motion. Make a wide turn; if that does not help, "
                + (hasFlags ? "check the clock, and that the beeps are the beacon's." : "check that the beeps are the beacon's."),
            ReasonKind.NotOneBeacon => "The pitch swings, but not as one beacon's would on this track. "
                + "Check that the beeps are of this hunt, and not from several transmitters taking turns.",
            ReasonKind.TooVague => "The beeps fit too many places so far. Keep going, and turn through a right angle or more.",
            ReasonKind.Cluttered => "Most of the pings are false. Get closer or higher, or turn off what is interfering.",
            ReasonKind.OtherCarrier => $"The shift is {reason.Ratio:0.00} times what {reason.CarrierHz / 1e6:0.0##} MHz gives, "
                + $"as from a beacon near {reason.CarrierHz * reason.Ratio / 1e6:0} MHz. "
                + (hasFlags ? "Give its carrier with --frequency." : "Set the beacon's true frequency, and start again."),
            ReasonKind.WrongSampleRate => $"{RateFault(reason.Ratio)} "
                + (hasFlags
                    ? "Give a recording's true rate with --sample-rate, or record at a rate that the device has."
                    : "Check the sample rate of the sound card or the recording."),
            ReasonKind.Mirror => "The track is too straight to tell these places apart. Turn through a right angle or more.",
            ReasonKind.SeveralPlaces =>
                "More than one place fits the beeps. Keep going, and pass nearer: it is too soon to walk.",
            ReasonKind.EitherSideband => "The beacon lies one way or the other, depending on the receiver's sideband. "
                + (hasFlags ? "Keep going and turning, or give --sideband." : "Keep going and turning: it is too soon to walk."),
            ReasonKind.NoStart => "The beeps match no part of the track. Check that both are of the same hunt, "
                + (hasFlags ? "and give --start, the recording's start in UTC." : "and enter the recording's start in UTC."),
            ReasonKind.SeveralStarts => "The beeps match the track at more than one time, as another hunt's may. "
                + (hasFlags ? "Give the recording's start in UTC with --start" : "Enter the recording's start in UTC")
                + ", to within a second.",
            ReasonKind.OtherClock =>
                "The pings do not match the track at their times. Check that both are of the same hunt, and in UTC.",
            ReasonKind.NotHeard => "Not heard. It is silent, or out of range.",
            ReasonKind.OutOfBand => "It lies outside the band that is heard. Seek it on another flight, with a list of its own.",
            ReasonKind.SatellitePasses => $"{reason.Text}",
            _ => throw new ArgumentOutOfRangeException(nameof(reason)),
        };
    }

    private static string RateFault(double ratio)
    {
        var pairs =
            from rates in StandardRatesHz
            from statedHz in rates
            from trueHz in rates
            where trueHz != statedHz && Math.Abs(statedHz * ratio / trueHz - 1) < RateTolerance
            select $", as when samples labelled {Rate(statedHz)} were taken at {Rate(trueHz)}";
        return $"The sample rate is wrong: the beeps' clock runs {Math.Abs(ratio - 1) * 100:0.0}% {(ratio < 1 ? "slow" : "fast")}"
            + $"{pairs.FirstOrDefault()}.";
    }

    private static string Rate(double hz) => hz < 1e6 ? $"{hz / 1e3:0.###} kHz" : $"{hz / 1e6:0.###} MHz";
}
