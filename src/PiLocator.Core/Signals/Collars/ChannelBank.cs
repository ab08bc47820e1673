namespace PiLocator.Core.Signals.Collars;

/// <summary>
/// Keeps a channel open where each listed beacon is expected and where any is heard, and for a while wherever the survey finds
/// something loud. So the work grows with the number of beacons, and not with the width of the band.
/// </summary>
/// <remarks>Hertz here are counted from the band's carrier.</remarks>
internal sealed class ChannelBank
{
    /// <summary>Some 6 kHz: the pulse search's sixteen subchannels, which fill whole vectors of any width.</summary>
    private const int UnitBins = 3072;

    /// <summary>A short list gets channels of up to so many units, which hold an FM signal, out of so many in all.</summary>
    private const int MostUnits = 4, UnitsInAll = 24;

    /// <summary>
    /// So many units have the full history. More share its memory, down to what holds a few of the slowest beeps.
    /// </summary>
    private const double UnitsWithFullMemory = 14, LeastMemoryS = 40;

    /// <summary>Beyond one for each listed beacon.</summary>
    private const int MostSpareChannels = 16;

    /// <summary>A signal this near a channel's edge is about to leave it.</summary>
    private const double EdgeHz = 400;

    /// <summary>
    /// A channel that was opened on something loud stays for two of the longest periods after it, and so long at most.
    /// </summary>
    private const double QuietS = 12, LongestTrialS = 45;

    /// <summary>What gave no beacon in that time, as a spur, is left alone for so long.</summary>
    private const double IgnoredS = 300;

    /// <summary>By then the strong beacons have shown the receiver's error, and so where to expect the faint ones.</summary>
    private const double FirstExpectedS = 10;

    private readonly SearchInputs _whole;
    private readonly List<(double Hz, double UntilS)> _ignored = [];
    private readonly List<Channel> _open = [];
    private readonly int _bins, _mostChannels;

    public ChannelBank(SearchInputs whole, IReadOnlyList<ListedBeacon> listed)
    {
        var spacingsHz = listed.Zip(listed.Skip(1), (one, next) => next.FrequencyHz - one.FrequencyHz).Order().ToArray();
        var usualSpacingHz = spacingsHz.Length == 0 ? double.MaxValue : spacingsHz[spacingsHz.Length / 2];
        var wantedUnits = whole.Options.Signal == Waveform.Spectrum ? MostUnits : UnitsInAll / listed.Count;
        var units = (int)Math.Clamp(Math.Min(wantedUnits, usualSpacingHz / (UnitBins * whole.History.Plan.BinHz)), 1, MostUnits);
        var memoryS = whole.Options.MemoryS * Math.Min(1, UnitsWithFullMemory / (units * listed.Count));
        var options = whole.Options with
        {
            MemoryS = Math.Max(memoryS, LeastMemoryS),
            PitchHz = null,
            Signal = whole.Options.Signal ?? (listed.All(beacon => beacon.PulsesPerMinute is not null) ? Waveform.Pulses : null),
        };
        _whole = whole with { Options = options };
        _mostChannels = listed.Count + MostSpareChannels;
        _bins = units * UnitBins;
    }

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<Channel> Open => _open;

    private double WidthHz => _bins * _whole.History.Plan.BinHz;

    private double NowS => _whole.History.ToS;

    private bool IsFull => _open.Count >= _mostChannels;

    /// <summary>Takes what the survey has found.</summary>
    public void Try(double loudHz)
    {
        if (_open.Find(channel => channel.Holds(loudHz, EdgeHz)) is { } holder)
            holder.LoudS = holder.LoudS is null ? null : NowS;
        else if (!IsFull && !_ignored.Exists(place => Math.Abs(place.Hz - loudHz) < EdgeHz))
            OpenAt(loudHz).LoudS = NowS;
    }

    /// <summary>Opens the channels that are lacking, and closes those that serve nothing.</summary>
    /// <param name="heard">The transmitters that are heard now.</param>
    /// <param name="expectedHz">Where each of the other listed beacons should be.</param>
    public void Review(List<Transmitter> heard, IEnumerable<double> expectedHz, double toleranceHz, bool atEnd)
    {
        var needed = new HashSet<Channel>();
        foreach (var transmitter in heard)
        {
            needed.Add(transmitter.Channel!);
            if (!transmitter.Channel!.Holds(transmitter.FrequencyHz, EdgeHz))
                needed.Add(_open.Find(channel => channel.Holds(transmitter.FrequencyHz, EdgeHz))
                    ?? OpenAt(transmitter.FrequencyHz));
        }

        if (atEnd || NowS >= FirstExpectedS)
        {
            foreach (var hz in expectedHz.Where(hz => hz > _whole.History.Plan.LowHz && hz < _whole.History.Plan.HighHz))
                needed.Add(SeekerAt(hz, Math.Min(2 * toleranceHz, WidthHz / 3), heard));
        }

        _ignored.RemoveAll(place => place.UntilS < NowS);
        foreach (var channel in _open.Except(needed).Where(channel => !IsOnTrial(channel)).ToArray())
        {
            _open.Remove(channel);
            if (NowS - channel.LoudS < QuietS)
                _ignored.Add((channel.CentreHz, NowS + IgnoredS));
        }
    }

    /// <summary>
    /// In a hurry, a channel that has found a neighbour hardly looks further, so one that takes its time is opened.
    /// </summary>
    private Channel SeekerAt(double hz, double marginHz, List<Transmitter> heard)
    {
        var holders = _open.FindAll(channel => channel.Holds(hz, marginHz));
        return holders.Find(channel => !channel.MayHurry || !heard.Exists(transmitter => transmitter.Channel == channel))
            ?? OpenAt(hz, mayHurry: holders.Count == 0);
    }

    private bool IsOnTrial(Channel channel) => NowS - channel.LoudS < QuietS && NowS - channel.OpenedS < LongestTrialS;

    private Channel OpenAt(double hz, bool mayHurry = true)
    {
        var options = _whole.Options with { CarrierHz = _whole.Options.CarrierHz + hz, Hurry = _whole.Options.Hurry && mayHurry };

        // A recording waits for rivals before it hurries. A narrow channel has room for few, and a track proves any line.
        if (_bins == UnitBins && !_whole.GpsTrack.IsEmpty)
            options = options with { IsRecording = false };
        var channel = new Channel(_whole with { Options = options }, hz, _bins);
        _open.Add(channel);
        return channel;
    }
}
