namespace PiLocator.Core.Signals;

/// <summary>
/// How much more a signal's pings scatter than noise alone would make them, as when its data or its keying pulls them about.
/// </summary>
/// <remarks>A fourth divided difference of five pings is blind to any cubic, so nearly blind to the Doppler curve.</remarks>
internal sealed class ErrorScale
{
    private const int Points = 5;

    /// <summary>Over a longer time, a turn is no cubic.</summary>
    private const double LongestSpanS = 5;

    /// <summary>Differences in the running mean: half a minute's.</summary>
    private const int Memory = 40;

    /// <summary>A wild ping counts as four sigmas, once there are a few differences to judge it by.</summary>
    private const double WildRatio = 16, LeastToJudge = 4;

    private readonly List<Beep> _latest = [];
    private double _meanSquare = 1;
    private int _count;

    /// <summary>What to multiply a variance by: at least 1.</summary>
    public double Variance => Math.Max(1, _meanSquare);

    /// <param name="beep">With the sigma that noise alone gives it. One that is not the latest begins a new run.</param>
    public void Add(Beep beep)
    {
        if (_latest.Count > 0 && beep.TimeS <= _latest[^1].TimeS)
            _latest.Clear();
        _latest.Add(beep);
        if (_latest.Count > Points)
            _latest.RemoveAt(0);
        if (_latest.Count < Points || beep.TimeS - _latest[0].TimeS > LongestSpanS)
            return;

        var difference = 0.0;
        var variance = 0.0;
        for (var i = 0; i < Points; i++)
        {
            var weight = 1.0;
            for (var j = 0; j < Points; j++)
                weight /= i == j ? 1 : _latest[i].TimeS - _latest[j].TimeS;
            difference += weight * _latest[i].FrequencyHz;
            variance += Math.Pow(weight * _latest[i].SigmaHz!.Value, 2);
        }

        var square = difference * difference / variance;
        if (!double.IsFinite(square))
            return;
        if (_count >= LeastToJudge)
            square = Math.Min(square, WildRatio * Variance);
        _count = Math.Min(_count + 1, Memory);
        _meanSquare += (square - _meanSquare) / _count;
    }

    public Beep Scaled(Beep beep) => beep with { SigmaHz = beep.SigmaHz * Math.Sqrt(Variance) };
}
