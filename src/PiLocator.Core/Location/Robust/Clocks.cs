namespace PiLocator.Core.Location.Robust;

/// <summary>
/// By how much a leg's pings are stamped late: one standard normal number for all, and one more after each restart.
/// </summary>
internal sealed class Clocks
{
    private const int MostStretches = 6;
    private const double RestartSigmaS = 0.4, Strained = 3.5, StrainedAtRestart = 2.5, LogStrainChance = -4;

    private readonly int[] _firsts;
    private readonly double[] _sigmasS;

    public Clocks(Leg leg, double sigmaS)
    {
        // Each number costs time, so the shortest stretches share the clock before them.
        var firsts = Enumerable.Range(0, leg.Count + 1).Where(i => i == 0 || i == leg.Count || leg.Pitches.Breaks[i]).ToList();
        while (firsts.Count > MostStretches + 1)
            firsts.RemoveAt(Enumerable.Range(1, firsts.Count - 2)
                .MinBy(i => Math.Min(firsts[i + 1] - firsts[i], firsts[i] - firsts[i - 1])));
        _firsts = [.. firsts];
        _sigmasS = [sigmaS, .. Enumerable.Repeat(RestartSigmaS, Math.Max(Count - 1, 0))];
    }

    public int Count => _firsts.Length - 1;

    /// <summary>The log of the chance that a clock is as bad as this one had to be taken for.</summary>
    public double LogChance { get; private set; }

    public (int First, int Length) Stretch(int stretch) => (_firsts[stretch], _firsts[stretch + 1] - _firsts[stretch]);

    public double ErrorS(ReadOnlySpan<double> numbers, int stretch) =>
        _sigmasS[0] * numbers[0] + (stretch > 0 ? _sigmasS[stretch] * numbers[stretch] : 0);

    public double Number(double errorS) => errorS / _sigmasS[0];

    /// <summary>
    /// A clock or a step that is plainly seconds off is no longer held to the usual error. Returns whether that happened.
    /// </summary>
    public bool Loosen(Span<double> numbers)
    {
        var loosened = false;
        for (var i = 0; i < Count; i++)
        {
            if (Math.Abs(numbers[i]) < (i == 0 ? Strained : StrainedAtRestart))
                continue;

            (_sigmasS[i], numbers[i]) = (_sigmasS[i] * Math.Abs(numbers[i]), Math.Sign(numbers[i]));
            (LogChance, loosened) = (LogStrainChance, true);
        }

        return loosened;
    }
}
