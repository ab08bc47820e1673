using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Vehicles;
using PiLocator.Station;
using PiLocator.Station.Demo;
using PiLocator.Station.Journals;
using PiLocator.Station.Settings;
using PiLocator.Station.Terminal;
using PiLocator.Station.Wiring;

namespace PiLocator.Commands;

internal static class DemoCommand
{
    private const double DurationS = 300, UsualSpeed = 12, SnrDb = 22;

    /// <summary>The slowest samples that hold the usual search band, which keeps the demo light enough for a Pi.</summary>
    private const double RateHz = 96_000, SearchHzAtThatRate = 25_000;

    private static readonly Option<VehicleKind?> Vehicle =
        Flags.Choice<VehicleKind>("--vehicle", "What the hunter is in [default: airplane]");
    private static readonly Option<Sending?> Signal =
        Flags.Choice<Sending>("--signal", "What the beacon sends. The station is not told [default: pulses]");
    private static readonly Option<double?> Speed =
        Flags.Number("--speed", "N", $"Times faster than life [default: {UsualSpeed}]", 0.1, 10_000);
    private static readonly Option<int?> Seed =
        Flags.Whole("--seed", "N", "Another number gives another hunt [default: 1]", 0, int.MaxValue);
    private static readonly Option<bool> Stay = new("--stay") { Description = "Keep the station and its page up afterwards" };

    public static Command Create()
    {
        var command = new Command("demo", "Watch the real station find a simulated beacon, in half a minute")
        {
            Vehicle, Signal, HerdResult.Collars, Speed, Seed, Stay, Flags.Json,
        };
        SettingFlags.AddTo(command, except: ["gps", "radio", "gain", "ppm", "bias-tee", "statustext", "signal"]);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult call, CancellationToken stop)
    {
        var scratch = Directory.CreateTempSubdirectory("pilocator-demo-");
        try
        {
            return await HuntAsync(call, Settings(call, scratch.FullName), stop);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>
    /// The file and the environment describe the station; what they say of a real hunt, and of where it goes, is left out.
    /// </summary>
    private static StationSettings Settings(ParseResult call, string scratch)
    {
        var given = SettingFlags.Given(call).ToList();
        var flags = SettingsLoader.Apply(given);
        var data = given.Exists(setting => setting.Key == "data") ? flags.Data : scratch;
        if (DataFolder.HoldsRealHunts(data))
        {
            Output.Warn($"{data} holds real hunts, so the demo's is kept out of it");
            data = scratch;
        }

        var hunt = call.GetValue(HerdResult.Collars) is { } count ? flags.Hunt.WithBeacons(Herd.ListOf(count)) : flags.Hunt;
        if (hunt.Detect.Beacons is not null && call.GetValue(Signal) is not (null or Sending.Pulses))
            throw new InputException("simulated collars send pulses, so --signal does not go with a list");

        var station = SettingFlags.Load(call);
        return station with
        {
            IsDemo = true,
            Data = data,
            Hunt = hunt with { VariationDeg = station.Hunt.VariationDeg },
            Record = flags.Record,
            StatusText = false,
            Chasemapper = flags.Chasemapper,
        };
    }

    private static async Task<int> HuntAsync(ParseResult call, StationSettings settings, CancellationToken stop)
    {
        var json = call.GetValue(Flags.Json);
        var stay = call.GetValue(Stay);
        var scene = Scene.For(call.GetValue(Vehicle) ?? VehicleKind.Airplane) with
        {
            DurationS = DurationS,
            CarrierHz = settings.CarrierHz,
            Oscillator = Oscillator.Tcxo,
            Sending = call.GetValue(Signal) ?? Sending.Pulses,
        };
        var seed = call.GetValue(Seed) ?? 1;
        var world = new SimulatedHunt(scene, seed);
        var herd = settings.Hunt.Detect.Beacons is { } list ? new Herd(world, list, seed) : null;
        var snrDb = SnrDb + Modulator.SpreadDb(scene.Sending);
        var radio = herd?.Iq(settings.Tuning.Format)
            ?? world.Iq(snrDb, RateHz * Math.Ceiling(settings.Hunt.Detect.SearchHz / SearchHzAtThatRate));
        var devices = new SimulatedRig(world.GpsEpochs, radio, call.GetValue(Speed) ?? UsualSpeed, TimeProvider.System);
        var outputs = json ? new Outputs(Console.Error, Console.Error) : Outputs.OfConsole();

        using var host = StationHost.Build(new(settings), devices.ToRig(), outputs.AddTo);
        var running = StationHost.RunAsync(host, stop);
        var finishing = FinishAsync(host, devices);
        var finished = await Task.WhenAny(running, finishing) == finishing;
        var last = host.Services.GetRequiredService<SnapshotBoard>().Latest;
        var page = host.Services.GetRequiredService<PageLink>();
        if (finished)
            await RevealAsync(host, now => herd?.PlaceOf(now.Beacons?.Chosen?.Listed) ?? world.Beacon, stop);

        // A screen shows the result itself for as long as it stays; in a log it cannot wait for the end.
        var printsNow = finished && stay && !outputs.IsScreen;
        if (printsNow)
            Print($"The page stays at {page.Address} until Ctrl-C.");
        if (!stay)
            host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
        await running;
        if (!printsNow)
            Print(stay ? null : "To look around on the page afterwards, add --stay.");
        return !finished || stay ? ExitStatus.Done
            : last.Beacons is { } table ? Locate.ManyBeacons.StatusOf(table)
            : Output.StatusOf(last.Answer);

        void Print(string? hint)
        {
            if (herd is not null && last.Beacons is not null)
                HerdResult.Print(last.Beacons, herd, json, hint);
            else
                DemoResult.Print(last.Answer, world.Beacon, json, hint);
        }
    }

    /// <summary>Shows the truth, and goes on doing so for whichever beacon of a list is chosen while the page stays.</summary>
    private static async Task RevealAsync(IHost host, Func<Snapshot, GeoPoint> truthOf, CancellationToken stop)
    {
        var board = host.Services.GetRequiredService<SnapshotBoard>();
        var inbox = host.Services.GetRequiredService<Inbox>().Writer;
        await inbox.WriteAsync(new StationInput.Revealed(truthOf(board.Latest)), stop);
        _ = FollowAsync(host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);

        async Task FollowAsync(CancellationToken stopping)
        {
            await foreach (var now in board.WatchAsync(stopping))
            {
                if (now.Truth != truthOf(now))
                    inbox.TryWrite(new StationInput.Revealed(truthOf(now)));
            }
        }
    }

    /// <summary>Waits for the last sample, and then for the answer that has used it.</summary>
    private static async Task FinishAsync(IHost host, SimulatedRig devices)
    {
        var pipes = host.Services.GetRequiredService<Pipes>();
        await devices.Ended;
        await pipes.CatchUpAsync();
    }
}
