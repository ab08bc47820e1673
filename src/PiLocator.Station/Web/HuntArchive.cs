using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using Microsoft.AspNetCore.Http;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Faults;
using PiLocator.Formats.Journal;
using PiLocator.Formats.State;

namespace PiLocator.Station.Web;

/// <summary>
/// The hunts in the data folder. A name is looked up in its listing, never joined to its path, and no link is followed.
/// </summary>
internal sealed class HuntArchive(string dataFolder, HuntSettings station)
{
    private static readonly EnumerationOptions NoLinks = new() { AttributesToSkip = FileAttributes.ReparsePoint };

    private readonly ConcurrentDictionary<string, PastHuntDto> _summaries = [];
    private Reviewed? _last;

    /// <summary>The newest first, by the GPS time in their names.</summary>
    public IEnumerable<DirectoryInfo> All => !Directory.Exists(dataFolder) ? [] : new DirectoryInfo(dataFolder)
        .EnumerateDirectories("*", NoLinks)
        .Where(folder => JournalReader.IsHunt(folder.FullName))
        .OrderByDescending(folder => folder.Name, StringComparer.Ordinal);

    public static long BytesOf(DirectoryInfo hunt) => hunt.EnumerateFiles("*", NoLinks).Sum(file => file.Length);

    /// <summary>The report and the hunt's files, in a folder of that name.</summary>
    /// <param name="hunt">Null where nothing has been saved.</param>
    public static async Task ZipAsync(
        string name, string report, DirectoryInfo? hunt, bool withSamples, Stream output, CancellationToken cancel)
    {
        await using var zip =
            await ZipArchive.CreateAsync(output, ZipArchiveMode.Create, leaveOpen: true, entryNameEncoding: null, cancel);
        await AddAsync(FaultReport.FileName, new MemoryStream(Encoding.UTF8.GetBytes(report)));
        foreach (var file in hunt?.EnumerateFiles("*", NoLinks) ?? [])
        {
            if (file.Name != FaultReport.FileName && (withSamples || file.Extension != ".wav"))
                await AddAsync(file.Name, Read(file));
        }

        async Task AddAsync(string file, Stream content)
        {
            await using var source = content;
            await using var entry = await zip.CreateEntry($"{name}/{file}", CompressionLevel.Fastest).OpenAsync(cancel);
            await source.CopyToAsync(entry, cancel);
        }
    }

    /// <summary>A hunt is read again only when it has grown.</summary>
    public PastHuntDto Summarise(DirectoryInfo hunt)
    {
        var bytes = BytesOf(hunt);
        if (_summaries.GetValueOrDefault(hunt.Name)?.Bytes != bytes)
            _summaries[hunt.Name] = PastHuntDto.Of(hunt.Name, bytes, () => Open(hunt));
        return _summaries[hunt.Name];
    }

    public static JournalReader Open(DirectoryInfo hunt) =>
        new(hunt.Name, name => FileIn(hunt, name) is { } file ? Read(file) : null);

    public DirectoryInfo Find(string? name) =>
        All.FirstOrDefault(hunt => hunt.Name == name)
            ?? throw new RefusalException(StatusCodes.Status404NotFound, "There is no such hunt.");

    /// <summary>The last one is remembered, since a hunt that was opened is downloaded next.</summary>
    public Snapshot Solve(DirectoryInfo hunt)
    {
        var bytes = BytesOf(hunt);
        if (_last is { } last && (last.Name, last.Bytes) == (hunt.Name, bytes))
            return last.Snapshot;

        _last = new(hunt.Name, bytes, Logs.Review(Open(hunt), station));
        return _last.Snapshot;
    }

    private static FileInfo? FileIn(DirectoryInfo hunt, string name) => hunt.EnumerateFiles(name, NoLinks).FirstOrDefault();

    private static FileStream Read(FileInfo file) => file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private sealed record Reviewed(string Name, long Bytes, Snapshot Snapshot);
}
