namespace PiLocator.Core.Signals.Following;

/// <summary>
/// How far apart two measures of one transmitter lie, such as a sideband and the middle of its spectrum. A step from one to
/// the other would pass for a Doppler shift.
/// </summary>
internal static class ZeroOffset
{
    private const int LeastPairs = 4, MostPairs = 40;

    /// <summary>Over a longer time, the Doppler curve is no straight line.</summary>
    private const double LongestBridgeS = 1.5;

    /// <summary>Pings this close are of one beep.</summary>
    private const double SameTimeS = 0.05;

    /// <summary>A smaller offset, in sigmas of its own, is taken for none.</summary>
    private const double LeastSigmas = 3;

    /// <summary>Beyond their noise, two measures of one transmitter differ by no more.</summary>
    private const double WanderHz = 1;

    /// <summary>What to add to the second to get the first; null unless they have kept their distance for a while.</summary>
    public static double? Between(List<Beep> first, List<Beep> second)
    {
        List<double> apartHz = [.. first.Select(beep => beep.FrequencyHz - HzAt(second, beep.TimeS)).OfType<double>()];
        if (apartHz.Count < LeastPairs)
            return null;

        apartHz = [.. apartHz.TakeLast(MostPairs).Order()];
        var medianHz = apartHz[apartHz.Count / 2];

        var quartilesHz = apartHz[3 * apartHz.Count / 4] - apartHz[apartHz.Count / 4];
        if (quartilesHz > LeastSigmas * (SigmaHz(first) + SigmaHz(second)) + WanderHz)
            return null;

        // For Gaussian errors, the median's own is about the distance between the quartiles over the root of their number.
        return Math.Abs(medianHz) > LeastSigmas * quartilesHz / Math.Sqrt(apartHz.Count) ? medianHz : 0;
    }

    private static double SigmaHz(List<Beep> beeps) => beeps.TakeLast(MostPairs).Average(beep => beep.SigmaHz ?? 0);

    private static double? HzAt(List<Beep> beeps, double timeS)
    {
        var next = beeps.FindIndex(beep => beep.TimeS > timeS - SameTimeS);
        if (next >= 0 && beeps[next].TimeS < timeS + SameTimeS)
            return beeps[next].FrequencyHz;
        if (next < 1 || beeps[next].TimeS - beeps[next - 1].TimeS > LongestBridgeS)
            return null;

        var share = (timeS - beeps[next - 1].TimeS) / (beeps[next].TimeS - beeps[next - 1].TimeS);
        return double.Lerp(beeps[next - 1].FrequencyHz, beeps[next].FrequencyHz, share);
    }
}
