using Microsoft.Extensions.Logging;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Signals;
using PiLocator.Devices.Radios;
using PiLocator.Station.Journals;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Turns what the radio delivers, samples or a counter's lines, into beeps on the station's clock.</summary>
internal sealed class PingReader(
    Rig rig, LiveSettings live, Pipes pipes, Notices notices, Pulses pulses, TimeProvider clock, ILogger<PingReader> log)
    : DeviceReader<RadioReport>("radio", rig.Radio, pulses, clock, log)
{
    private const double TellEveryS = 1;
    private const string Untimely =
        "The samples come faster than their stated rate, so the beeps cannot be timed. Check the source.";

    private readonly Follower _follower = new(live.Current.Hunt.Detect.Reconciled());
    private readonly List<TimedBeep> _beeps = [];
    private StationSettings _settings = live.Current;
    private CounterClock _counter = new();
    private BandCutter? _cutter;
    private RawCutter _rawCutter = new(pipes);
    private double _unheardS;
    private RadioHealth? _health;
    private double _toldS = double.NegativeInfinity;
    private bool _saidNoRecording;

    protected override async ValueTask TakeAsync(RadioReport report, CancellationToken stop)
    {
        await TakeSettingsAsync(stop);
        while (pipes.Orders.Reader.TryRead(out var order))
            await ObeyAsync(order, stop);

        var arrivedS = rig.Seconds(report.Arrived);
        if (report is SampleBlock block)
            Hear(block, arrivedS);
        else if (report is CountedBeep beep && Time(beep, arrivedS) is { } timed)
            _beeps.Add(timed);
        else if (report is RadioHealth health)
            _health = health;

        await PassBeepsAsync(stop);
        if (arrivedS - _toldS >= TellEveryS)
            await TellAsync(arrivedS, stop);
    }

    protected override async ValueTask LoseAsync(string cause, CancellationToken stop)
    {
        try
        {
            _follower.End(_beeps);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // A detector whose fault has ended the stream may well fail again. That costs only the beeps it held back.
            Logger.Failed("detector", fault);
        }

        await PassBeepsAsync(stop);
        _counter = new();
        _cutter = null;
        _health = null;
        _toldS = double.NegativeInfinity;
        await pipes.Beeps.Writer.WriteAsync(new HuntInput.RadioState(new(DeviceState.Missing, "No radio", cause)), stop);
    }

    /// <summary>A radio that is tuned anew begins a new stream.</summary>
    private async ValueTask TakeSettingsAsync(CancellationToken stop)
    {
        var before = _settings;
        _settings = live.Current;
        if (ReferenceEquals(before, _settings))
            return;

        if (_follower.Retune(_settings.Hunt.Detect.Reconciled(), _beeps) is { } reply)
            await pipes.Beeps.Writer.WriteAsync(reply, stop);
        if (_settings.Tuning != before.Tuning)
            _follower.End(_beeps);
        if (_settings.Record == before.Record)
            return;

        _saidNoRecording = false;
        _cutter?.End();
        _rawCutter = new(pipes);
    }

    private void Hear(SampleBlock block, double arrivedS)
    {
        var listener = _follower.ListenTo(block.Format, arrivedS);
        if (_cutter?.Listener != listener)
        {
            _cutter = new(listener, pipes);
            _rawCutter = new(pipes);
            _unheardS = 0;
        }

        if (_settings.Record && rig.GpsTime is { } time)
            _rawCutter.Cut(block, _unheardS, arrivedS, time);
        while (pipes.Track.Reader.TryRead(out var track))
            listener.AddFix(track.StationS, track.Fix);

        var lostS = listener.Clock.LostS;
        listener.Push(block.Samples.Span, arrivedS, block.AfterGap, _beeps);
        if (listener.Clock.LostS > lostS || block.AfterGap)
            notices.Mention(new Warning.SamplesDropped());
    }

    private TimedBeep? Time(CountedBeep beep, double arrivedS)
    {
        if (_settings.Record && !_saidNoRecording)
            notices.Mention(new Warning.CounterHasNoSamples());
        _saidNoRecording = true;

        if (beep.AfterReset)
            _counter = new();
        var heard = new TimedBeep(arrivedS, beep.FrequencyHz, beep.SnrDb, beep.DurationS);
        return beep is { MiddleS: { } middleS, SentS: { } sentS } ? _counter.Time(heard, middleS, sentS) : _counter.Time(heard);
    }

    private async ValueTask ObeyAsync(RadioOrder order, CancellationToken stop)
    {
        Logger.Obeying(order);
        if (_follower.Obey(order) is { } reply)
            await pipes.Beeps.Writer.WriteAsync(reply, stop);
        _toldS = double.NegativeInfinity;
    }

    private async ValueTask PassBeepsAsync(CancellationToken stop)
    {
        foreach (var beep in _beeps)
            await pipes.Beeps.Writer.WriteAsync(new HuntInput.Beep(beep, _follower.Stream), stop);
        _beeps.Clear();
    }

    private ValueTask TellAsync(double nowS, CancellationToken stop)
    {
        _toldS = nowS;
        var detector = _follower.Listener?.Detector.Status;
        var beaconHz = detector?.Followed?.FrequencyHz ?? _settings.Hunt.Detect.PitchHz;
        _unheardS = beaconHz is null && _settings.Hunt.Detect.Beacons is null ? detector?.TimeS ?? 0 : 0;
        if (_settings.Record && detector is not null && beaconHz is { } hz && rig.GpsTime is { } time)
            _cutter?.Cut(hz, time);

        notices.Warn("record", _settings.Record ? WhyNotRecorded(detector) : null);

        var trouble = _health?.Warning ?? (_follower.Listener is { IsUntimely: true } ? Untimely : null);
        var status = trouble is not null
            ? new DeviceStatus(DeviceState.Troubled, "Check radio", trouble)
            : new DeviceStatus(DeviceState.Working, "Radio ok", rig.Radio.Name);
        var noiseFloorDb = detector?.NoiseFloorDb ?? _health?.NoiseFloorDb;
        return pipes.Beeps.Writer.WriteAsync(new HuntInput.RadioState(status, detector, noiseFloorDb), stop);
    }

    private Warning? WhyNotRecorded(DetectorStatus? detector) =>
        _settings.Hunt.Detect.Beacons is not null ? new Warning.ListNotRecorded()
        : rig.GpsTime is null && detector?.TimeS > RawCutter.PatienceS ? new Warning.RecordingNeedsGps()
        : null;
}
