namespace PiLocator.Core.Location;

/// <summary>Why an answer is not a fix, or what to doubt about one. Whoever shows it chooses the words.</summary>
internal sealed record Reason(ReasonKind Kind)
{
    /// <summary>What was found over what was assumed: of a carrier, or of a sample rate.</summary>
    public double Ratio { get; init; } = 1;

    /// <summary>The carrier that was assumed, where the shift does not fit it.</summary>
    public double CarrierHz { get; init; }

    /// <summary>Words that came with it: a fault's message, what is heard, or the remarks on a satellite's passes.</summary>
    public string? Text { get; init; }
}

/// <summary>The names are a promise: in snake case they are the JSON's <c>reason_code</c>.</summary>
internal enum ReasonKind
{
    NoHunt,
    WaitingForGps,
    NotSolvedYet,
    SolverFailed,
    NoPings,
    NoTrack,
    TooFew,
    Standing,
    NoTurnYet,
    NoPattern,
    NotOneBeacon,
    TooVague,
    Cluttered,
    OtherCarrier,
    WrongSampleRate,
    Mirror,
    SeveralPlaces,
    EitherSideband,
    NoStart,
    SeveralStarts,
    OtherClock,
    SatellitePasses,
    UnprovenSignal,
    UnusableSignal,
    NotHeard,
    OutOfBand,
}

/// <summary>Each reason, and when it is true.</summary>
internal static class Reasons
{
    public static readonly Reason NoHunt = new(ReasonKind.NoHunt);

    public static readonly Reason WaitingForGps = new(ReasonKind.WaitingForGps);

    /// <summary>There are pings, and the first solve is under way.</summary>
    public static readonly Reason NotSolvedYet = new(ReasonKind.NotSolvedYet);

    public static readonly Reason NoPings = new(ReasonKind.NoPings);

    /// <summary>No ping falls within the track.</summary>
    public static readonly Reason NoTrack = new(ReasonKind.NoTrack);

    public static readonly Reason TooFew = new(ReasonKind.TooFew);

    /// <summary>The receiver has hardly moved.</summary>
    public static readonly Reason Standing = new(ReasonKind.Standing);

    /// <summary>The vehicle has neither turned nor passed the beacon, so the pitch shows nothing yet.</summary>
    public static readonly Reason NoTurnYet = new(ReasonKind.NoTurnYet);

    /// <summary>The vehicle has turned, and the pitch did not answer.</summary>
    public static readonly Reason NoPattern = new(ReasonKind.NoPattern);

    /// <summary>The pitch swings, but not as one beacon's would on this track.</summary>
    public static readonly Reason NotOneBeacon = new(ReasonKind.NotOneBeacon);

    /// <summary>The pings give neither a place nor a bearing.</summary>
    public static readonly Reason TooVague = new(ReasonKind.TooVague);

    /// <summary>Most pings are false.</summary>
    public static readonly Reason Cluttered = new(ReasonKind.Cluttered);

    /// <summary>The track is straight, and a place on either side of it fits.</summary>
    public static readonly Reason Mirror = new(ReasonKind.Mirror);

    /// <summary>The track is not straight, and still several places fit.</summary>
    public static readonly Reason SeveralPlaces = new(ReasonKind.SeveralPlaces);

    /// <summary>The other sideband fits the opposite bearing.</summary>
    public static readonly Reason EitherSideband = new(ReasonKind.EitherSideband);

    /// <summary>A recording matches the track at no start.</summary>
    public static readonly Reason NoStart = new(ReasonKind.NoStart);

    public static readonly Reason SeveralStarts = new(ReasonKind.SeveralStarts);

    /// <summary>A ping log does not match the track at or near its own times.</summary>
    public static readonly Reason OtherClock = new(ReasonKind.OtherClock);

    /// <summary>Nothing is heard of a listed beacon.</summary>
    public static readonly Reason NotHeard = new(ReasonKind.NotHeard);

    /// <summary>A listed beacon lies outside what the receiver takes in.</summary>
    public static readonly Reason OutOfBand = new(ReasonKind.OutOfBand);

    /// <param name="ratio">The shift, over what the assumed carrier gives.</param>
    public static Reason OtherCarrier(double carrierHz, double ratio) =>
        new(ReasonKind.OtherCarrier) { CarrierHz = carrierHz, Ratio = ratio };

    /// <param name="ratio">The pings' seconds for each true second, which is the true sample rate over the stated one.</param>
    public static Reason WrongSampleRate(double ratio) => new(ReasonKind.WrongSampleRate) { Ratio = ratio };

    /// <summary>There are no pings, though a signal is heard.</summary>
    public static Reason Of(Signals.HeardBeacon signal) =>
        new(signal.IsUsable ? ReasonKind.UnprovenSignal : ReasonKind.UnusableSignal) { Text = signal.Description };

    public static Reason SolverFailed(string message) => new(ReasonKind.SolverFailed) { Text = message };

    public static Reason SatellitePasses(string remarks) => new(ReasonKind.SatellitePasses) { Text = remarks };
}
