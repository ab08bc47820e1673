using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PiLocator.Core.Geodesy;

namespace PiLocator.Browser.Tests;

/// <summary>What a hunter does with the page, and reads from it.</summary>
internal static class Hands
{
    /// <summary>A script that keeps what the page hands to the speaker and to the voice.</summary>
    public const string Ears = """
        Object.assign(window, { tones: [], words: [] });
        window.OscillatorNode = class extends OscillatorNode {
          start(at) { tones.push(this.frequency.value); super.start(at); }
        };
        speechSynthesis.speak = (utterance) => words.push(utterance.text);
        """;

    /// <summary>Waits until the voice has said it.</summary>
    public static async Task HearsAsync(this IPage page, string pattern)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!Regex.IsMatch(await page.EvaluateAsync<string>("words.join('|')"), pattern))
            await Task.Delay(100, patience.Token);
    }

    /// <summary>Clockwise from the top of the screen, from 0 to 360.</summary>
    public static async Task<double> AngleAsync(this IPage page, string selector) =>
        Angles.Wrap360(Number(await page.GetAttributeAsync(selector, "style") ?? ""));

    public static Task PressAsync(this IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync();

    public static Task ChooseAsync(this IPage page, string choice) =>
        page.GetByRole(AriaRole.Radio, new() { Name = choice }).CheckAsync();

    public static Task GoToAsync(this IPage page, string tab) => page.Locator("nav").GetByText(tab).ClickAsync();

    /// <summary>Waits until the text can be seen in that part of the page.</summary>
    public static Task SeesAsync(this IPage page, string selector, string pattern) =>
        Assertions.Expect(page.Locator($"{selector} >> visible=true").First).ToContainTextAsync(new Regex(pattern));

    /// <summary>The first coordinates on the screen, which must be in degrees.</summary>
    public static async Task<GeoPoint> PlaceAsync(this IPage page)
    {
        var degrees = (await page.Locator(".coordinates").First.InnerTextAsync()).Split(',').Select(Number).ToArray();
        return new(degrees[0], degrees[1]);
    }

    public static async Task<string> DownloadAsync(this IPage page, string format, ScratchFolder into)
    {
        await page.GoToAsync("Hunts");
        var download = await page.RunAndWaitForDownloadAsync(() => page.PressAsync(format));
        await download.SaveAsAsync(into[download.SuggestedFilename]);
        return into[download.SuggestedFilename];
    }

    /// <summary>The first in a text.</summary>
    public static double Number(string text) => double.Parse(Regex.Match(text, @"-?[\d.]+").Value, CultureInfo.InvariantCulture);
}
