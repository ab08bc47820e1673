using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>
/// The rules of a live hunt: inputs go in, and effects and snapshots come out. It has no I/O, clock or thread of its own, and
/// one caller at a time. The station, the phone app and the library only carry its inputs and effects.
/// </summary>
internal sealed class Engine
{
    private static readonly DeviceStatus
        NoFix = new(DeviceState.Troubled, "No GPS fix", "The GPS has no fix. Give it a clear view of the sky."),
        Stale = new(
            DeviceState.Troubled, "GPS stale", "The GPS claims a fix, but its place or time is frozen or impossible. Replug it.");

    private readonly List<HuntEffect> _effects = [];
    private readonly GpsMonitor _gps = new();
    private readonly HuntSequence _hunts;
    private Snapshot _noHunt;
    private DeviceStatus _gpsStatus;
    private HuntInput.RadioState _radio;
    private LastBeep? _lastBeep;
    private double _lastBeepS, _lastFixS;
    private int? _stream;

    /// <summary>From when a hunt is resumed until the follower knows which beacon is its own.</summary>
    private bool _mayHearAnother;

    /// <param name="namePrefix">Of the hunts that it begins.</param>
    public Engine(HuntSettings settings, string namePrefix = "")
    {
        _hunts = new(settings, namePrefix, _effects.Add);
        _noHunt = NoHunt(settings);
        _gpsStatus = _noHunt.Gps;
        _radio = new(_noHunt.Radio);
    }

    /// <summary>From the station's seconds to the hunt's UTC; null until a hunt is under way.</summary>
    public GpsTime? Time => _hunts.Current is null ? null : _gps.Time;

    /// <param name="nowS">On the station's monotonic clock.</param>
    public IReadOnlyList<HuntEffect> Take(HuntInput input, double nowS)
    {
        switch (input)
        {
            case HuntInput.Saved saved:
                _hunts.Load(saved.Hunts);
                break;
            case HuntInput.TakeUp takeUp:
                _hunts.TakeUp(takeUp.Hunt);
                break;
            case HuntInput.Replayed replayed:
                var before = _hunts.Current;
                _hunts.Take(replayed);
                TellRadio(before);
                break;
            case HuntInput.Fix fix:
                Take(fix);
                break;
            case HuntInput.GpsTrouble trouble:
                _gpsStatus = trouble.Status;
                break;
            case HuntInput.Beep beep:
                Take(beep, nowS);
                break;
            case HuntInput.RadioState radio:
                _radio = radio;
                _hunts.Followed = radio.Detector?.Followed;
                if (!_mayHearAnother)
                    _hunts.Current?.Follow(radio.Detector, Utc(nowS));
                break;
            case HuntInput.BeaconChanged:
                _hunts.BeginAnew(_gps.Time?.ToUtc(nowS), ofAnotherBeacon: true);
                _mayHearAnother = false;
                break;
            case HuntInput.Expecting:
                _mayHearAnother = false;
                break;
            case HuntInput.Command command:
                Obey(command.Value, nowS);
                break;
            case HuntInput.Settings settings:
                _hunts.Change(settings.Value, _gps.Time?.ToUtc(nowS));
                _noHunt = NoHunt(settings.Value);
                break;
            case HuntInput.SolverReady when _hunts.Shown?.NextProblem() is { } problem:
                _effects.Add(new HuntEffect.Solve(problem));
                break;
            case HuntInput.Solved solved:
                _hunts.Shown?.Accept(solved.Findings);
                break;
        }

        HuntEffect[] effects = [.. _effects];
        _effects.Clear();
        return effects;
    }

    public Snapshot Describe(double nowS)
    {
        var hunt = _hunts.Current?.Describe(Utc(nowS)) ?? _hunts.Shown?.DescribeAsSaved() ?? _noHunt;
        var fixesHaveStopped = _gpsStatus.State == DeviceState.Working && nowS - _lastFixS > Hunt.FreshS;
        var heardHz = hunt.Beacons?.Chosen?.Answer.HeardHz ?? _radio.Detector?.HeardHz;
        var snapshot = hunt with
        {
            // Today's, also while a saved hunt is shown.
            Near = _noHunt.Near,
            Gps = fixesHaveStopped ? NoFix : _gpsStatus,
            Answer = hunt.Answer.Given(_radio.Detector) with { HeardHz = heardHz },
            Radio = _radio.Status,
            Detector = _radio.Detector,
            Beacons = hunt.Beacons ?? BeaconTable.BeforeHunt(_hunts.Settings, _radio.Detector),
            NoiseFloorDb = _radio.NoiseFloorDb,
            LastBeep = _lastBeep is null ? null : _lastBeep with { AgeS = nowS - _lastBeepS },
        };
        if (_hunts.AwaitsReplay)
            hunt = hunt with { Warnings = [new Warning.ReplayingSavedHunt(), .. hunt.Warnings] };
        Warning[] ofClock = _gps.Step is { IsWrongDate: true } step
            ? [new Warning.WrongGpsDate(DateOnly.FromDateTime(step.Since + step.Size))]
            : [];
        return snapshot with
        {
            Directions = hunt is { Found: not null, Paused: true } ? hunt.Directions.Ended() : hunt.Directions.Mind(
                hasPosition: hunt.Position is not null,
                hasRadio: _radio.Status.State != DeviceState.Missing,
                beepAgeS: snapshot.LastBeep?.AgeS),
            Warnings = [.. ofClock, .. hunt.Warnings, .. SignalWarnings.Of(snapshot), .. ListWarnings.Of(snapshot)],
        };
    }

    private static Snapshot NoHunt(HuntSettings settings) =>
        Snapshot.Empty(settings.CarrierHz) with { Near = settings.Locate.Near };

    private DateTime Utc(double stationS) => _gps.Time!.ToUtc(stationS);

    private void Take(HuntInput.Fix report)
    {
        if (report.Claimed is not { } claimed)
        {
            _gpsStatus = NoFix;
        }
        else if (_gps.Pass(claimed, report.ArrivedS) is { } fix)
        {
            _gpsStatus = new(DeviceState.Working, "GPS ok", report.Source);
            _lastFixS = report.ArrivedS;
            Take(fix);
        }
        else if (_gps.IsStale)
        {
            _gpsStatus = Stale;
        }
    }

    private void Take(GpsFix fix)
    {
        _effects.Add(new HuntEffect.Track(fix, _gps.Time!.ToStationS(fix.Time)));
        var before = _hunts.Current;
        if (_gps.Step is { } step && _hunts.Believes(step, fix))
        {
            _gps.BelieveStep();
            _hunts.Add(fix with { Time = fix.Time + step.Size }, step);
            _stream = null;
        }
        else
        {
            _hunts.Add(fix);
        }

        TellRadio(before);
    }

    /// <summary>Which beacon to follow, if the hunt is another than before.</summary>
    private void TellRadio(Hunt? before)
    {
        if (_hunts.Current == before)
            return;

        _mayHearAnother = false;
        if (_hunts.Current is { Beacon: { } beacon, LastPing: { } heard })
        {
            _mayHearAnother = true;
            _effects.Add(new RadioOrder.Expect(beacon, _gps.Time!.ToStationS(heard)));
        }
        else if (before is not null)
        {
            _effects.Add(new RadioOrder.Release());
        }
    }

    private void Take(HuntInput.Beep heard, double nowS)
    {
        var beep = heard.Value;

        // Of many beacons, the hunter sees and hears the beeps of the one that is led to.
        var isOneOfMany = Numbering.Applies(beep.ToPing(default));
        if (!isOneOfMany || _hunts.Current?.LeadsTo(beep.TransmitterId!.Value) != false)
        {
            var pitchHz = beep.FrequencyHz - (isOneOfMany ? _hunts.Settings.CarrierHz : 0);
            _lastBeep = new((_lastBeep?.Number ?? 0) + 1, pitchHz, beep.SnrDb, 0);
            _lastBeepS = nowS;
        }

        // Before the GPS's first fix a beep can only be shown: it has neither a time nor a place.
        if (_gps.Time is null || _mayHearAnother)
            return;

        var ping = beep.ToPing(Utc(beep.StationS)) with { Admitted = heard.Admitted };
        _hunts.Add(ping, afterBreak: heard.Stream != _stream);
        _stream = heard.Stream;
    }

    private void Obey(HuntCommand command, double nowS)
    {
        if (command.Obstacle(Describe(nowS)) is { } obstacle)
        {
            _effects.Add(new HuntEffect.Notice(obstacle));
        }
        else if (command.Kind == CommandKind.Follow && _hunts.Settings.Detect.Beacons is null)
        {
            _effects.Add(new RadioOrder.Follow(command.BeaconId));
        }
        else if (command.Kind == CommandKind.NewHunt)
        {
            _hunts.BeginAnew(_gps.Time?.ToUtc(nowS), ofAnotherBeacon: false);
            _mayHearAnother = false;
            _effects.Add(new RadioOrder.Release());
        }
        else
        {
            _hunts.Current!.Obey(command, Utc(nowS));
        }
    }
}
