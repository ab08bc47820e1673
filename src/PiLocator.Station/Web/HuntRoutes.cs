using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Drawing.Reports;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Exports;
using PiLocator.Formats.Faults;
using PiLocator.Formats.Journal;
using PiLocator.Formats.Plans;
using PiLocator.Formats.Settings;
using PiLocator.Formats.State;
using PiLocator.Station.Journals;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Web;

/// <summary>The routes of past hunts, of downloads and of plans.</summary>
internal sealed class HuntRoutes(HuntArchive archive, SnapshotBoard board, LiveSettings settings, Inbox inbox) : IDisposable
{
    private const string Zip = "zip";

    /// <summary>Solving and drawing take turns, which leaves the other cores to the hunt.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    public static IEnumerable<string> Formats => [.. Exporter.Formats.Select(format => format.Extension.TrimStart('.')), Zip];

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/hunts", ListAsync);
        routes.MapDelete("/api/hunts/{hunt}", DeleteAsync);
        routes.MapPost("/api/hunts/{hunt}/resume", TakeUpAsync);
        routes.MapGet("/api/hunts/{hunt}/state", OpenAsync);
        routes.MapGet("/api/hunts/{hunt}/download.{format}", DownloadAsync);
        routes.MapGet("/api/download.{format}", DownloadAsync);
        routes.MapGet("/api/hunts/{hunt}/plan", PlanAsync);
        routes.MapGet("/api/plan", PlanAsync);
    }

    public void Dispose() => _turn.Dispose();

    private static void Attach(HttpResponse response, string fileName) =>
        response.Headers.ContentDisposition =
            new ContentDispositionHeaderValue("attachment") { FileNameStar = fileName }.ToString();

    private Task ListAsync(HttpContext context)
    {
        var past = archive.All.Where(hunt => hunt.Name != board.Latest.Hunt?.Name);
        return Payload.Of(new PastHuntsDto(past.Select(archive.Summarise)).ToJson()).SendAsync(context);
    }

    private Task DeleteAsync(HttpContext context)
    {
        Durable.Delete(Past(context).FullName);
        return Results.NoContent().ExecuteAsync(context);
    }

    private async Task TakeUpAsync(HttpContext context)
    {
        if (!context.Request.HasJsonContentType())
            throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "A command is sent as application/json.");
        if (board.Latest.Position is not { } fix)
            throw new RefusalException(StatusCodes.Status409Conflict, "A hunt can go on only once the GPS has a fix.");

        var folder = Past(context);
        if (settings.Current.IsDemo || folder.Name.StartsWith(DataFolder.DemoPrefix, StringComparison.Ordinal))
            throw new RefusalException(StatusCodes.Status409Conflict, "A demo's hunt cannot go on.");

        var journal = HuntArchive.Open(folder);
        if (HuntSequence.ObstacleToTakingUp(journal.End, fix.Time) is { } obstacle)
            throw new RefusalException(StatusCodes.Status409Conflict, obstacle.ToText(Audience.Display));

        // The first entry takes every file, so one that cannot be opened is refused while the hunt under way is untouched.
        _ = journal.Entries.FirstOrDefault();
        settings.Change(SettingsForm.ToGoOnWith(journal));
        var saved = new SavedHunt(folder.Name, journal.Header.Start, () => HuntArchive.Open(folder));
        await inbox.Writer.WriteAsync(new HuntInput.TakeUp(saved), context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status202Accepted;
    }

    private DirectoryInfo Past(HttpContext context) =>
        archive.Find(context.GetRouteValue("hunt") as string) is var hunt && hunt.Name != board.Latest.Hunt?.Name
            ? hunt
            : throw new RefusalException(StatusCodes.Status409Conflict, "That hunt is under way.");

    private async Task OpenAsync(HttpContext context) =>
        await (await InTurnAsync(context, snapshot => Payload.Of(snapshot.ToJson(Showing.Past)))).SendAsync(context);

    private async Task PlanAsync(HttpContext context)
    {
        var json = await InTurnAsync(context, hunt => PlanOfferDto.Of(hunt, name => context.Request.Query[name]).ToJson());
        await Payload.Of(json).SendAsync(context);
    }

    private async Task DownloadAsync(HttpContext context)
    {
        var extension = context.GetRouteValue("format") as string;
        if (extension == Zip)
        {
            await ZipAsync(context);
            return;
        }

        var name = context.GetRouteValue("hunt") as string ?? board.Latest.Hunt?.Name
            ?? throw new RefusalException(StatusCodes.Status409Conflict, "There is no hunt to download until the GPS has a fix.");
        var format = Exporter.Find($".{extension}")
            ?? throw new RefusalException(StatusCodes.Status404NotFound, $"A download is one of {string.Join(", ", Formats)}.");
        var units = context.Request.Query["units"] == "aviation" ? Units.Aviation : Units.Metric;
        var journal = format.ListsPings && archive.All.FirstOrDefault(hunt => hunt.Name == name) is { } folder
            ? HuntArchive.Open(folder)
            : null;
        var bytes = await InTurnAsync(
            context, snapshot => format.ToBytes(Report.Of(snapshot, name) with { Units = units, Journal = journal }));
        Attach(context.Response, name + format.Extension);
        await Results.Bytes(bytes, format.MediaType).ExecuteAsync(context);
    }

    /// <summary>There is one also with no hunt, or none saved: that is when a fault report is most needed.</summary>
    private async Task ZipAsync(HttpContext context)
    {
        var live = board.Latest;
        var folder = context.GetRouteValue("hunt") is string past
            ? archive.Find(past)
            : archive.All.FirstOrDefault(hunt => hunt.Name == live.Hunt?.Name);
        var name = folder?.Name ?? live.Hunt?.Name ?? "pilocator";
        var report = await InTurnAsync(
            context, () => FaultReport.Of(JournalFormat.ThisVersion, settings.ForReport, live, () => Named(context)));
        var withSamples = context.Request.Query["samples"] != "no";
        context.Response.ContentType = "application/zip";
        Attach(context.Response, $"{name}.{Zip}");

        // ZipArchive ends each entry with a synchronous write, which the response's own stream forbids.
        var output = context.Response.BodyWriter.AsStream(leaveOpen: true);
        await HuntArchive.ZipAsync(name, report, folder, withSamples, output, context.RequestAborted);
    }

    /// <summary>The hunt that the route names, or else the one in progress.</summary>
    private Snapshot Named(HttpContext context) =>
        context.GetRouteValue("hunt") is string name ? archive.Solve(archive.Find(name)) : board.Latest;

    private Task<T> InTurnAsync<T>(HttpContext context, Func<Snapshot, T> work) =>
        InTurnAsync(context, () => work(Named(context)));

    private async Task<T> InTurnAsync<T>(HttpContext context, Func<T> work)
    {
        await _turn.WaitAsync(context.RequestAborted);
        try
        {
            return work();
        }
        finally
        {
            _turn.Release();
        }
    }
}
