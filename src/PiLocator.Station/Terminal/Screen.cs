using PiLocator.Core.Hunts;
using PiLocator.Station.Wiring;
using QRCoder;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace PiLocator.Station.Terminal;

/// <summary>Lays a snapshot out for a terminal of some size. It is made for 80 by 24, and drops the picture on a narrower one.</summary>
internal sealed class Screen(int width, int height, ColorSystemSupport colours)
{
    private const int TextWidth = 52, NarrowestPicture = 20, BeaconRows = 9, SignalRows = 6, LeastRows = 8, QuietZone = 2;

    private static readonly (char Key, string Does)[] Keys =
        [('m', "mark"), ('u', "unmark"), ('n', "new hunt"), ('p', "pause"), ('b', "other beacon"), ('k', "phone key"), ('q', "quit")];

    /// <summary>A serial console does not tell its size.</summary>
    public int Width { get; } = width > 0 ? Math.Max(width, NarrowestPicture) : 80;

    public int Height { get; } = height > 0 ? Math.Max(height, LeastRows) : 24;

    public string[] Draw(Snapshot snapshot, PageLink page)
    {
        var faults = Render(ScreenText.Faults(snapshot)).Take(Math.Max(Height - BeaconRows - SignalRows - 3, 1)).ToArray();
        var address = page.Address is null ? "" : $"Page: {page.Address.EscapeMarkup()}{(page.WithKey is null ? "" : "  (k shows its key)")}";
        var keys = string.Join("  ", Keys.Select(key => $"[bold]{key.Key}[/] {key.Does}"));
        return [Line(ScreenText.Title(snapshot)), .. Body(snapshot, Height - faults.Length - 3), .. faults, Line(address), Line(keys)];
    }

    /// <summary>The page's link as a QR code, two modules to a character.</summary>
    public string[] DrawKey(PageLink page)
    {
        if (page.WithKey is not { } link)
            return Render(new Text("Only this machine can open the page. To let a phone in, start with --listen 0.0.0.0:4332. Press k to go back."));

        // The library's matrix has a margin of four modules, which 24 rows have no room for.
        using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        var span = Enumerable.Range(4 - QuietZone, code.ModuleMatrix.Count - 2 * (4 - QuietZone)).ToArray();
        var rows = span.Chunk(2).Select(pair => string.Concat(span.Select(x => " ▄▀█"[(IsLight(pair[0], x) ? 2 : 0) + (IsLight(pair[^1], x) ? 1 : 0)])));
        return Render(new Rows([.. rows.Select(row => new Text(row, new Style(Color.White, Color.Black))), new Text($"{link}\nScan it with a phone. Press k to go back.")]));

        bool IsLight(int y, int x) => !code.ModuleMatrix[y][x];
    }

    private static Layout Box(string title, IRenderable content) =>
        new(new Panel(content).Header($" {title} ").RoundedBorder().BorderColor(Color.Grey).Expand());

    private string[] Body(Snapshot snapshot, int rows)
    {
        var text = rows < BeaconRows + 3
            ? Box("Beacon", ScreenText.Beacon(snapshot))
            : new Layout().SplitRows(Box("Beacon", ScreenText.Beacon(snapshot)).Size(BeaconRows), Box("Signal", ScreenText.Signal(snapshot)));
        var picture = Box("Track", new TrackPicture(snapshot, rows - 2));
        return Render(Width < TextWidth + NarrowestPicture ? text : new Layout().SplitColumns(text.Size(Math.Max(TextWidth, Width * 2 / 5)), picture), rows);
    }

    private string Line(string markup) => Render(new Markup(markup)).FirstOrDefault("");

    private string[] Render(IRenderable content, int? rows = null)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = colours == ColorSystemSupport.NoColors ? AnsiSupport.No : AnsiSupport.Yes,
            ColorSystem = colours,
            Interactive = InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
            EnvironmentVariables = [],
        });
        (console.Profile.Width, console.Profile.Height, console.Profile.Capabilities.Unicode) = (Width, rows ?? Height, true);
        console.Write(content);
        return text.ToString().TrimEnd('\n') is { Length: > 0 } all ? all.Split('\n') : [];
    }
}
