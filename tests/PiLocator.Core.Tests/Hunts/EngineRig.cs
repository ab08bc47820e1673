using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Simulation;

namespace PiLocator.Core.Tests.Hunts;

/// <summary>An engine with no host: the test gives it a simulated flight, and its journals are lists.</summary>
internal sealed class EngineRig
{
    /// <summary>No crystal is exact.</summary>
    private const double ClockRate = 1 + 40e-6;

    public static readonly SimulatedHunt World = new(new Scene { DurationS = 300 }, 3);
    public static readonly Observations Flight = World.Observe();
    public static readonly DateTime Start = World.Scene.Start;

    private Engine _engine = new(new());

    /// <summary>In the order in which they began.</summary>
    public List<MemoryJournal> Journals { get; } = [];

    /// <summary>All but the journals' rows, since the last start.</summary>
    public List<HuntEffect> Effects { get; } = [];

    public IEnumerable<Warning> Notices => Effects.OfType<HuntEffect.Notice>().Select(notice => notice.Warning);

    /// <summary>The station's clock.</summary>
    public double NowS { get; set; }

    /// <summary>What the station's clock has over the flight's.</summary>
    public double LateS { get; set; }

    /// <summary>Then a replay waits among the effects.</summary>
    public bool IsSlowToReplay { get; set; }

    public Snapshot Shown => _engine.Describe(NowS);

    public static int PingsBetween(double fromS, double toS) =>
        Flight.Pings.Count(ping => SecondsOf(ping.Time) >= fromS && SecondsOf(ping.Time) < toS);

    public void Restart(HuntSettings? settings = null)
    {
        _engine = new(settings ?? new());
        Effects.Clear();
        Take(new HuntInput.Saved([.. Journals.Select(journal => journal.Saved)]));
    }

    public void Take(HuntInput input)
    {
        foreach (var effect in _engine.Take(input, NowS))
        {
            if (effect is HuntEffect.Replay replay && !IsSlowToReplay)
            {
                Take(replay.Run());
                continue;
            }

            if (effect is not HuntEffect.Journal row)
            {
                Effects.Add(effect);
                continue;
            }

            if (!Journals.Exists(journal => journal.Header.Name == row.Hunt.Name))
                Journals.Add(new(row.Hunt));
            Journals.Single(journal => journal.Header.Name == row.Hunt.Name).Rows.Add(row.Entry);
        }
    }

    public void FinishReplay() => Take(Effects.OfType<HuntEffect.Replay>().Last().Run());

    public void Obey(HuntCommand command) => Take(new HuntInput.Command(command));

    public void Send(GpsFix fix) => Take(new HuntInput.Fix(fix, NowS, "test"));

    /// <summary>Plays the flight's fixes and pings between two of its seconds.</summary>
    /// <param name="gpsAhead">Is added to the GPS's times.</param>
    public void Fly(double fromS, double toS, TimeSpan gpsAhead = default)
    {
        HuntEntry[] entries =
            [.. Flight.Fixes.Select(fix => new FixEntry(fix)), .. Flight.Pings.Select(ping => new PingEntry(ping))];
        foreach (var entry in entries.Where(entry => SecondsOf(entry.Time) >= fromS && SecondsOf(entry.Time) < toS)
            .OrderBy(entry => entry.Time))
        {
            NowS = (LateS + SecondsOf(entry.Time)) * ClockRate;
            if (entry is FixEntry { Fix: var fix })
                Send(fix with { Time = fix.Time + gpsAhead });
            else if (entry is PingEntry { Ping: var ping })
                Take(new HuntInput.Beep(new(NowS, ping.FrequencyHz, ping.SnrDb, ping.DurationS), Stream: 0));
        }
    }

    public Snapshot Solved()
    {
        Take(new HuntInput.SolverReady());
        if (Effects.LastOrDefault() is HuntEffect.Solve solve)
        {
            Effects.Remove(solve);
            Take(new HuntInput.Solved(solve.Problem.Solve()));
        }

        return Shown;
    }

    private static double SecondsOf(DateTime time) => (time - Start).TotalSeconds;
}

internal sealed class MemoryJournal(HuntHeader header) : IJournal
{
    public HuntHeader Header => header;

    public List<HuntEntry> Rows { get; } = [];

    public IEnumerable<HuntEntry> Entries => Rows;

    public DateTime LastHeard => Rows.OfType<PingEntry>().LastOrDefault()?.Time ?? Rows[^1].Time;

    public IReadOnlyCollection<string> Warnings { get; set; } = [];

    public bool IsUnreadable { get; set; }

    public SavedHunt Saved =>
        new(header.Name, header.Start, () => IsUnreadable ? throw new InputException("it is all noise") : this);
}
