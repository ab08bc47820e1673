namespace PiLocator.Core.Signals.Collars;

/// <summary>What is known of a transmitter that is to be named.</summary>
internal readonly record struct Unnamed(double FrequencyHz, double? PulsesPerMinute = null);

/// <param name="Beacon">Null for a transmitter that is not listed.</param>
/// <param name="Probability">That this is so.</param>
internal readonly record struct Label(ListedBeacon? Beacon, double Probability);

/// <summary>
/// Which transmitter is which beacon of the list. Each is heard at its label, plus a small error of its own, plus the
/// receiver's, which is common to all and may exceed their spacing. So every error of the receiver's is tried, and weighed.
/// </summary>
/// <param name="Labels">One for each transmitter, in their order. No beacon is given twice.</param>
/// <param name="ReceiverErrorHz">By which all are heard too high; null while no listed beacon is heard.</param>
internal sealed record Labelling(IReadOnlyList<Label> Labels, double? ReceiverErrorHz)
{
    /// <summary>
    /// A dongle has a TCXO or else a plain crystal, as likely one as the other. These are their sigmas: plain ones are commonly
    /// 50 ppm off, and some 100.
    /// </summary>
    private const double TcxoError = 2e-6, CrystalError = 50e-6;

    /// <summary>What is heard rules an error out once it fits this many times worse than the best.</summary>
    private const double RuledOutOdds = 10;

    /// <summary>Of the transmitters in a band, nine in ten are taken to be listed.</summary>
    private const double ListedOdds = 9;

    /// <summary>The others are spread over at least a dongle's narrowest band.</summary>
    private const double NarrowestBandHz = 200_000;

    /// <summary>In tolerances. Beyond it, no label is likelier than none.</summary>
    private const double FurthestOff = 10;

    /// <summary>
    /// The weight of a label whose pulse rate is another. It is mild, since a collar may have changed its rate.
    /// </summary>
    private const double OtherRateWeight = 0.3, SameRateShare = 0.1;

    /// <summary>
    /// An error that fits as well and gives them their neighbours' names. It lost only because few receivers are so far off.
    /// </summary>
    public double? RivalErrorHz { get; init; }

    /// <param name="mostErrorHz">That the receiver may have.</param>
    public static Labelling Of(BeaconList list, IReadOnlyList<Unnamed> heard, double mostErrorHz)
    {
        var matcher = new Matcher(list, heard, mostErrorHz);
        var stepHz = list.ToleranceHz / 2;
        var steps = (int)(mostErrorHz / stepHz);
        var matchings = Enumerable.Range(-steps, 2 * steps + 1).Select(step => matcher.Match(step * stepHz)).ToArray();
        var best = matchings.MaxBy(matching => matching.LogWeight)!;
        var weights = Array.ConvertAll(matchings, matching => Math.Exp(matching.LogWeight - best.LogWeight));

        var labels = new Label[heard.Count];
        var errorsHz = new List<double>();
        for (var i = 0; i < labels.Length; i++)
        {
            var agreeing = weights.Where((_, m) => matchings[m].Beacons[i] == best.Beacons[i]).Sum() / weights.Sum();
            labels[i] = new(best.Beacons[i], agreeing * matcher.ShareAmongRivals(best, i));
            if (best.Beacons[i] is { } beacon)
                errorsHz.Add(heard[i].FrequencyHz - beacon.FrequencyHz);
        }

        var rival = matchings
            .Where(other => other.LogFit > best.LogFit - Math.Log(RuledOutOdds) && 2 * other.Renamed(best) > errorsHz.Count)
            .MaxBy(other => other.LogWeight);
        return new(labels, errorsHz.Count == 0 ? null : errorsHz.Average()) { RivalErrorHz = rival?.ErrorHz };
    }

    /// <summary>The density of Student's t with four degrees of freedom.</summary>
    private static double Density(double value, double sigma) =>
        0.375 / sigma * Math.Pow(1 + Math.Pow(value / sigma, 2) / 4, -2.5);

    /// <param name="Beacons">For each transmitter.</param>
    private sealed record Matching(double ErrorHz, ListedBeacon?[] Beacons, double LogPrior, double LogFit)
    {
        public double LogWeight => LogPrior + LogFit;

        /// <summary>How many have a name in both, and not the same.</summary>
        public int Renamed(Matching other) =>
            Beacons.Zip(other.Beacons).Count(pair => pair is (not null, not null) && pair.First != pair.Second);
    }

    private sealed class Matcher(BeaconList list, IReadOnlyList<Unnamed> heard, double mostErrorHz)
    {
        private readonly double _toleranceHz = list.ToleranceHz;

        private readonly double _bandHz = Math.Max(NarrowestBandHz, list.Covered[^1].FrequencyHz - list.Covered[0].FrequencyHz);

        private readonly (int Transmitter, ListedBeacon Beacon)[] _pairs =
        [
            .. from transmitter in Enumerable.Range(0, heard.Count)
               from beacon in list.All
               where Math.Abs(heard[transmitter].FrequencyHz - beacon.FrequencyHz) < mostErrorHz + FurthestOff * list.ToleranceHz
               select (transmitter, beacon),
        ];

        /// <summary>Pairs them off, the likeliest pair first.</summary>
        public Matching Match(double errorHz)
        {
            var beacons = new ListedBeacon?[heard.Count];
            var taken = new HashSet<ListedBeacon>();
            var logFit = 0.0;
            var logPrior =
                Math.Log(Density(errorHz, TcxoError * list.MiddleHz) + Density(errorHz, CrystalError * list.MiddleHz));
            var likely =
                _pairs.Select(pair => (pair.Transmitter, pair.Beacon, Odds: Odds(pair.Transmitter, pair.Beacon, errorHz)))
                .Where(pair => pair.Odds > 1)
                .OrderByDescending(pair => pair.Odds);
            foreach (var (transmitter, beacon, odds) in likely)
            {
                if (beacons[transmitter] is not null || !taken.Add(beacon))
                    continue;
                beacons[transmitter] = beacon;
                logFit += Math.Log(odds);
            }

            return new(errorHz, beacons, logPrior, logFit);
        }

        /// <summary>How a transmitter's label fares against a swap with any other transmitter, a free label, or none.</summary>
        public double ShareAmongRivals(Matching matching, int one)
        {
            var (errorHz, beacons, _, _) = matching;
            var own = Odds(one, beacons[one], errorHz);
            var total = beacons[one] is null ? own : own + 1;
            for (var other = 0; other < beacons.Length; other++)
            {
                if (beacons[other] != beacons[one])
                {
                    total += Odds(one, beacons[other], errorHz) * Odds(other, beacons[one], errorHz)
                        / Odds(other, beacons[other], errorHz);
                }
            }

            return own / (total + list.All.Except(beacons).Sum(free => Odds(one, free, errorHz)));
        }

        /// <summary>That a transmitter is this beacon, and not one that is not listed.</summary>
        private double Odds(int transmitter, ListedBeacon? beacon, double errorHz)
        {
            if (beacon is null)
                return 1;
            var offHz = heard[transmitter].FrequencyHz - beacon.FrequencyHz - errorHz;
            if (Math.Abs(offHz) > FurthestOff * _toleranceHz)
                return 0;

            var hasOtherRate =
                heard[transmitter].PulsesPerMinute / beacon.PulsesPerMinute - 1 is < -SameRateShare or > SameRateShare;
            var odds = ListedOdds / list.Covered.Count * _bandHz * Density(offHz, _toleranceHz);
            return hasOtherRate ? OtherRateWeight * odds : odds;
        }
    }
}
