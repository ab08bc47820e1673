using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Station.Journals;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>
/// The <see cref="Engine"/>'s one caller: gives it each input in turn, sends its effects on, and posts snapshots.
/// </summary>
internal sealed class HuntKeeper(
    StationSettings settings, LiveSettings live, Rig rig, Inbox inbox, Pipes pipes, SnapshotBoard board, Notices notices,
    PageLink link, Pulses pulses, TimeProvider clock, ILogger<HuntKeeper> log)
    : BackgroundService
{
    /// <summary>After so many faults with no snapshot between them, only a restart from the journal can help.</summary>
    private const int MostFaults = 100;

    private static readonly TimeSpan TickEvery = TimeSpan.FromSeconds(0.5), LongestWaitForPage = TimeSpan.FromSeconds(5);

    private readonly Engine _engine = new(settings.Hunt, settings.IsDemo ? DataFolder.DemoPrefix : "");
    private readonly MessageLog _messages = new();
    private HuntSettings _told = settings.Hunt;
    private GeoPoint? _truth;
    private TaskCompletionSource? _catchingUp;
    private bool _solverIsIdle = true, _isDue;
    private int _replays, _faults;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start("hunt");
        using var ticks = clock.CreateTimer(_ => inbox.Writer.TryWrite(new StationInput.Tick()), null, TickEvery, TickEvery);
        live.Changed += () => inbox.Writer.TryWrite(new StationInput.Tick());
        live.Warned += notices.Mention;
        Take(new HuntInput.Saved(ListHunts()));
        Post();

        await foreach (var input in pulse.Over(inbox.Reader.ReadAllAsync(stoppingToken)))
        {
            try
            {
                Serve(input);
            }
            catch (Exception fault) when (++_faults < MostFaults)
            {
                // A fault of our own over one input costs that input, and not the hunt.
                log.Failed("hunt", fault);
                notices.Mention(new Warning.InternalFault(fault.Message));
            }
        }
    }

    private void Serve(HuntInput input)
    {
        TakeSettings();
        Take(input);
        _isDue |= input is HuntInput.Beep or HuntInput.Command or HuntInput.Solved or HuntInput.Replayed or StationInput.CatchUp;
        if (input is StationInput.Tick || (_isDue && !inbox.Reader.TryPeek(out _)))
        {
            _isDue = false;
            Post();
            _faults = 0;
        }
    }

    private List<SavedHunt> ListHunts()
    {
        try
        {
            return DataFolder.List(settings.Data, settings.CarrierHz);
        }
        catch (Exception fault) when (Disk.IsFault(fault))
        {
            notices.Mention(new Warning.JournalUnreadable(fault.Message));
            return [];
        }
    }

    /// <summary>Ahead of any beep that was heard with them.</summary>
    private void TakeSettings()
    {
        var current = live.Current.Hunt;
        if (ReferenceEquals(current, _told))
            return;

        _told = current;
        Take(new HuntInput.Settings(current));
    }

    private void Take(HuntInput input)
    {
        switch (input)
        {
            case StationInput.SolverRested:
                _solverIsIdle = true;
                break;
            case StationInput.CatchUp asked:
                _catchingUp = asked.Done;
                break;
            case StationInput.Revealed revealed:
                _truth = revealed.Truth;
                break;
            case not StationInput:
                _replays -= input is HuntInput.Replayed ? 1 : 0;
                foreach (var effect in _engine.Take(input, rig.NowS))
                    Send(effect);
                break;
        }
    }

    private void Send(HuntEffect effect)
    {
        switch (effect)
        {
            case HuntEffect.Journal row:
                if (!pipes.Rows.Writer.TryWrite(row))
                    notices.Mention(new Warning.DiskTooSlow());
                break;
            case HuntEffect.Solve solve:
                _solverIsIdle = !pipes.Problems.Writer.TryWrite(solve.Problem);
                break;
            case HuntEffect.Replay replay:
                _replays++;
                _ = ReplayAsync(replay);
                break;
            case HuntEffect.Notice notice:
                notices.Mention(notice.Warning);
                break;
            case HuntEffect.Track track:
                pipes.Track.Writer.TryWrite(track);
                break;
            case RadioOrder order:
                pipes.Orders.Writer.TryWrite(order);
                break;
        }
    }

    /// <summary>The page comes first: on a slow machine a long replay would hold it up.</summary>
    private async Task ReplayAsync(HuntEffect.Replay replay)
    {
        await link.Served.WaitAsync(LongestWaitForPage).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var replayed = await Task.Factory.StartNew(replay.Run, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await inbox.Writer.WriteAsync(replayed);
    }

    private void Post()
    {
        if (_solverIsIdle)
            Take(new HuntInput.SolverReady());

        notices.Warn("settings", live.Trouble);
        notices.Warn("cadence", _told.Detect.Contradiction);
        var snapshot = _engine.Describe(rig.NowS);
        board.Post(snapshot with
        {
            Truth = _truth,
            FreeBytes = notices.FreeBytes,
            Warnings = [.. notices.Current, .. snapshot.Warnings],
        });
        _messages.News(board.Latest, live.Current.Receiver).ForEach(Send);

        // Only now, since the recorder takes the hunt's folder from the snapshot.
        rig.GpsTime = _engine.Time;
        if (_solverIsIdle && _replays == 0)
            _catchingUp?.TrySetResult();
    }
}
