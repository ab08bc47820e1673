namespace PiLocator.Core.Signals.Lines;

/// <summary>Finds carriers, however they are keyed: each block's ridge points go to the lines that they continue.</summary>
internal sealed class LineFinder(SearchInputs inputs) : ISignalFinder
{
    /// <summary>Bounds the work of each block.</summary>
    private const int MostLines = 32;

    /// <summary>A line heard this lately has first claim on a point, and is not dropped for a newcomer.</summary>
    private const double FreshS = 3;

    /// <summary>A line with few pings is dropped after this silence, which is thus the longest gap between beeps.</summary>
    private const double TentativeS = 65;

    /// <summary>A peak this near a stronger one, unless that is a spur, begins no line: it may be a key click.</summary>
    private const double SkirtHz = 100;

    private readonly RidgeDetector _ridges = new(inputs.History.Plan, inputs.Power);
    private readonly ToneEstimator _estimator = new(inputs.History);
    private readonly List<Line> _lines = [], _unserved = [];
    private readonly List<RidgePoint> _unclaimed = [];
    private long _lastBlock = -1;

    public Waveform Kind => Waveform.Line;

    private double NowS => (_ridges.Block + 1) * inputs.History.Plan.BlockS;

    public void List(List<Emission> emissions)
    {
        foreach (var line in _lines)
        {
            if (line.HasEnoughPings)
                emissions.Add(line);
        }
    }

    public void Advance(bool atEnd)
    {
        if (inputs.Power.Block == _lastBlock)
            return;

        _lastBlock = inputs.Power.Block;
        _ridges.Advance();
        _lines.RemoveAll(line => line.HasEnoughPings ? line.IsForgotten(NowS) : NowS - line.LastHeardS > TentativeS);

        // After lost samples, a frame that was begun must be closed before it is given a later one's points.
        foreach (var line in _lines)
            line.Measure(_estimator, _ridges.Block - 1);
        Associate();
        foreach (var line in _lines)
            line.Measure(_estimator, _ridges.Block);
    }

    /// <summary>A spur keeps its own point, so that it captures no line that crosses it or falls silent.</summary>
    private void Associate()
    {
        _unclaimed.AddRange(_ridges.Points);
        _unserved.AddRange(_lines);
        Serve((line, point) => line.IsStill && line.IsAtAnchor(point));
        Serve((line, point) => !line.IsStill && NowS - line.LastHeardS < FreshS && line.CanReach(point));
        Serve((line, point) => (line.IsFollowed || !line.IsStill) && line.CanReach(point));
        Serve((line, point) => NowS - line.LastHeardS < FreshS && line.CanReach(point));
        foreach (var point in _unclaimed)
        {
            if (!IsOnSkirt(point) && MakeRoom(point))
                _lines.Add(new(inputs, point));
        }

        _unclaimed.Clear();
        _unserved.Clear();
    }

    /// <summary>Gives each line, the oldest first, the strongest point that it may have.</summary>
    private void Serve(Func<Line, RidgePoint, bool> mayHave)
    {
        for (var i = 0; i < _unserved.Count; i++)
        {
            var index = 0;
            while (index < _unclaimed.Count && !mayHave(_unserved[i], _unclaimed[index]))
                index++;
            if (index == _unclaimed.Count)
                continue;

            _unserved[i].Take(_unclaimed[index]);
            _unclaimed.RemoveAt(index);
            _unserved.RemoveAt(i);
            i--;
        }
    }

    private bool IsOnSkirt(RidgePoint point) => _ridges.Points.Exists(other =>
        other.Power > point.Power
        && Math.Abs(other.Hz - point.Hz) < SkirtHz
        && !_lines.Exists(line => line is { IsStill: true, IsSteady: true } && line.Last == other));

    /// <summary>Drops the line that matters least: a silent one, or else a still one that is weaker than the newcomer.</summary>
    private bool MakeRoom(RidgePoint newcomer)
    {
        if (_lines.Count < MostLines)
            return true;

        var least = _lines
            .Where(line => !line.IsFollowed)
            .Where(line => NowS - line.LastHeardS > FreshS || line.IsStill && !line.IsProven && line.Last.Power < newcomer.Power)
            .MinBy(line => (line.IsProven, line.Beeps.Count));
        return least is not null && _lines.Remove(least);
    }
}
