namespace PiLocator.Core.Signals.Spectra;

/// <summary>An FM or FSK signal. Its spectrum is learned once, from its first frames, so that its zero never moves.</summary>
internal sealed class ModulatedSignal : FramedEmission
{
    /// <summary>It is learned from this many frames or, if it seldom sends, from fewer after some time.</summary>
    private const int LearnedFrames = 24, LeastLearnedFrames = 6;

    private const double LongestLearningS = 40;

    /// <summary>Rounds of matching the frames and averaging them anew.</summary>
    private const int LearningRounds = 3;

    /// <summary>A frame with less than this share of the last ones' energy holds only a packet's end.</summary>
    private const double LeastShare = 0.3;

    /// <summary>That energy decays by this in each frame, so that a fade is followed.</summary>
    private const double LevelDecay = 0.9;

    /// <summary>How far a template's match may be out.</summary>
    private const double MatchErrorHz = 20;

    /// <summary>A tone has this share of the strongest one's power.</summary>
    private const double ToneShare = 0.2;

    /// <summary>What was heard this long before the signal began, or mostly this long after it ended, is no part of it.</summary>
    private const double EarlierS = 15;

    private static readonly (string, string) Unknown = ("FM/FSK", "FM or FSK");

    private readonly FrameReader _reader;
    private readonly List<Frame> _learning = [];
    private readonly double _firstS;
    private Template? _template;
    private ToneComb? _comb;
    private (string Label, string Description) _name = Unknown;
    private double _level, _lastHeardS;
    private long _nextFrame;

    public ModulatedSignal(SearchInputs inputs, Extent extent, FrameReader reader, long firstFrame) : base(inputs)
    {
        Extent = extent;
        _reader = reader;
        _nextFrame = firstFrame;
        _firstS = firstFrame * FrameS;
        _lastHeardS = inputs.History.ToS;
    }

    public Extent Extent { get; private set; }

    public override Waveform Kind => Waveform.Spectrum;

    public override double LastHeardS => _lastHeardS;

    public override double FrequencyHz => Extent.CenterHz;

    protected override (string Label, string Description) Name => _name;

    /// <summary>Whether a frame has more energy than an error of 10% in the noise, and its scatter, could give.</summary>
    public static bool HasSignal(Frame frame) => frame.Snr > 0.1 * frame.Powers.Length + 5 * Math.Sqrt(frame.Powers.Length);

    public void Advance(Background background, bool atEnd)
    {
        var history = Inputs.History;
        _nextFrame = Math.Max(_nextFrame, history.FirstBlock / FrameBlocks);

        // A frame waits for one more block, which it may overlap.
        var overlapS = FrameReader.OverlapShare * FrameS;
        for (; _nextFrame < (history.Blocks - 1) / FrameBlocks; _nextFrame++)
        {
            if (history.HasGap(_nextFrame * FrameS - overlapS, (_nextFrame + 1) * FrameS + overlapS))
                continue;
            var frame = _reader.Read(_nextFrame, Extent.CenterHz, background);
            _level = Math.Max(frame.Snr, LevelDecay * _level);
            if (!HasSignal(frame) || frame.Snr < LeastShare * _level)
                continue;

            if (_template is not null)
                Measure(frame, background);
            else
                Gather(frame, background);
        }

        if (_learning.Count >= LeastLearnedFrames && (atEnd || history.ToS - _firstS > LongestLearningS))
            Learn(background);
    }

    public override bool Explains(Emission other) => other is { Kind: not Waveform.Spectrum, Beeps: [var first, .., var last] }
        && first.TimeS > _firstS - EarlierS
        && (Covers(last.FrequencyHz)
            ? other.ShareOfLatest(ComparedPings, beep => beep.TimeS < LastHeardS + EarlierS) > MostShare
            : other is FramedEmission line && HasSideband(line));

    public override bool Covers(double hz) => Math.Abs(hz - Extent.CenterHz) < Extent.HalfWidthHz;

    public override bool WasHeardNear(double hz, double withinHz) => Beeps.Count > 0 && Extent.Overlaps(new(hz, withinHz));

    private void Gather(Frame frame, Background background)
    {
        _learning.Add(frame);
        _lastHeardS = frame.TimeS;
        if (_learning.Count >= LearnedFrames)
            Learn(background);
    }

    private void Learn(Background background)
    {
        var frames = Align();
        _learning.Clear();
        if (frames.Count < LeastLearnedFrames)
            return;

        _template = new(frames);
        var combs = ToneComb.Fit(frames).ToList();
        _name = Describe(_template, combs.LastOrDefault());

        // Whichever scatters least.
        var (comb, errors, _) = combs.Append(null).Select(comb => Try(comb, frames)).MinBy(trial => trial.Variance);
        _comb = comb;
        Errors = errors;
        foreach (var (frame, hz) in frames)
        {
            Extent = Extent with { CenterHz = hz };
            Measure(frame, background);
        }
    }

    /// <summary>Matches each frame to those before it, and then again to all the others.</summary>
    private List<(Frame Frame, double Hz)> Align()
    {
        List<(Frame Frame, double Hz)> frames = [(_learning[0], Extent.CenterHz)];
        foreach (var frame in _learning.Skip(1))
        {
            var reachHz = MatchErrorHz + ReachHz(frame.TimeS - frames[^1].Frame.TimeS);
            if (new Template(frames).Match(frame, frames[^1].Hz, reachHz) is { } match)
                frames.Add((frame, match.Hz));
        }

        for (var i = 0; frames.Count > 1 && i < LearningRounds * frames.Count; i++)
        {
            var (frame, hz) = frames[i % frames.Count];
            var others = new Template(frames.FindAll(other => !ReferenceEquals(other.Frame, frame)));
            frames[i % frames.Count] = (frame, others.Match(frame, hz, MatchErrorHz)?.Hz ?? hz);
        }

        return frames;
    }

    private (ToneComb? Comb, ErrorScale Errors, double Variance) Try(ToneComb? comb, List<(Frame Frame, double Hz)> frames)
    {
        var errors = new ErrorScale();
        var variances = new List<double>();
        foreach (var (frame, hz) in frames)
        {
            // A frame matches a template that holds it too well, so the aligned frequency is the honest one.
            if ((comb?.Measure(frame, hz) ?? _template!.Match(frame, hz, MatchErrorHz)) is not { } match)
                continue;
            errors.Add(ToBeep(frame, comb is null ? hz : match.Hz, match.SigmaHz));
            variances.Add(match.SigmaHz * match.SigmaHz);
        }

        return (comb, errors, errors.Variance * variances.DefaultIfEmpty(double.MaxValue).Average());
    }

    private void Measure(Frame frame, Background background)
    {
        var reachHz = MatchErrorHz + ReachHz(Math.Max(frame.TimeS - _lastHeardS, 0));
        if (_template!.Match(frame, Extent.CenterHz, reachHz) is not { } match)
            return;

        if (_comb is null)
            frame = _reader.ReadOverlapped(frame.Number, match.Hz, SweepHzPerS(frame.TimeS, match.Hz), background);
        var measured = _comb?.Measure(frame, match.Hz) ?? _template.Match(frame, match.Hz, MatchErrorHz);
        if (measured is not var (hz, sigmaHz) || !double.IsNormal(sigmaHz) || Beeps.Count > 0 && frame.TimeS <= Beeps[^1].TimeS)
            return;
        Extent = Extent with { CenterHz = match.Hz };
        _lastHeardS = Math.Max(_lastHeardS, frame.TimeS);
        Add(ToBeep(frame, hz, sigmaHz));
    }

    /// <summary>Since the last ping, if that was about a frame ago; else none.</summary>
    private double SweepHzPerS(double timeS, double hz)
    {
        if (Beeps is not [.., var last] || (timeS - last.TimeS) / FrameS is < 0.5 or > 2)
            return 0;
        var mostHzPerS = ReachHz(seconds: 1);
        return Math.Clamp((hz - last.FrequencyHz) / (timeS - last.TimeS), -mostHzPerS, mostHzPerS);
    }

    private Beep ToBeep(Frame frame, double hz, double sigmaHz) =>
        new(frame.TimeS, hz, 10 * Math.Log10(frame.Snr), FrameS) { SigmaHz = sigmaHz };

    /// <summary>Two or four even tones are FSK. A tone's FM has sidebands on both sides of a carrier, and mostly more.</summary>
    private static (string Label, string Description) Describe(Template template, ToneComb? comb)
    {
        if (comb is null)
            return Unknown;

        var peak = Array.IndexOf(template.Excess, template.Excess.Max());
        var tones = template.Excess.Index()
            .GroupBy(step => Math.Round((step.Index - peak) * template.StepHz / comb.SpacingHz))
            .Select(tone => tone.Sum(step => step.Item))
            .ToList();
        var count = tones.Count(power => power > ToneShare * tones.Max());
        return count is 2 or 4 ? ($"{count}FSK", $"{count}FSK, {comb.SpacingHz:F0} Hz apart") : ("FM", "FM tones");
    }
}
