using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Journal;

namespace PiLocator.Formats.State;

/// <summary>A hunt to look back on.</summary>
internal static class Review
{
    /// <summary>Solves a journal again as the station would, so in bounded time and memory however long it is.</summary>
    /// <param name="station">Its method and sideband hold for every hunt; what it knows of a place is about today's alone.</param>
    public static Snapshot Of(JournalReader journal, LocateOptions? station = null)
    {
        var options = new LocateOptions { Method = station?.Method ?? default, Sideband = station?.Sideband };
        var hunt = new Hunt(journal.Header, options, variationDeg: null, record: _ => { });
        var end = journal.LastHeard;
        hunt.Replay(journal.Entries, end);
        if (hunt.NextProblem() is { } problem)
            hunt.Accept(problem.Solve());
        return hunt.Describe(end);
    }
}
