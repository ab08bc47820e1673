using Microsoft.AspNetCore.Http;
using PiLocator.Core;
using PiLocator.Formats.State;
using PiLocator.Station.Journals;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Web.Maps;

/// <summary>The station's map: the one that was loaded from the page, or else that of the <c>tiles</c> setting.</summary>
internal sealed class MapStore
{
    public const string FileName = "map.tiles";

    /// <summary>A few minutes over a Pi's Wi-Fi.</summary>
    public const long MostBytes = 1_000_000_000;

    /// <summary>A map must leave room for the journal.</summary>
    private const long SpareBytes = 2 * Disk.LowBytes;

    /// <summary>Written through to the card in pieces of this size, so that the journal never waits behind much.</summary>
    private const int SyncBytes = 4_000_000;

    /// <summary>
    /// A phone that leaves the Wi-Fi closes nothing. Kestrel minds only the mean rate, which a fast start keeps up for days.
    /// </summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(20);

    private readonly string _data, _loaded, _part;
    private readonly string? _setting;
    private readonly Notices _notices;
    private volatile MapFile? _current;
    private int _isBusy;

    public MapStore(string data, string? setting, Notices notices)
    {
        _data = data;
        _loaded = Path.GetFullPath(Path.Combine(data, FileName));
        _part = $"{_loaded}.part";
        _setting = setting;
        _notices = notices;

        // A power cut may have left one.
        ForgetPart();
        Reopen();
    }

    public MapFile? Current => _current;

    public MapDto? Describe() => _current is { } map ? new(map.Bytes, $"{map.Written.Ticks:x}", map.Path == _loaded) : null;

    /// <summary>The old map stays until the new one is whole, on the disk and known to be a map.</summary>
    public async Task LoadAsync(Stream body, long bytes, CancellationToken cancel)
    {
        if (bytes > MostBytes)
            throw new RefusalException(StatusCodes.Status413PayloadTooLarge, $"A map may be {MostBytes / 1e9} GB at most.");
        if (Interlocked.Exchange(ref _isBusy, 1) == 1)
            throw new RefusalException(StatusCodes.Status409Conflict, "Another map is being loaded.");

        try
        {
            Durable.CreateFolder(_data);
            if (Disk.FreeBytes(_data) < bytes + SpareBytes)
                throw new RefusalException(StatusCodes.Status507InsufficientStorage, "The station has no room for this map.");

            await SaveAsync(body, cancel);
            _ = MapFile.Open(_part);
            Durable.Replace(_loaded, _part);
            Reopen();
        }
        catch (InputException fault)
        {
            throw new InputException($"That is no map to use: {fault.Message}.");
        }
        catch (Exception fault) when (Disk.IsFault(fault) && fault is not BadHttpRequestException)
        {
            throw new RefusalException(
                StatusCodes.Status507InsufficientStorage, $"The station cannot save this map: {fault.Message}");
        }
        finally
        {
            ForgetPart();
            Volatile.Write(ref _isBusy, 0);
        }
    }

    public void Remove()
    {
        Durable.Delete(_loaded);
        Reopen();
    }

    private async Task SaveAsync(Stream body, CancellationToken cancel)
    {
        await using var file = File.Create(_part);
        var buffer = new byte[64 * 1024];
        long synced = 0;
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        while (await ReadAsync(body, buffer, reading) is > 0 and var count)
        {
            await file.WriteAsync(buffer.AsMemory(0, count), cancel);
            if (file.Position - synced < SyncBytes)
                continue;

            Durable.Sync(file);
            synced = file.Position;
        }

        Durable.Sync(file);
    }

    private static async ValueTask<int> ReadAsync(Stream body, byte[] buffer, CancellationTokenSource reading)
    {
        try
        {
            reading.CancelAfter(LongestSilence);
            var count = await body.ReadAsync(buffer, reading.Token);
            reading.CancelAfter(Timeout.InfiniteTimeSpan);
            return count;
        }
        catch (OperationCanceledException)
        {
            throw new RefusalException(StatusCodes.Status408RequestTimeout, "The map stopped arriving. Load it again.");
        }
    }

    private void ForgetPart()
    {
        try
        {
            File.Delete(_part);
        }
        catch (Exception fault) when (Disk.IsFault(fault))
        {
            // The next load writes over it.
        }
    }

    private void Reopen()
    {
        _notices.Clear("tiles");
        var path = File.Exists(_loaded) ? _loaded : _setting;
        try
        {
            _current = path is null ? null : MapFile.Open(path);
        }
        catch (Exception fault) when (fault is InputException || Disk.IsFault(fault))
        {
            _current = null;
            _notices.Warn("tiles", new Warning.MapUnreadable(path, fault.Message));
        }
    }
}
