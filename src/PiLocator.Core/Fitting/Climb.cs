namespace PiLocator.Core.Fitting;

/// <summary>Climbs a smooth hill one coordinate at a time, by parabolas. It tunes noise levels, as logarithms.</summary>
internal static class Climb
{
    private const double LongestLeap = 4;

    /// <summary>Moves the point uphill, in one sweep for each stride, and returns the height reached.</summary>
    public static double Maximise(Func<double[], double> height, double[] point, params ReadOnlySpan<double> strides)
    {
        var best = height(point);
        foreach (var stride in strides)
        {
            for (var axis = 0; axis < point.Length; axis++)
                best = AlongAxis(height, point, axis, stride, best);
        }

        return best;
    }

    private static double AlongAxis(Func<double[], double> height, double[] point, int axis, double stride, double here)
    {
        var origin = point[axis];
        var (best, bestLeap) = (here, 0.0);
        var (behind, ahead) = (Try(-1), Try(1));
        var (slope, bend) = ((ahead - behind) / 2, 2 * here - ahead - behind);
        var leap = Math.Abs(slope) < LongestLeap * bend ? slope / bend : Math.CopySign(LongestLeap, slope);
        if (slope * leap > 0.05)
            Try(leap);
        point[axis] = origin + bestLeap * stride;
        return best;

        double Try(double strides)
        {
            point[axis] = origin + strides * stride;
            var found = height(point);
            if (found > best)
                (best, bestLeap) = (found, strides);
            return found;
        }
    }
}
