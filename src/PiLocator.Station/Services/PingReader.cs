using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Clocks;
using PiLocator.Devices.Radios;
using PiLocator.Station.Journals;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Turns what the radio delivers, samples or a counter's lines, into beeps on the station's clock.</summary>
internal sealed class PingReader(
    Rig rig, StationSettings settings, Pipes pipes, Notices notices, Pulses pulses, TimeProvider clock)
    : DeviceReader<RadioReport>("radio", rig.Radio, pulses, clock)
{
    private const double TellEveryS = 1;
    private const string Untimely =
        "The samples come faster than their stated rate, so the beeps cannot be timed. Check the source.";

    private readonly Follower _follower = new(settings.Detect.Reconciled());
    private readonly List<TimedBeep> _beeps = [];
    private CounterClock _counter = new();
    private BandCutter? _cutter;
    private RadioHealth? _health;
    private double _toldS = double.NegativeInfinity;
    private int _stream;
    private bool _saidNoRecording;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        notices.Warn("cadence", settings.Detect.Contradiction);
        return base.StartAsync(cancellationToken);
    }

    protected override async ValueTask TakeAsync(RadioReport report, CancellationToken stop)
    {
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
        }

        await PassBeepsAsync(stop);
        (_counter, _health, _toldS, _stream) = (new(), null, double.NegativeInfinity, _stream + 1);
        await pipes.Beeps.Writer.WriteAsync(new News.RadioState(new(DeviceState.Missing, "No radio", cause)), stop);
    }

    private void Hear(SampleBlock block, double arrivedS)
    {
        if (_follower.Listener is null && _cutter is not null)
        {
            // The last stream's detector held tens of megabytes, which would otherwise stay until the new one had as much.
            _cutter = null;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var listener = _follower.ListenTo(block.Format, arrivedS);
        _cutter = _cutter?.Listener == listener ? _cutter : new(listener, pipes);
        while (pipes.Track.Reader.TryRead(out var fix))
            listener.AddFix(fix.StationS, fix.Value);

        var lostS = listener.Clock.LostS;
        listener.Push(block.Samples.Span, arrivedS, block.AfterGap, _beeps);
        if (listener.Clock.LostS > lostS || block.AfterGap)
            notices.Mention("samples", "The radio dropped samples. If it goes on, check its power supply and its USB cable.");
    }

    private TimedBeep? Time(CountedBeep beep, double arrivedS)
    {
        if (settings.Record && !_saidNoRecording)
            notices.Mention("recording", "Nothing is recorded: the Arduino sends no samples.");
        _saidNoRecording = true;

        var heard = new TimedBeep(arrivedS, beep.FrequencyHz, beep.SnrDb, beep.DurationS);
        return beep is { MiddleS: { } middleS, SentS: { } sentS } ? _counter.Time(heard, middleS, sentS) : _counter.Time(heard);
    }

    private async ValueTask ObeyAsync(Order order, CancellationToken stop)
    {
        switch (order)
        {
            case Order.Expect expect:
                _follower.Expect(expect.Beacon, expect.HeardS);
                await pipes.Beeps.Writer.WriteAsync(new News.Expecting(), stop);
                break;
            case Order.Release:
                _follower.Release();
                break;
            case Order.Follow follow when _follower.Follow(follow.BeaconId):
                await pipes.Beeps.Writer.WriteAsync(new News.BeaconChanged(), stop);
                break;
            default:
                notices.Mention("command", "No other beacon is heard.");
                break;
        }

        _toldS = double.NegativeInfinity;
    }

    private async ValueTask PassBeepsAsync(CancellationToken stop)
    {
        foreach (var beep in _beeps)
            await pipes.Beeps.Writer.WriteAsync(new News.Beep(beep, _stream), stop);
        _beeps.Clear();
    }

    private ValueTask TellAsync(double nowS, CancellationToken stop)
    {
        _toldS = nowS;
        var detector = _follower.Listener?.Detector.Status;
        if (settings.Record && detector is not null && (detector.Followed?.FrequencyHz ?? settings.Detect.PitchHz) is { } hz
            && rig.GpsTime is { } time)
            _cutter?.Cut(hz, time);

        var status = (_health?.Warning ?? (_follower.Listener is { IsUntimely: true } ? Untimely : null)) is { } warning
            ? new DeviceStatus(DeviceState.Troubled, "Check radio", warning)
            : new DeviceStatus(DeviceState.Working, "Radio ok", rig.Radio.Name);
        var noiseFloorDb = detector?.NoiseFloorDb ?? _health?.NoiseFloorDb;
        return pipes.Beeps.Writer.WriteAsync(new News.RadioState(status, detector, noiseFloorDb), stop);
    }
}
