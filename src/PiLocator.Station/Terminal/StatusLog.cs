using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;

namespace PiLocator.Station.Terminal;

/// <param name="IsFault">It belongs on standard error.</param>
internal readonly record struct LogLine(string Text, bool IsFault = false);

/// <summary>
/// Turns snapshots into a line for each change. A topic that keeps changing is rate-limited, so that no log fills the card.
/// </summary>
internal sealed class StatusLog(TimeProvider clock)
{
    private const int Burst = 10, MostTopics = 1000;
    private const double LineIntervalS = 30, NoticeableRatio = 1.5;

    private readonly Dictionary<string, Topic> _topics = [];
    private readonly long _began = clock.GetTimestamp();
    private IReadOnlyList<Warning> _warned = [];

    public List<LogLine> On(Snapshot now, string? pageAddress)
    {
        var lines = new List<LogLine>();
        Say("page", pageAddress, () => $"The page is at {pageAddress}");
        Device("GPS", now.Gps);
        Device("Radio", now.Radio);

        // Until the time is known, a saved hunt is only being shown.
        Say("hunt", now.Time is null ? null : now.Hunt?.Name, () => Hunt(now));
        Say("pause", Once("pause", now.Paused, now.Paused), () => now.Paused ? "Paused" : "Going on");
        Say("marks", Once("marks", now.Marks.Count > 0, now.Marks.Count), () => Marks(now));
        if (now.Beacons is { } table)
        {
            foreach (var row in table.Rows)
                Say($"beacon {row.Heard?.Id}", ListWords.Stage(row), () => ListWords.Line(row));
            Say("list", (table.Summary, table.Chosen?.Heard?.Id), () => ListWords.Progress(table));
        }
        else if (now.Detector is { Beacons.Count: > 0 } heard)
        {
            Say("beacons", (heard.Followed?.Id, heard.Beacons.Count, heard.Beacons.Count(heard.Hears)), () => Beacons(now));
        }

        if (now.Findings is { BeaconId: null })
            Say("answer", Summary(now.Answer), () => Answer(now));

        foreach (var warning in now.Warnings.ExceptBy(_warned.Select(TopicOf), TopicOf))
            Say(TopicOf(warning), new object(), () => $"Warning: {warning.ToText(Audience.CommandLine)}", isFault: true);
        _warned = now.Warnings;
        return lines;

        void Device(string name, DeviceStatus status)
        {
            if (status.Detail is not null)
                Say(name, status, () => $"{status.Summary}: {status.Detail}", isFault: status.State != DeviceState.Working);
        }

        void Say(string topic, object? summary, Func<string> text, bool isFault = false)
        {
            if (summary is not null && IsNews(topic, summary))
                lines.Add(new(Words.WithoutControlCharacters(text()), isFault));
        }
    }

    /// <summary>A fitted figure changes with every solve, and is no news.</summary>
    private static string TopicOf(Warning warning) => warning switch
    {
        Warning.ClockRate or Warning.GpsUnsteady or Warning.NamesMayBeShifted => warning.GetType().Name,
        Warning.GpsStep step => $"step at {step.Time:s}",
        Warning.GpsLeap leap => $"leap at {leap.Time:s}",
        _ => warning.ToText(Audience.CommandLine),
    };

    /// <summary>For a topic whose ordinary state is worth a line only after another.</summary>
    private object? Once(string topic, bool isUnusual, object summary) =>
        isUnusual || _topics.ContainsKey(topic) ? summary : null;

    /// <summary>
    /// What must change for a new line: the reason, whether it moves, the ellipse's size by half, or the place beyond it.
    /// </summary>
    private object Summary(Answer answer)
    {
        if (answer is not { Status: AnswerStatus.Fix, Candidates: [var fix] })
            return answer.Status == AnswerStatus.None ? $"{answer.Reason?.Kind}" : "ambiguous";

        return _topics.GetValueOrDefault("answer")?.Summary is Candidate said && fix.RadiiTo(said.Place) <= 1
            && fix.Velocity.HasValue == said.Velocity.HasValue
            && fix.Ellipse95.SemiMajorM / said.Ellipse95.SemiMajorM is > 1 / NoticeableRatio and < NoticeableRatio
            ? said
            : fix;
    }

    private bool IsNews(string name, object summary)
    {
        var topic = _topics.GetValueOrDefault(name);
        var nowS = clock.GetElapsedTime(_began).TotalSeconds;
        if (topic is not null && (topic.Summary.Equals(summary) || topic.AllowanceFullAtS > nowS + (Burst - 1) * LineIntervalS))
            return false;

        if (_topics.Count >= MostTopics)
            _topics.Clear();
        _topics[name] = new(summary, Math.Max(topic?.AllowanceFullAtS ?? 0, nowS) + LineIntervalS);
        return true;
    }

    private static string Answer(Snapshot now) => now.Answer switch
    {
        { Status: AnswerStatus.Fix, Candidates: [var fix] } => $"Fix {Words.Place(fix.Place)} {Words.Error(fix)}"
            + (Words.Motion(now) is { } motion ? $", moving {motion}" : "")
            + (now.Directions.Pointer is { } pointer ? $": {Words.Way(pointer, now.Directions.Compass)}" : "")
            + $" ({now.Answer.PingsUsed} pings used, {now.Answer.PingsRejected} rejected)",
        { Status: AnswerStatus.Ambiguous, Candidates: var places, Reason: var reason } =>
            $"Ambiguous: {string.Join(" or ", places.Select(place => Words.Place(place.Place)))}. "
            + (Words.Motion(now) is { } motion ? $"The first is moving {motion}. " : "")
            + $"{reason?.ToText(Audience.CommandLine)}",
        _ => $"No fix: {now.Answer.Reason?.ToText(Audience.CommandLine)}",
    };

    private static string Marks(Snapshot now) => now.MarkAverage is { } average
        ? $"Mark {now.Marks.Count} is at {Words.Place(now.Marks[^1].Place)}; their average is {Words.Place(average)}"
        : "No marks";

    private static string Hunt(Snapshot now) =>
        $"Hunt {now.Hunt?.Name} {(now.Resumed ? $"goes on, with {now.PingsReceived} pings" : "begins")}";

    private static string Beacons(Snapshot now) => string.Join(
        "; ", Words.Beacons(now.Detector).Select(each => $"{(each.Followed ? "Following" : "Also hearing")} beacon {each.Text}"));

    /// <param name="AllowanceFullAtS">
    /// A token bucket: a topic may print <see cref="Burst"/> lines at once, and regains one each <see cref="LineIntervalS"/>.
    /// </param>
    private sealed record Topic(object Summary, double AllowanceFullAtS);
}
