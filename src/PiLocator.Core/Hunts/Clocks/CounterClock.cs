namespace PiLocator.Core.Hunts.Clocks;

/// <summary>Puts the beeps that a counter reports on the station's clock.</summary>
internal sealed class CounterClock
{
    /// <summary>A Nano's resonator is up to 0.5% off.</summary>
    private const double MostRateError = 0.008;

    private const double UsualBeepS = 0.1, BunchedS = 0.15, StepS = 1;

    private readonly ClockFit _fit = new(MostRateError);
    private double _lastSentS, _lastArrivedS = double.NegativeInfinity;

    /// <summary>The middle of a beep that was timed on the counter's own clock, which starts again when it is reset.</summary>
    public double MiddleS(double middleS, double sentS, double arrivedS)
    {
        if (sentS < _lastSentS || _fit.LatenessS(sentS, arrivedS) < -StepS)
            _fit.Restart(sentS, arrivedS);
        else
            _fit.Add(sentS, arrivedS);
        _lastSentS = sentS;
        return _fit.Line!.Value.ToStationS(middleS);
    }

    /// <summary>The middle of a beep known only to have just ended; null for one that waited in a buffer, whose time is lost.</summary>
    public double? MiddleS(double arrivedS, double? durationS)
    {
        var bunched = arrivedS - _lastArrivedS < BunchedS;
        _lastArrivedS = arrivedS;
        return bunched ? null : arrivedS - (durationS ?? UsualBeepS) / 2;
    }
}
