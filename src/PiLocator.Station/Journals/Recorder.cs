using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Recordings;
using PiLocator.Station.Services;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Journals;

/// <summary>
/// Keeps the band around the beacon in the hunt's folder, as IQ WAV files that name their own start and centre.
/// While the disk takes no more it holds the samples, and tries again.
/// </summary>
internal sealed class Recorder(
    StationSettings settings, Pipes pipes, SnapshotBoard board, Notices notices, Pulses pulses, TimeProvider clock,
    ILogger<Recorder> log)
    : BackgroundService
{
    private const string Topic = "recording", Prefix = "band-";
    private const int HeaderBytes = 128;

    /// <summary>8 MB, which is some three minutes of the band around a beacon.</summary>
    private const int MostFloatsHeld = 2_000_000;

    private const int SyncEveryRounds = 8, RetryEveryRounds = 20;

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(0.25);

    private readonly Queue<Piece> _held = [];
    private (Clip Clip, double Seconds)? _heard;
    private (Piece Last, FileStream File, RecordingWriter Writer)? _open;
    private HuntHeader? _hunt;
    private long _bytesLeft, _floatsHeld, _syncedBytes;
    private bool _isWaiting;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await pipes.Band.Reader.WaitToReadAsync(stoppingToken);
        using var pulse = pulses.Start("recorder", Disk.LongestStall);
        using var rounds = new PeriodicTimer(Round, clock);
        try
        {
            for (var round = 1L; ; round++)
            {
                pulse.Beat();
                _isWaiting &= round % RetryEveryRounds != 0;
                Record(sync: round % SyncEveryRounds == 0);
                await rounds.WaitForNextTickAsync(stoppingToken);
            }
        }
        finally
        {
            _isWaiting = false;
            Record(sync: true);
            Close();
        }
    }

    private void Record(bool sync)
    {
        while (pipes.Band.Reader.TryRead(out var next))
        {
            Hold(next.Clip, next.Samples);
            Save(sync: false);
        }

        Save(sync);
    }

    /// <summary>Past the cap the newest are dropped, and a new file begins after the gap.</summary>
    private void Hold(Clip clip, float[] samples)
    {
        var fromS = _heard?.Clip == clip ? _heard.Value.Seconds : 0;
        var toS = fromS + samples.Length / clip.Format.FloatsPerSample / clip.Format.RateHz;
        _heard = (clip, toS);
        if (_floatsHeld >= MostFloatsHeld)
            return;

        _held.Enqueue(new(board.Latest.Hunt!, clip, fromS, toS, samples));
        _floatsHeld += samples.Length;
    }

    private void Save(bool sync)
    {
        try
        {
            while (!_isWaiting && _held.TryPeek(out var piece))
            {
                if (notices.FreeBytes < Disk.LowBytes)
                    throw new IOException("what is left of the disk is for the journal");
                Keep(piece);
                _floatsHeld -= _held.Dequeue().Samples.Length;
            }

            if (sync && _open is { File: var file } && file.Position != _syncedBytes)
            {
                Durable.Sync(file);
                _syncedBytes = file.Position;
            }
        }
        catch (Exception fault) when (Disk.IsFault(fault))
        {
            log.CouldNot("record", fault);
            _isWaiting = true;
            Stop(fault.Message.TrimEnd('.'));
        }
    }

    private void Keep(Piece piece)
    {
        if (piece.Hunt != _hunt)
            TurnTo(piece.Hunt);
        if (sizeof(short) * piece.Samples.Length + HeaderBytes >= _bytesLeft)
        {
            _bytesLeft = 0;
            Stop($"it has reached the record-limit of {settings.RecordLimitBytes / 1e6} MB");
            return;
        }

        if (_open is { Last: var last } && (last.Clip != piece.Clip || last.ToS != piece.FromS))
            Close();
        var (_, file, writer) = _open ??= Begin(piece);
        writer.Write(piece.Samples);
        _open = (piece, file, writer);
        _bytesLeft -= sizeof(short) * piece.Samples.Length;
        notices.Clear(Topic);
    }

    /// <summary>What a hunt recorded before a restart counts toward its limit.</summary>
    private void TurnTo(HuntHeader hunt)
    {
        Close();
        var folder = Durable.CreateFolder(Path.Combine(settings.Data, hunt.Name));
        _bytesLeft = Math.Max(settings.RecordLimitBytes - folder.EnumerateFiles($"{Prefix}*").Sum(file => file.Length), 0);
        _hunt = hunt;
    }

    /// <summary>A file of the same name can only be what a failed try at this piece has left.</summary>
    private (Piece, FileStream, RecordingWriter) Begin(Piece first)
    {
        var start = first.Clip.Start.AddSeconds(first.FromS);
        var folder = Durable.CreateFolder(Path.Combine(settings.Data, first.Hunt.Name));
        var path = Path.Combine(folder.FullName, $"{Prefix}{start:yyyy-MM-dd'T'HHmmss.fff}Z.wav");
        var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0);
        try
        {
            var writer = RecordingWriter.Wav(file, first.Clip.Format, start);
            Durable.SyncName(path);
            _bytesLeft -= HeaderBytes;
            return (first, file, writer);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private void Stop(string cause)
    {
        Close();
        notices.Warn(Topic, new Warning.RecordingStopped(cause));
    }

    private void Close()
    {
        var open = _open;
        _open = null;
        try
        {
            using var writer = open?.Writer;
            if (open is { File: var file })
                Durable.Sync(file);
        }
        catch (Exception fault) when (Disk.IsFault(fault))
        {
            // A file whose header's lengths are left unset is read to its end.
            log.CouldNot("close a recording", fault);
        }
    }

    /// <summary>A stretch of a clip, in seconds from its start, and the hunt in which it was heard.</summary>
    private sealed record Piece(HuntHeader Hunt, Clip Clip, double FromS, double ToS, float[] Samples);
}
