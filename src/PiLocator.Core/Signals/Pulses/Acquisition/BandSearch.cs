using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses.Acquisition;

/// <summary>Searches the history for candidates, and hands those that are confirmed to the track manager.</summary>
internal sealed class BandSearch
{
    /// <summary>The paper's beep and a wildlife tag's. Others are found with these at a loss of 3 or 4 dB at most.</summary>
    private static readonly double[] WindowsS = [0.1, 0.025];

    /// <summary>For a known length. A shorter window has too few of a channel's samples; a longer smears a sweep.</summary>
    private const double ShortestWindowS = 0.015, LongestWindowS = 0.2;

    /// <summary>In a hurry, the search runs for this long in each cycle: time for three beeps of the longest period.</summary>
    private const double HurriedSearchS = 16;

    /// <summary>That saves most of the search's work, and still lists a second beacon within two minutes.</summary>
    private const double HurriedCycleS = 120;

    /// <summary>A token bucket for examining candidates from peaks, so that a busy band cannot take all the processor.</summary>
    private const double TokensPerS = 1, MostTokens = 8;

    private readonly BandHistory _history;
    private readonly TrackManager _manager;
    private readonly Channelizer _channelizer;
    private readonly TrackConfirmation _confirmation;
    private readonly WindowSearch[] _searches;
    private readonly List<Emission> _emissions;
    private readonly bool _hurry;
    private long _nextBlock;
    private double _tokens = MostTokens;

    public BandSearch(SearchInputs inputs, TrackManager manager)
    {
        var (history, _, options, gpsTrack) = inputs;
        var harmonicSum = inputs.HarmonicSum;
        _emissions = inputs.Emissions;
        _history = history;
        _manager = manager;
        _channelizer = new(history);
        _confirmation = new(new TrackerInputs(history, options, gpsTrack));
        _hurry = options.Hurry;

        // The shorter window has more frames to fold, so it folds half as often.
        var windowsS = options.BeepS is { } knownS ? [Math.Clamp(knownS, ShortestWindowS, LongestWindowS)] : WindowsS;
        _searches = [.. windowsS.Select(
            (windowS, index) => new WindowSearch(history, _channelizer, harmonicSum, options, windowS, slowdown: 1 + index))];
    }

    public void Advance(bool atEnd)
    {
        var blockS = _history.Plan.BlockS;
        var isHurried = _hurry && _manager.Followed is { Tracker.HasEnded: false } followed
            && _history.ToS - followed.LastHeardS < DetectOptions.HurriedSilenceS;
        if (isHurried && _history.ToS % HurriedCycleS > HurriedSearchS)
        {
            // Should the followed beacon be lost, the search starts from its last beep.
            _nextBlock = Math.Max(_nextBlock, (long)(_manager.Followed!.LastHeardS / blockS));
            return;
        }

        for (_nextBlock = Math.Max(_nextBlock, _history.FirstBlock); _nextBlock < _history.Blocks; _nextBlock++)
        {
            _channelizer.Load(_nextBlock);
            foreach (var search in _searches)
                search.AddFrames();
            _tokens = Math.Min(MostTokens, _tokens + TokensPerS * blockS);
            ExaminePeaks(atEnd: false);
        }

        if (atEnd)
        {
            foreach (var search in _searches)
                search.ClosePeaks();
            ExaminePeaks(atEnd);
        }

        if (!isHurried)
            ExamineFolds(atEnd);
    }

    private void ExaminePeaks(bool atEnd)
    {
        foreach (var search in _searches)
        {
            for (; _tokens >= 1 && !_manager.IsFull; _tokens--)
            {
                var candidate = search.TakePeakCandidate(_manager.Trackers);
                if (candidate is null)
                    break;
                Examine(candidate.Value, atEnd);
            }
        }
    }

    private void ExamineFolds(bool atEnd)
    {
        foreach (var search in _searches)
        {
            for (var span = 0; span < WindowSearch.SpanCount && !_manager.IsFull; span++)
            {
                if (!search.IsFoldDue(span, atEnd))
                    continue;
                var candidate = search.Fold(span, _manager.Trackers, atEnd);
                if (candidate is not null)
                    Examine(candidate.Value, atEnd);
            }
        }
    }

    /// <summary>FM and homers make candidates without end, which are costly to examine.</summary>
    private bool IsSideband(double hz) =>
        _emissions.Exists(emission => emission.IsProven && emission.IsHeard(_history.ToS) && emission.Covers(hz));

    private void Examine(TrainCandidate candidate, bool atEnd)
    {
        if (_manager.Followed is null && IsSideband(candidate.FrequencyHz))
            return;

        var finding = _confirmation.Examine(candidate, atEnd);
        if (finding is not var (tracker, isBeacon))
            return;
        if (isBeacon)
            _manager.Add(tracker);
        foreach (var search in _searches)
            search.Mask(tracker);
    }
}
