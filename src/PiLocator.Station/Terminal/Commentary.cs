using PiLocator.Core.Hunts;
using PiLocator.Core.Location;

namespace PiLocator.Station.Terminal;

/// <param name="IsFault">It belongs on standard error.</param>
internal readonly record struct Remark(string Text, bool IsFault = false);

/// <summary>Turns snapshots into a line for each change. A topic that keeps changing is rationed, so that no log fills the card.</summary>
internal sealed class Commentary(TimeProvider clock)
{
    private const int Burst = 10, MostTopics = 100;
    private const double RationS = 30;

    private readonly Dictionary<string, Topic> _topics = [];
    private readonly long _began = clock.GetTimestamp();
    private IReadOnlyList<string> _warned = [];

    public List<Remark> On(Snapshot now, string? pageAddress)
    {
        var remarks = new List<Remark>();
        Say("page", pageAddress, () => $"The page is at {pageAddress}");
        Device("GPS", now.Gps);
        Device("Radio", now.Radio);
        Say("hunt", now.Hunt?.Name, () => $"Hunt {now.Hunt?.Name}" + (now.PingsReceived > 0 ? $" goes on, with {now.PingsReceived} pings" : " begins"));
        Say("pause", now.Paused || _topics.ContainsKey("pause") ? now.Paused : null, () => now.Paused ? "Paused" : "Going on");
        Say("marks", now.Marks.Count > 0 || _topics.ContainsKey("marks") ? now.Marks.Count : null, () => Marks(now));
        Say("beacons", now.Detector is { Beacons.Count: > 0 } heard ? (heard.Followed?.Id, heard.Beacons.Count) : null, () => Beacons(now));
        if (now.PingsReceived > 0)
            Say("answer", Gist(now.Answer), () => Answer(now));

        foreach (var warning in now.Warnings.Except(_warned))
            Say(warning, new object(), () => $"Warning: {warning}", isFault: true);
        _warned = now.Warnings;
        return remarks;

        void Device(string name, DeviceStatus status) => Say(
            name, status.Detail is null ? null : status, () => $"{status.Summary}: {status.Detail}", status.State != DeviceState.Working);

        void Say(string topic, object? gist, Func<string> text, bool isFault = false)
        {
            if (gist is not null && IsNews(topic, gist))
                remarks.Add(new(Words.Harmless(text()), isFault));
        }
    }

    /// <summary>What must change for a new line: the reason, or the ellipse's size by half, or the place by more than its ellipse.</summary>
    private object Gist(Answer answer) => answer is not { Status: AnswerStatus.Fix, Candidates: [var fix] }
        ? answer.Status == AnswerStatus.None ? answer.Reason ?? "" : answer.Status
        : _topics.GetValueOrDefault("answer")?.Gist is Candidate said
            && fix.RadiiTo(said.Place) <= 1 && fix.Ellipse95.SemiMajorM / said.Ellipse95.SemiMajorM is > 0.67 and < 1.5 ? said : fix;

    private bool IsNews(string name, object gist)
    {
        var (topic, nowS) = (_topics.GetValueOrDefault(name), clock.GetElapsedTime(_began).TotalSeconds);
        if (topic is not null && (topic.Gist.Equals(gist) || topic.PaidUpS > nowS + (Burst - 1) * RationS))
            return false;

        if (_topics.Count >= MostTopics)
            _topics.Clear();
        _topics[name] = new(gist, Math.Max(topic?.PaidUpS ?? 0, nowS) + RationS);
        return true;
    }

    private static string Answer(Snapshot now) => now.Answer switch
    {
        { Status: AnswerStatus.Fix, Candidates: [var fix] } => $"Fix {Words.Place(fix.Place)} {Words.Error(fix)}"
            + (now.Directions.Pointer is { } pointer ? $": {Words.Way(pointer, now.Directions.Compass)}" : "")
            + $" ({now.Answer.PingsUsed} pings used, {now.Answer.PingsRejected} rejected)",
        { Status: AnswerStatus.Ambiguous } =>
            $"Ambiguous: {string.Join(" or ", now.Answer.Candidates.Select(place => Words.Place(place.Place)))}. {now.Answer.Reason}",
        _ => $"No fix: {now.Answer.Reason}",
    };

    private static string Marks(Snapshot now) => now.MarkAverage is { } average
        ? $"Mark {now.Marks.Count} is at {Words.Place(now.Marks[^1].Place)}; their average is {Words.Place(average)}"
        : "No marks";

    private static string Beacons(Snapshot now) => string.Join("; ", now.Detector!.Beacons
        .OrderBy(beacon => beacon.Id != now.Detector.Followed?.Id)
        .Select(beacon => $"{(beacon.Id == now.Detector.Followed?.Id ? "Following" : "Also hearing")} beacon {beacon.Id}: {Words.Beacon(beacon, now.Detector)}"));

    /// <param name="PaidUpS">Each line costs <see cref="RationS"/>, and a topic may run <see cref="Burst"/> lines into debt.</param>
    private sealed record Topic(object Gist, double PaidUpS);
}
