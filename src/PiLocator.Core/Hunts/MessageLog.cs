namespace PiLocator.Core.Hunts;

/// <summary>Something that the displays said. It is kept for a fault report, and never read back.</summary>
internal sealed record MessageEntry(DateTime Time, string Text) : HuntEntry(Time);

/// <summary>Picks out of the snapshots what is news for the journal: the devices' states, the warnings and the reasons.</summary>
internal sealed class MessageLog
{
    private const int MostBeforeHunt = 30;

    /// <summary>A message that comes and goes is noted no oftener.</summary>
    private static readonly TimeSpan Again = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, DateTime> _noted = [];
    private readonly Dictionary<string, string> _beforeHunt = [];
    private HashSet<string> _standing = [];
    private HuntHeader? _hunt;
    private string? _setup;

    public static IEnumerable<string> MessagesOf(Snapshot snapshot) =>
    [
        .. new[] { snapshot.Gps, snapshot.Radio }.Select(device => $"{device.Summary}. {device.Detail}".TrimEnd()),
        .. snapshot.Warnings.Select(warning => warning.ToText(Audience.Display)),
        .. snapshot.Answer.Reason is { } reason ? [Location.ReasonText.ToText(reason, Audience.Display)] : (string[])[],
    ];

    /// <summary>What was said before the GPS told the time goes into the first hunt.</summary>
    /// <param name="setup">How the host is set up. It is noted in each hunt, and whenever it changes.</param>
    public List<HuntEffect.Journal> News(Snapshot snapshot, string? setup = null)
    {
        var messages = MessagesOf(snapshot).DistinctBy(Gist).ToDictionary(Gist);
        if (snapshot is not { Hunt: { } hunt, Time: { } now })
        {
            foreach (var (gist, text) in messages.Take(MostBeforeHunt - _beforeHunt.Count))
                _beforeHunt[gist] = $"Before the first fix: {text}";
            return [];
        }

        if (hunt != _hunt)
            _standing.Clear();
        foreach (var (gist, _) in _noted.Where(note => hunt != _hunt || (now - note.Value).Duration() >= Again))
            _noted.Remove(gist);

        var fresh = messages.Where(message => !_standing.Contains(message.Key) && _noted.TryAdd(message.Key, now)).ToList();
        List<string> texts = [.. _beforeHunt.Values, .. fresh.Select(message => message.Value)];
        if (setup is not null && (setup != _setup || hunt != _hunt))
            texts.Add(setup);
        _setup = setup;
        _standing.IntersectWith(messages.Keys);
        _standing.UnionWith(fresh.Select(message => message.Key));
        _beforeHunt.Clear();
        _hunt = hunt;
        return [.. texts.Select(text => new HuntEffect.Journal(hunt, new MessageEntry(now, text)))];
    }

    /// <summary>A figure that changes makes no new message.</summary>
    private static string Gist(string message) => string.Concat(message.Where(char.IsLetter));
}
