using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Station.Services;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Journals;

/// <summary>
/// Puts the hunt's entries on the disk. A slow or full disk stops only this service, which holds them and tries again.
/// </summary>
internal sealed class JournalWriter(
    StationSettings settings, Pipes pipes, Notices notices, Pulses pulses, TimeProvider clock, ILogger<JournalWriter> log)
    : BackgroundService
{
    /// <summary>The system needs a little room to go on working.</summary>
    private const long ReserveBytes = 2_000_000;

    /// <summary>Some fourteen hours at a fix and a ping a second, or two at ten fixes.</summary>
    private const long MostHeldBytes = 8_000_000;

    /// <summary>So that an earlier hunt, which cannot be saved, does not crowd out one that can.</summary>
    private const long EachHuntsBytes = 50_000;

    private const string Topic = "journal";
    private const int RetryEveryRounds = 20, SyncEveryRounds = 2;

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(0.5);

    /// <summary>The current hunt, and earlier ones that still have rows to save.</summary>
    private readonly List<HuntFiles> _hunts = [];

    private HuntFiles? _current;
    private bool _isFull, _wasWritable;

    private string? Unwritable => _wasWritable ? null : $"{settings.Data} cannot be written";

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start("journal", Disk.LongestStall);
        using var rounds = new PeriodicTimer(Round, clock);
        try
        {
            for (var round = 0L; ; round++)
            {
                pulse.Beat();
                if (round % RetryEveryRounds == 0)
                    CheckDisk();
                Write(sync: round % SyncEveryRounds == 0);
                await rounds.WaitForNextTickAsync(stoppingToken);
            }
        }
        finally
        {
            CheckDisk();
            Write(sync: true);
            _hunts.ForEach(hunt => hunt.Dispose());
        }
    }

    private void CheckDisk()
    {
        _wasWritable = _wasWritable || Disk.CanWrite(settings.Data);
        var freeBytes = Disk.FreeBytes(settings.Data);
        notices.FreeBytes = freeBytes;
        notices.Warn("disk", freeBytes is >= ReserveBytes and < Disk.LowBytes ? new Warning.DiskNearlyFull() : null);
        _isFull = freeBytes < ReserveBytes;
        _hunts.ForEach(hunt => hunt.Trouble = null);
    }

    private void Write(bool sync)
    {
        while (pipes.Rows.Reader.TryRead(out var next))
            Hold(next.Hunt, next.Entry);

        if (!_isFull)
            _hunts.FindAll(hunt => hunt.Trouble is null).ForEach(hunt => Save(hunt, sync));
        foreach (var ended in _hunts.FindAll(hunt => hunt != _current && hunt.HeldBytes == 0))
        {
            ended.Dispose();
            _hunts.Remove(ended);
        }

        // Also before there is a hunt, while the hunter is still on the ground and can mend it.
        var cause = _isFull ? "the disk is full" : _current is null ? Unwritable : _current.Trouble;
        notices.Warn(Topic, cause is null ? null : new Warning.NotSaved(cause));
    }

    private void Hold(HuntHeader hunt, HuntEntry entry)
    {
        if (_current?.Hunt.Name != hunt.Name)
            _current = _hunts.Find(files => files.Hunt.Name == hunt.Name) ?? Begin(hunt);

        // Marks and settings are few, and cannot be had again, so they keep some room to themselves.
        var mostBytes = entry is FixEntry or PingEntry ? MostHeldBytes * 7 / 8 : MostHeldBytes;
        if (_current.HeldBytes >= EachHuntsBytes && _hunts.Sum(files => files.HeldBytes) >= mostBytes)
            notices.Mention(new Warning.DiskTooSlow());
        else
            _current.Add(entry);
    }

    private HuntFiles Begin(HuntHeader hunt)
    {
        log.Writing(hunt.Name, hunt.FormatVersion);
        _hunts.Add(new(settings.Data, hunt));
        return _hunts[^1];
    }

    private void Save(HuntFiles hunt, bool sync)
    {
        try
        {
            hunt.Save(sync);
        }
        catch (Exception fault) when (Disk.IsFault(fault))
        {
            log.CouldNot("write the journal", fault);
            hunt.Dispose();
            hunt.Trouble = Unwritable ?? fault.Message.TrimEnd('.');
        }
    }
}
