namespace PiLocator.Core.Signals.Band;

/// <summary>Which part of a stream is searched, and how it is cut into blocks and bins.</summary>
/// <remarks>
/// Hertz here are as they are reported: a pitch, or an offset from the carrier. Bins count from the stream's own zero.
/// </remarks>
internal sealed class BandPlan
{
    /// <summary>
    /// A block overlaps each neighbour by one part in this many, so a shift by a multiple of this many bins keeps its phase from
    /// block to block. Every narrow band is centred on such a bin.
    /// </summary>
    public const int Group = 16;

    /// <summary>A voice receiver's passband of 300 to 3400 Hz, and a little more.</summary>
    private const double LowestPitchHz = 200, HighestPitchHz = 3600;

    /// <summary>Kept beyond each edge of the search, so that a beacon at the edge still has its narrow band around it.</summary>
    private const double MarginHz = 400;

    /// <summary>A narrower band would not hold an aircraft's Doppler swing.</summary>
    private const double LeastWidthHz = 200;

    /// <summary>Here the shortest beep is down to ten samples.</summary>
    private const double LeastRateHz = 1000;

    /// <summary>Makes a block about 0.4 s long. Longer blocks would delay each ping, and shorter ones coarsen the bins.</summary>
    private const double WantedBinHz = 2.5;

    /// <summary>The band itself needs a rate of 2 half-widths. The rest is room for a short filter to fall off.</summary>
    private const double WantedRateInHalfWidths = 3.2;

    /// <summary>The rate may fall this factor short of the wanted one, where that allows a larger decimation.</summary>
    private const double RateSlack = 1.05;

    private readonly double _zeroHz;

    public BandPlan(SignalFormat format, DetectOptions options)
    {
        if (!(format.RateHz >= LeastRateHz))
            throw new InputException(
                $"{format.RateHz:G6} samples a second are too few to hear a beep; {LeastRateHz} is the least");

        Format = format;
        var isIq = format.Kind == SignalKind.Iq;
        _zeroHz = isIq ? format.CenterHz - options.CarrierHz : 0;
        var leastHz = isIq ? _zeroHz - format.RateHz / 2 : 0;
        var mostHz = _zeroHz + format.RateHz / 2;
        var lowHz = isIq ? -options.SearchHz : LowestPitchHz;
        var highHz = isIq ? options.SearchHz : HighestPitchHz;
        if (options.PitchHz is { } pitchHz)
        {
            lowHz = Math.Min(lowHz, pitchHz - MarginHz);
            highHz = Math.Max(highHz, pitchHz + MarginHz);
        }

        LowHz = Math.Max(lowHz, leastHz);
        HighHz = Math.Min(highHz, mostHz);
        if (WidthHz < LeastWidthHz || options.PitchHz < leastHz || options.PitchHz > mostHz)
            throw OutOfBand(options, leastHz, mostHz);

        var wantedRateHz = WantedBinHz * Math.Pow(2, Math.Ceiling(Math.Log2(WantedRateInHalfWidths * HalfWidthHz / WantedBinHz)));
        Decimation = Math.Max(1, (int)(RateSlack * format.RateHz / wantedRateHz));
        BlockSize = NearestPowerOfTwo(RateHz / WantedBinHz);
        FirstBin = GroupBelow(Math.Max(LowHz - MarginHz, leastHz));
        BinCount = Math.Min(BlockSize, GroupBelow(Math.Min(HighHz + MarginHz, mostHz)) - FirstBin);
    }

    private BandPlan(BandPlan whole, double centreHz, int bins)
    {
        Format = whole.Format;
        Decimation = whole.Decimation;
        BlockSize = whole.BlockSize;
        _zeroHz = whole._zeroHz - centreHz;

        // Half a bin inside the groups' edges, so that rounding adds none.
        var firstBin = GroupNear(0) - bins / 2;
        LowHz = Math.Max(HzOf(firstBin + 0.5), whole.LowHz - centreHz);
        HighHz = Math.Min(HzOf(firstBin + bins - 0.5), whole.HighHz - centreHz);
        FirstBin = Math.Max(GroupBelow(LowHz - MarginHz), whole.FirstBin);
        BinCount = Math.Min(GroupBelow(HighHz + MarginHz), whole.FirstBin + whole.BinCount) - FirstBin;
    }

    public SignalFormat Format { get; }

    public double LowHz { get; }

    public double HighHz { get; }

    public double WidthHz => HighHz - LowHz;

    /// <summary>Half the width of what is kept: the searched band and a margin.</summary>
    public double HalfWidthHz => WidthHz / 2 + MarginHz;

    public int Decimation { get; }

    /// <summary>After decimation.</summary>
    public double RateHz => Format.RateHz / Decimation;

    public int BlockSize { get; }

    public double BinHz => RateHz / BlockSize;

    /// <summary>From one block to the next.</summary>
    public double BlockS => Hop(BlockSize) / RateHz;

    public int FirstBin { get; }

    public int BinCount { get; }

    /// <summary>The samples from one block to the next: those that lie between its two overlaps.</summary>
    public static int Hop(int size) => size - 2 * size / Group;

    public static int NearestPowerOfTwo(double size) => 1 << (int)Math.Round(Math.Log2(Math.Max(size, 1)));

    /// <summary>So many of the same bins around a frequency, from which the part counts its hertz.</summary>
    public BandPlan Part(double centreHz, int bins) => new(this, centreHz, bins);

    public double HzOf(double bin) => _zeroHz + bin * BinHz;

    public double BinOf(double hz) => (hz - _zeroHz) / BinHz;

    public int GroupBelow(double hz) => (int)Math.Floor(BinOf(hz) / Group) * Group;

    public int GroupNear(double hz) => (int)Math.Round(BinOf(hz) / Group) * Group;

    private static InputException OutOfBand(DetectOptions options, double leastHz, double mostHz) =>
        options.PitchHz is { } pitchHz && (pitchHz < leastHz || pitchHz > mostHz)
            ? new($"a pitch of {pitchHz:F0} Hz is not in the samples, which hold {leastHz:F0} to {mostHz:F0} Hz")
            : new($"the samples hold {(options.CarrierHz + leastHz) / 1e6:F3} to {(options.CarrierHz + mostHz) / 1e6:F3} MHz, "
                + $"but the beacon is sought at {options.CarrierHz / 1e6:F3} MHz; "
                + "check the beacon's frequency and the recording's centre");
}
