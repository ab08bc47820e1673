using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location;

internal enum AnswerStatus
{
    None,
    Ambiguous,
    Fix,
}

/// <summary>Where the transmitter is: the same from logs, from the station and from a satellite pass.</summary>
/// <param name="Reason">Why it is not a fix or, of a fix, what to doubt.</param>
/// <param name="Candidates">One for a fix, several with the best first when ambiguous, else none.</param>
/// <param name="FrequencyHz">The carrier that was assumed.</param>
internal sealed record Answer(
    AnswerStatus Status,
    Reason? Reason,
    int PingsUsed,
    int PingsRejected,
    double? RmsHz,
    IReadOnlyList<Candidate> Candidates,
    double FrequencyHz)
{
    /// <summary>By the GPS's clock. The place of a beacon that moves holds for this time.</summary>
    public DateTime? LastPing { get; init; }

    /// <summary>The radio frequency at which it was last heard, by the receiver's reckoning; null but from IQ.</summary>
    public double? HeardHz { get; init; }

    /// <summary>A fix so sharp that its ellipse is searched on foot faster than it is shrunk.</summary>
    public bool IsGoodEnough => this is { Status: AnswerStatus.Fix, Candidates: [{ Ellipse95.SemiMajorM: <= 10 }] };

    /// <summary>With its distances and bearings from a vehicle, if there is one.</summary>
    public Answer SeenFrom(GeoPoint? vehicle) =>
        vehicle is { } place ? this with { Candidates = [.. Candidates.Select(candidate => candidate.SeenFrom(place))] } : this;

    public static Answer None(Reason reason, double frequencyHz, int pingsRejected = 0) =>
        new(AnswerStatus.None, reason, 0, pingsRejected, null, [], frequencyHz);
}
