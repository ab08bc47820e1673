namespace PiLocator.Core.Signals.Spectra;

/// <summary>Finds FM and FSK: an occupied part of the band whose power is spread in frequency, and constant in time.</summary>
internal sealed class SpectrumFinder(SearchInputs inputs) : ISignalFinder
{
    /// <summary>Bounds the work of each block, and the memory: a wide one takes 2 MB while it is learned.</summary>
    private const int MostSignals = 3;

    /// <summary>One extent is examined in a round. One that fails is left alone for so many, which double each time.</summary>
    private const int LongestRestRounds = 8;

    /// <summary>A frame is FM or FSK if this share of its signal has a constant envelope. Two tones at once give 0.71.</summary>
    private const double LeastConstantShare = 0.78;

    /// <summary>And if no stretch of this width holds more than this share of it, as a line's would.</summary>
    private const double LineHz = 100, MostLineShare = 0.8;

    /// <summary>A signal that has been silent this long gives way to a newcomer.</summary>
    private const double SilentS = 60;

    /// <summary>Packets that lift the whole band by this much are loud.</summary>
    private const double LoudSwingDb = 8;

    private readonly Occupancy _occupancy = new(inputs.History.Plan, inputs.Power);
    private readonly List<ModulatedSignal> _signals = [];
    private readonly List<(Extent Extent, long UntilRound, int Rounds)> _refused = [];
    private BroadSignal? _unusable;
    private double _swungS = double.NegativeInfinity;
    private long _lastBlock = -1, _round;

    public Waveform Kind => Waveform.Spectrum;

    public void List(List<Emission> emissions)
    {
        foreach (var signal in _signals)
            emissions.Add(signal);
        if (_unusable is not null && inputs.History.ToS - _unusable.LastHeardS < SilentS)
            emissions.Add(_unusable);
    }

    public void Advance(bool atEnd)
    {
        if (inputs.Power.Block != _lastBlock && _occupancy.Add())
            Search();
        _lastBlock = inputs.Power.Block;
        foreach (var signal in _signals)
            signal.Advance(_occupancy.Background, atEnd);
    }

    private static bool IsSpread(Frame frame)
    {
        var steps = (int)(LineHz / frame.StepHz);
        var within = 0.0;
        var most = 0.0;
        var total = 0.0;
        for (var i = 0; i < frame.Powers.Length; i++)
        {
            total += frame.Powers[i] - 1;
            within += frame.Powers[i] - (i < steps ? 1 : frame.Powers[i - steps]);
            most = Math.Max(most, within);
        }

        return most < MostLineShare * total;
    }

    private void Search()
    {
        var nowS = inputs.History.ToS;
        _round++;
        WatchWholeBand();
        _refused.RemoveAll(refused => refused.UntilRound + LongestRestRounds < _round);
        _signals.RemoveAll(signal => signal.IsForgotten(nowS));
        var replaced = _signals.Find(signal => !signal.IsFollowed && nowS - signal.LastHeardS > SilentS);
        if (_signals.Count == MostSignals && replaced is null)
            return;

        foreach (var extent in _occupancy.Extents.Where(IsNew).Take(1))
        {
            if (Examine(extent) is not { } signal)
            {
                Refuse(extent);
                return;
            }

            if (_signals.Count == MostSignals)
                _signals.Remove(replaced!);
            _signals.Add(signal);
        }
    }

    /// <summary>Once may be a change of gain. In audio it may be the receiver's AGC.</summary>
    private void WatchWholeBand()
    {
        var plan = inputs.History.Plan;
        var nowS = inputs.History.ToS;
        if (_occupancy.SwingDb < LoudSwingDb || plan.Format.Kind != SignalKind.Iq)
            return;
        if (nowS - _swungS < SilentS)
            _unusable = new(new((plan.LowHz + plan.HighHz) / 2, plan.WidthHz / 2), _occupancy.SwingDb, nowS);
        _swungS = nowS;
    }

    private bool IsNew(Extent extent) => !_signals.Exists(signal => signal.Extent.Overlaps(extent))
        && !_refused.Exists(refused => refused.UntilRound > _round && refused.Extent.Overlaps(extent));

    private void Refuse(Extent extent)
    {
        var rounds = Math.Clamp(2 * _refused.FindLast(refused => refused.Extent.Overlaps(extent)).Rounds, 1, LongestRestRounds);
        _refused.Add((extent, _round + rounds, rounds));
    }

    private ModulatedSignal? Examine(Extent extent)
    {
        var reader = new FrameReader(inputs.History, 2 * extent.HalfWidthHz);
        var end = inputs.History.Blocks / FramedEmission.FrameBlocks;
        var first = Math.Max(0, end - Occupancy.RoundBlocks / FramedEmission.FrameBlocks);
        var modulated = 0.0;
        var total = 0.0;
        for (var number = first; number < end; number++)
        {
            var frame = reader.Read(number, extent.CenterHz, _occupancy.Background);
            if (!ModulatedSignal.HasSignal(frame))
                continue;
            total += frame.Snr;
            if (!IsSpread(frame))
                continue;
            if (reader.ConstantShare(frame, _occupancy.Background) > LeastConstantShare)
                modulated += frame.Snr;

            // In audio, the receiver's own passband is such a signal.
            else if (frame.Snr > frame.Powers.Length && inputs.History.Plan.Format.Kind == SignalKind.Iq)
                _unusable = new(extent, 10 * Math.Log10(frame.Snr), inputs.History.ToS);
        }

        if (modulated <= total / 2)
            return null;
        _unusable = null;
        return new(inputs, extent, reader, first);
    }
}
