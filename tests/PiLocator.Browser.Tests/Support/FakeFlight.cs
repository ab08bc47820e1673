using System.Text.Json.Nodes;
using Microsoft.Playwright;
using PiLocator.Formats.Recordings;
using PiLocator.Simulation;

namespace PiLocator.Browser.Tests;

/// <summary>A simulated flight as a browser's microphone and geolocation, in real time.</summary>
internal static class FakeFlight
{
    /// <summary>Looks on: keeps the microphone, when its file began, the audio context and the worker's latest state.</summary>
    /// <remarks>
    /// On a busy machine Chromium pauses the file, where a real microphone would lose samples. So the beginning is counted back
    /// from the sound that has come, and the vehicle waits with it. The least of a few readings leaves out a late delivery.
    /// </remarks>
    public const string Onlooker = """
        const open = navigator.mediaDevices?.getUserMedia.bind(navigator.mediaDevices);
        if (open) navigator.mediaDevices.getUserMedia = async (wishes) => {
          const stream = await open(wishes);
          Object.assign(window, { microphone: stream.getAudioTracks()[0], beganMs: Date.now() });
          const readings = [];
          setInterval(() => {
            readings.push(Date.now() - microphone.stats.totalFramesDuration);
            window.beganMs = Math.min(...readings.slice(-4));
          }, 200);
          return stream;
        };
        window.AudioContext = class extends AudioContext { constructor(options) { super(options); window.audio = this; } };
        window.Worker = class extends Worker {
          constructor(...all) {
            super(...all);
            this.addEventListener("message", ({ data }) => {
              if (data.result?.startsWith?.('{"answer"')) window.state = data.result;
            });
          }
        };
        """;

    public static string WriteSound(SimulatedHunt flight, string path, double snrDb, double rateHz)
    {
        var (radio, block) = (flight.Audio(snrDb, rateHz), new float[4096]);
        using var file = File.Create(path);
        using var wav = RecordingWriter.Wav(file, radio.Format);
        for (int count; (count = radio.Read(block)) > 0;)
            wav.Write(block.AsSpan(0, count));
        return path;
    }

    /// <summary>Gives the page each fix as the sound reaches its time, until the flight ends or is cancelled.</summary>
    /// <param name="placeOnly">As a phone that knows no speed, heading or altitude.</param>
    public static async Task FlyAsync(IPage page, SimulatedHunt flight, bool placeOnly, CancellationToken cancel)
    {
        var devTools = await page.Context.NewCDPSessionAsync(page);
        await Assertions.Expect(page.Locator("#power")).ToHaveTextAsync("Stop");
        var start = DateTime.UtcNow;
        foreach (var (atS, fix, _) in flight.GpsEpochs.Where(epoch => epoch.Valid))
        {
            start = await BeganAsync(page) ?? start;
            var wait = start.AddSeconds(atS) - DateTime.UtcNow;
            if (wait < TimeSpan.Zero)
                continue;

            await Task.Delay(wait, cancel);
            var position =
                new Dictionary<string, object> { ["latitude"] = fix.Latitude, ["longitude"] = fix.Longitude, ["accuracy"] = 4 };
            if (!placeOnly)
                (position["altitude"], position["speed"], position["heading"]) = (fix.AltitudeM!, fix.SpeedMps!, fix.CourseDeg!);
            await devTools.SendAsync("Emulation.setGeolocationOverride", position);
        }
    }

    public static async Task<JsonNode> StateAsync(IPage page) => JsonNode.Parse(await page.EvaluateAsync<string>("state"))!;

    /// <summary>Null while the page reloads.</summary>
    private static async Task<DateTime?> BeganAsync(IPage page)
    {
        try
        {
            return DateTime.UnixEpoch.AddMilliseconds(await page.EvaluateAsync<double>("beganMs"));
        }
        catch (PlaywrightException)
        {
            return null;
        }
    }
}
