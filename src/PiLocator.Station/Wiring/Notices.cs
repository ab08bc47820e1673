using System.Collections.Concurrent;

namespace PiLocator.Station.Wiring;

/// <summary>The warnings that displays show: at most one on each topic, so that a repeated fault is said once.</summary>
internal sealed class Notices(TimeProvider clock)
{
    private static readonly TimeSpan Briefly = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, (string Text, long? Since)> _byTopic = new();

    /// <summary>Free space on the journal's disk, which the journal keeps up to date.</summary>
    public long? FreeBytes { get; set; }

    public IReadOnlyList<string> Current => _byTopic.IsEmpty ? [] :
    [
        .. _byTopic
            .Where(notice => notice.Value.Since is not { } since || clock.GetElapsedTime(since) < Briefly)
            .OrderBy(notice => notice.Key, StringComparer.Ordinal)
            .Select(notice => notice.Value.Text),
    ];

    /// <summary>Stands until it is cleared, as it is by null.</summary>
    public void Warn(string topic, string? text)
    {
        if (text is null)
            Clear(topic);
        else
            _byTopic[topic] = (text, null);
    }

    /// <summary>Stands for some seconds.</summary>
    public void Mention(string topic, string text) => _byTopic[topic] = (text, clock.GetTimestamp());

    public void Clear(string topic) => _byTopic.TryRemove(topic, out _);
}
