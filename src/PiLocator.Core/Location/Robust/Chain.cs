using PiLocator.Core.Fitting;

namespace PiLocator.Core.Location.Robust;

/// <summary>The likeliest run of pings that follow on from each other, among any number of false ones, by dynamic programming.</summary>
/// <remarks>It finds its own scale and slope. Where the run goes on at another pitch, the receiver was retuned.</remarks>
internal sealed class Chain
{
    // Log odds: for a ping that follows exactly, and against a step.
    private const double Reward = 3.5, StepCost = 9;
    private const double LeastScaleHz = 0.15, LooseningS = 4;
    private const int LongestSkip = 24, MostPasses = 8;

    private readonly double[] _timesS, _hz, _slackHzPerS, _variances, _scores, _records;
    private readonly bool[] _breaks, _stepped;
    private readonly int[] _previous;
    private double _slopeHzPerS;

    /// <param name="pitches">As heard, or what a fit leaves of them.</param>
    /// <param name="slackHzPerS">How fast they may change at each ping, beyond its noise.</param>
    public Chain(Pitches pitches, double[] slackHzPerS)
    {
        (_timesS, _hz, _, _variances, _breaks) = pitches;
        (_slackHzPerS, var count) = (slackHzPerS, _hz.Length);
        (_scores, _records, _previous, _stepped) = (new double[count], new double[count], new int[count], new bool[count]);
        (Used, Steps) = (new bool[count], new bool[count]);
        Array.Fill(Used, true);
        Measure();
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var scaleHz = ScaleHz;
            Trace(Link());
            Measure();
            if (ScaleHz > 0.8 * scaleHz)
                break;
        }
    }

    public bool[] Used { get; }

    /// <summary>Whether a ping is the first at a new pitch.</summary>
    public bool[] Steps { get; }

    /// <summary>The usual change from one ping of the run to the next.</summary>
    public double ScaleHz { get; private set; }

    // The changes are taken for Laplace-distributed, whose median size is ln 2 of their scale.
    private void Measure()
    {
        var (links, last) = (new List<(double Hz, double Seconds)>(_hz.Length), -1);
        for (var i = 0; i < _hz.Length; i++)
        {
            if (Used[i] && last >= 0 && !Steps[i] && _timesS[i] > _timesS[last])
                links.Add((_hz[i] - _hz[last], _timesS[i] - _timesS[last]));
            last = Used[i] ? i : last;
        }

        var values = new double[links.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = links[i].Hz / links[i].Seconds;
        _slopeHzPerS = Statistics.Median(values);
        for (var i = 0; i < values.Length; i++)
            values[i] = Math.Abs(links[i].Hz - _slopeHzPerS * links[i].Seconds);

        // A few links may agree by luck.
        ScaleHz = Math.Max(Statistics.Median(values) / Math.Log(2) * (1 + 5.0 / (values.Length + 1)), LeastScaleHz);
    }

    /// <summary>Gives each ping the best score of a run that ends on it, and returns the end of the best run.</summary>
    private int Link()
    {
        var (leader, lastBreak) = (-1, 0);
        for (var i = 0; i < _hz.Length; i++)
        {
            lastBreak = _breaks[i] ? i : lastBreak;
            (_scores[i], _previous[i], _stepped[i]) = leader < 0 || _scores[leader] < StepCost
                ? (0, -1, false)
                : (_scores[leader] - StepCost, leader, true);
            for (var j = i - 1; j >= Math.Max(i - LongestSkip, 0) && _records[j] + Reward > _scores[i]; j--)
            {
                var score = _scores[j] + (j < lastBreak ? 0 : Follows(j, i));
                if (score > _scores[i])
                    (_scores[i], _previous[i], _stepped[i]) = (score, j, j < lastBreak);
            }

            leader = leader < 0 || _scores[i] > _scores[leader] ? i : leader;
            _records[i] = _scores[leader];
        }

        return leader;
    }

    private double Follows(int from, int to)
    {
        var seconds = _timesS[to] - _timesS[from];
        var loosening = Math.Sqrt((_variances[from] + _variances[to]) / 2 + seconds / LooseningS);
        var allowedHz = ScaleHz * loosening + Math.Max(_slackHzPerS[from], _slackHzPerS[to]) * seconds;
        var misfit = Math.Abs(_hz[to] - _hz[from] - _slopeHzPerS * seconds) / allowedHz;
        return Reward - misfit - Math.Min(Math.Log(1 + seconds / LooseningS), Reward / 2);
    }

    private void Trace(int last)
    {
        Array.Clear(Used);
        Array.Clear(Steps);
        for (var i = last; i >= 0; i = _previous[i])
            (Used[i], Steps[i]) = (true, _stepped[i]);
    }
}
