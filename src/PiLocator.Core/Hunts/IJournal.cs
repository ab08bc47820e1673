namespace PiLocator.Core.Hunts;

/// <summary>A hunt as it was saved.</summary>
internal interface IJournal
{
    HuntHeader Header { get; }

    /// <summary>In order of time. They are read as they are asked for, which may throw.</summary>
    IEnumerable<HuntEntry> Entries { get; }

    /// <summary>The time of the last ping or, without one, of the last fix. It costs far less than the entries.</summary>
    DateTime LastHeard { get; }

    /// <summary>A line for each file read so far that has damaged rows.</summary>
    IReadOnlyCollection<string> Warnings { get; }
}

/// <summary>A name that is taken, and the hunt that has it.</summary>
/// <param name="Start">When it began, or was last taken up. Null for one that is never resumed, such as a demo's.</param>
internal sealed record SavedHunt(string Name, DateTime? Start, Func<IJournal> Open);
