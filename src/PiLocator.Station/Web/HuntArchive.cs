using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Station.Web;

/// <summary>
/// The hunts in the data folder. A name is looked up in its listing, never joined to its path, and no link is followed.
/// </summary>
internal sealed class HuntArchive(string dataFolder, HuntSettings station)
{
    private static readonly EnumerationOptions NoLinks = new() { AttributesToSkip = FileAttributes.ReparsePoint };

    private Reviewed? _last;

    /// <summary>The newest first, by the GPS time in their names.</summary>
    public IEnumerable<DirectoryInfo> All => !Directory.Exists(dataFolder) ? [] : new DirectoryInfo(dataFolder)
        .EnumerateDirectories("*", NoLinks)
        .Where(folder => JournalReader.IsHunt(folder.FullName))
        .OrderByDescending(folder => folder.Name, StringComparer.Ordinal);

    public static long BytesOf(DirectoryInfo hunt) => hunt.EnumerateFiles("*", NoLinks).Sum(file => file.Length);

    /// <summary>Its files, in a folder of its name.</summary>
    public static async Task ZipAsync(DirectoryInfo hunt, Stream output, CancellationToken cancel)
    {
        await using var zip =
            await ZipArchive.CreateAsync(output, ZipArchiveMode.Create, leaveOpen: true, entryNameEncoding: null, cancel);
        foreach (var file in hunt.EnumerateFiles("*", NoLinks))
        {
            await using var source = Read(file);
            await using var entry = await zip.CreateEntry($"{hunt.Name}/{file.Name}", CompressionLevel.Fastest).OpenAsync(cancel);
            await source.CopyToAsync(entry, cancel);
        }
    }

    public DirectoryInfo Find(string? name) =>
        All.FirstOrDefault(hunt => hunt.Name == name)
            ?? throw new RefusalException(StatusCodes.Status404NotFound, "There is no such hunt.");

    /// <summary>The last one is remembered, since a hunt that was opened is downloaded next.</summary>
    public Snapshot Solve(DirectoryInfo hunt)
    {
        var bytes = BytesOf(hunt);
        if (_last is { } last && (last.Name, last.Bytes) == (hunt.Name, bytes))
            return last.Snapshot;

        var journal = new JournalReader(hunt.Name, name => FileIn(hunt, name) is { } file ? Read(file) : null);
        _last = new(hunt.Name, bytes, Logs.Review(journal, station));
        return _last.Snapshot;
    }

    private static FileInfo? FileIn(DirectoryInfo hunt, string name) => hunt.EnumerateFiles(name, NoLinks).FirstOrDefault();

    private static FileStream Read(FileInfo file) => file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private sealed record Reviewed(string Name, long Bytes, Snapshot Snapshot);
}
