using PiLocator.Core.Signals;

namespace PiLocator.Core.Hunts;

/// <summary>
/// The station's stages one after another on the caller's thread: the follower, the ping filter, the engine and the solver.
/// It serves the phone app and the library. Seconds are those of the caller's monotonic clock.
/// </summary>
/// <param name="save">Keeps a row of the journal; null to keep none.</param>
internal sealed class Pipeline(HuntSettings settings, Action<HuntEffect.Journal>? save = null, string namePrefix = "")
{
    private readonly Follower _follower = new(settings.Detect.Reconciled() with { Hurry = true });
    private readonly PingFilter _filter = new(settings.CarrierHz);
    private readonly Engine _engine = new(settings, namePrefix);
    private readonly List<TimedBeep> _beeps = [];
    private readonly MessageLog _messages = new();
    private (Warning Warning, double UntilS)? _notice;

    /// <summary>How the radio is, which only the caller knows.</summary>
    public DeviceStatus Radio { get; set; } = new(DeviceState.Missing, "No radio");

    /// <summary>Passes an input through the stages, and carries out all that follows from it.</summary>
    public void Take(HuntInput input, double nowS)
    {
        // A command may name a beacon that the engine has not been told of yet.
        if (input is HuntInput.Command)
            ReportRadio(nowS);
        if (input is HuntInput.Settings { Value.Detect: var detect })
        {
            if (_follower.Retune(detect.Reconciled() with { Hurry = true }, _beeps) is { } reply)
                Take(reply, nowS);
            PassBeeps(nowS);
        }

        foreach (var effect in _engine.Take(_filter.Pass(input), nowS))
            CarryOut(effect, nowS);
    }

    /// <summary>Hears a block of samples whose last one has just arrived.</summary>
    public void Hear(SignalFormat format, ReadOnlySpan<float> samples, double arrivedS)
    {
        _follower.ListenTo(format, arrivedS).Push(samples, arrivedS, afterGap: false, _beeps);
        PassBeeps(arrivedS);
    }

    /// <summary>The samples have ended, so no beep need be held back.</summary>
    public void Flush(double nowS)
    {
        _follower.Listener?.Flush(_beeps);
        PassBeeps(nowS);
    }

    /// <summary>Solves the hunt; false if nothing has changed since the last time.</summary>
    public bool Solve(double nowS)
    {
        var effects = _engine.Take(new HuntInput.SolverReady(), nowS);
        foreach (var effect in effects)
            CarryOut(effect, nowS);
        return effects.Count > 0;
    }

    public Snapshot Describe(double nowS)
    {
        ReportRadio(nowS);
        var snapshot = _engine.Describe(nowS);
        if (_notice is { } notice && nowS < notice.UntilS)
            snapshot = snapshot with { Warnings = [notice.Warning, .. snapshot.Warnings] };
        if (save is not null)
            _messages.News(snapshot).ForEach(save);
        return snapshot;
    }

    private void ReportRadio(double nowS)
    {
        var detector = _follower.Listener?.Detector.Status;
        Take(new HuntInput.RadioState(Radio, detector, detector?.NoiseFloorDb), nowS);
    }

    private void PassBeeps(double nowS)
    {
        foreach (var beep in _beeps)
            Take(new HuntInput.Beep(beep, _follower.Stream), nowS);
        _beeps.Clear();
    }

    private void CarryOut(HuntEffect effect, double nowS)
    {
        switch (effect)
        {
            case HuntEffect.Journal row:
                save?.Invoke(row);
                break;
            case HuntEffect.Solve { Problem: var problem }:
                Take(new HuntInput.Solved(problem.Solve()), nowS);
                break;
            case HuntEffect.Replay replay:
                Take(replay.Run(), nowS);
                break;
            case HuntEffect.Notice notice:
                _notice = (notice.Warning, nowS + HuntEffect.Notice.Lasts.TotalSeconds);
                break;
            case HuntEffect.Track track:
                _follower.Listener?.AddFix(track.StationS, track.Fix);
                break;
            case RadioOrder order when _follower.Obey(order) is { } reply:
                Take(reply, nowS);
                break;
        }
    }
}
