using PiLocator.Core.Tracks;

namespace PiLocator.Formats.Gpsd;

/// <summary>What gpsd's error estimates mean, which its protocol leaves open.</summary>
/// <remarks>
/// A receiver's own estimate is passed on as <c>eph</c>. Without one, gpsd makes it up as HDOP times a range error that is
/// several times today's (<c>gpsd_error_model</c> in libgpsd_core.c). That is undone, so that one receiver gets the same
/// accuracy through gpsd as on a serial port.
/// </remarks>
internal sealed class GpsdAccuracy
{
    private const double EphPerHdopM = 19, EpxPerDopM = 15, DifferentialShare = 0.25;
    private const double LeastHdop = 0.4;

    /// <summary>gpsd prints HDOP to two decimals, and <c>eph</c> to three.</summary>
    private const double HdopRounding = 0.0051, EphRoundingM = 0.00051;

    private readonly LatestAccuracy _fromGst = new();

    /// <summary>From the latest SKY report, which comes less often than the fixes.</summary>
    public double? Hdop { get; set; }

    public void TakeGst(double? northM, double? eastM) => _fromGst.Set(Accuracy.FromSigmas(northM, eastM));

    public double? Of(DateTime time, double? ephM, double? epxM, double? epyM, bool isDifferential)
    {
        if (_fromGst.For(time) is { } stated)
            return stated;

        var share = isDifferential ? DifferentialShare : 1;
        if (ephM is null)
            return Accuracy.FromHdop(Hdop ?? double.Hypot(epxM ?? 0, epyM ?? 0) / (EpxPerDopM * share));

        var ephPerHdopM = EphPerHdopM * share;
        return IsMadeUp(ephM.Value, ephPerHdopM) ? Accuracy.FromHdop(ephM / ephPerHdopM) : Accuracy.FromRadius68(ephM);
    }

    /// <summary>Only an exact product counts, since a receiver's own estimate that is taken for one shrinks sixfold.</summary>
    private bool IsMadeUp(double ephM, double ephPerHdopM)
    {
        var impliedHdop = ephM / ephPerHdopM;
        if (impliedHdop < LeastHdop)
            return false;
        if (Hdop is { } told && Math.Abs(impliedHdop - told) <= HdopRounding)
            return true;

        // A receiver tells its HDOP in hundredths, and may have told a new one since the last SKY, if there was any.
        var isOfHundredths = Math.Abs(ephM - Math.Round(impliedHdop, 2) * ephPerHdopM) <= EphRoundingM;
        return isOfHundredths && impliedHdop / Hdop is null or > 0.7 and < 1.4;
    }
}
