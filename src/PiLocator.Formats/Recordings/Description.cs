namespace PiLocator.Formats.Recordings;

/// <summary>What one source says about a recording: the flags, the file's header or its name.</summary>
/// <param name="StartIsLocal">The start is by a clock whose zone is not known.</param>
internal sealed record Description(
    SampleEncoding? Encoding = null,
    int? Channels = null,
    double? RateHz = null,
    double? CenterHz = null,
    DateTime? Start = null,
    bool StartIsLocal = false)
{
    /// <summary>This, with its gaps filled from a lesser source. A start in UTC beats a local one from either.</summary>
    public Description Or(Description lesser)
    {
        var clock = Start is null || StartIsLocal && lesser is { Start: not null, StartIsLocal: false } ? lesser : this;
        return new(
            Encoding ?? lesser.Encoding, Channels ?? lesser.Channels, RateHz ?? lesser.RateHz, CenterHz ?? lesser.CenterHz,
            clock.Start, clock.StartIsLocal);
    }
}
