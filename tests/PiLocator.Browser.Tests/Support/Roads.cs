using Microsoft.Playwright;

namespace PiLocator.Browser.Tests;

internal static class Roads
{
    /// <summary>Waits until the tiles of a map show a main road, and gives its middle from the left of the screen.</summary>
    public static async Task<double> FindRoadAsync(this IPage page, string map)
    {
        const string Find = """
            (map) => {
              for (const tile of document.querySelectorAll(`${map} canvas.leaflet-tile-loaded`)) {
                const row = tile.getContext("2d").getImageData(0, tile.height / 2, tile.width, 1).data;
                const yellow = [...Array(tile.width).keys()].filter((x) => row.slice(4 * x, 4 * x + 3).join() === "255,244,196");
                const { left, width } = tile.getBoundingClientRect();
                if (yellow.length > 0) return left + (width * (yellow[0] + yellow.at(-1) + 1)) / 2 / tile.width;
              }
              return null;
            }
            """;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        for (; ; await Task.Delay(200, patience.Token))
        {
            if (await page.EvaluateAsync<double?>(Find, map) is { } x)
                return x;
        }
    }

    public static async Task LoadMapAsync(this IPage page, string file)
    {
        await page.GoToAsync("Settings");
        await page.SetInputFilesAsync("#map-file", file);
    }
}
