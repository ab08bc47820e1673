using PiLocator.Core.Detection.Aid;

namespace PiLocator.Core.Detection.Follow;

/// <summary>Decides whether a nomination is a beacon, and finds its true length, period and first beep.</summary>
/// <remarks>
/// A train's evidence is a log likelihood ratio against noise alone, which noise takes above K nats with a probability of at most
/// exp(−K) (Ville's inequality). So it is asked for the logarithm of the number of trains that could be nominated in an hour,
/// and for a margin. How the nomination was chosen then does not matter.
/// </remarks>
internal sealed class Audition(Surroundings surroundings)
{
    /// <summary>Periods, phases, lengths and starts, for each hertz of band in an hour.</summary>
    private const double TrainsPerHz = 4e5;

    private const double FalseBeaconsPerHour = 1e-3;

    /// <summary>The most that one beep can prove, so that it takes three; and what one that plainly did not come takes away.</summary>
    private const double BeepNats = 12, MissNats = -6;

    /// <summary>Less evidence than this is not worth a second look.</summary>
    private const double PromisingNats = 14, WorthGuidingNats = 7;

    private const int MostGaugings = 3;

    private readonly double _neededNats = Math.Log(TrainsPerHz * surroundings.History.Plan.WidthHz / FalseBeaconsPerHour);
    private readonly List<Beep> _unwanted = [];

    /// <summary>The train that fits the nomination best, caught up with the present.</summary>
    public Train Hold(Nomination nomination, bool atEnd)
    {
        var train = Follow(nomination, atEnd);
        if (Evidence(train) is > WorthGuidingNats and < PromisingNats)
            train.Guide();
        if (Evidence(train) < PromisingNats)
            return train;

        train = Gauge(train, atEnd);
        if (nomination.IsPlain && surroundings.Options.PeriodS is null)
            train = Divide(train, atEnd);
        train = Proof(train) < PromisingNats ? train : GoBack(train, atEnd);
        train.Guide();
        return train;
    }

    public bool Proves(Train train) => Proof(train) > _neededNats && IsSilentBetween(train);

    /// <summary>Something is surely there, whether or not it is a beacon.</summary>
    public bool IsLoud(Train train) => Evidence(train) > 2 * _neededNats;

    private static double Evidence(Train train) => BestRun(train, slot => Math.Min(slot.Evidence, 2 * BeepNats));

    private static double Proof(Train train) => BestRun(train, slot =>
        slot.IsSpoiled ? -1 : slot.Evidence < Presence.PlainMiss ? MissNats : Math.Min(slot.Evidence, BeepNats));

    /// <summary>The most that any unbroken run of slots adds up to, since a beacon may come and go.</summary>
    private static double BestRun(Train train, Func<Slot, double> nats)
    {
        var (best, run) = (0.0, 0.0);
        foreach (var slot in train.Slots)
            best = Math.Max(best, run = Math.Max(0, run + nats(slot)));
        return best - (train.IsGuided ? TrackAid.CurveNats : 0);
    }

    /// <summary>A carrier that drifts too fast to be learnt as a spur gives evidence at any period, but between the slots too.</summary>
    private static bool IsSilentBetween(Train train)
    {
        var heard = train.Slots.FindAll(slot => slot is { IsHeard: true, IsSpoiled: false });
        return heard.Sum(slot => slot.GapPower - 1) < heard.Sum(slot => slot.Power - 1) / 4;
    }

    private Train Follow(Nomination nomination, bool atEnd)
    {
        var train = new Train(surroundings, nomination);
        train.Advance(atEnd);
        return train;
    }

    private Train Gauge(Train train, bool atEnd)
    {
        for (var round = 1; !train.Nomination.IsGauged; round++)
        {
            var was = train.Nomination;
            train.Advance(atEnd: true);
            train.Release(_unwanted);
            _unwanted.Clear();
            var ratio = train.BestLengthS / was.LengthS;
            train = Follow(was with
            {
                Clock = was.Clock.Loosened(Math.Abs(train.BestLengthS - was.LengthS) / 3, 0),
                LengthS = train.BestLengthS,
                Power = train.Power,
                IsGauged = round == MostGaugings || ratio is > 0.7 and < 1.4,
            }, atEnd);
        }

        return train;
    }

    /// <summary>Three beeps that stood out may have had fainter ones between them.</summary>
    private Train Divide(Train train, bool atEnd)
    {
        var whole = train.Nomination;
        for (var parts = 2; parts <= 6 && whole.Clock.PeriodS / parts > Math.Max(surroundings.Options.Periods.LeastS, 1.5 * whole.LengthS); parts++)
        {
            if (Follow(whole with { Clock = whole.Clock.Divided(parts) }, atEnd) is var divided && Proof(divided) > Proof(train) + 3)
                train = divided;
        }

        return train;
    }

    /// <summary>Follows it back in time until it is lost, and starts again from the earliest beep.</summary>
    private Train GoBack(Train train, bool atEnd)
    {
        var heard = train.Slots.FindAll(slot => slot is { IsHeard: true, IsSpoiled: false, Confidence: > 0.5 });
        if (heard.Count == 0 || train.Slots[0].TimeS - train.PeriodS < surroundings.History.FromS)
            return train;

        var turn = heard[Math.Min(heard.Count - 1, 20)];
        var back = Follow(train.Nomination with { Clock = turn.Clock.Reversed(), FrequencyHz = turn.FrequencyHz }, atEnd: true);
        Presence.Settle(back.Slots, 0);
        return back.Slots.FindLast(slot => slot is { IsHeard: true, Evidence: > 0 }) is { } first && first.TimeS < train.Slots[0].TimeS - train.PeriodS / 2
            ? Follow(train.Nomination with { Clock = first.Clock.Reversed(), FrequencyHz = first.FrequencyHz, Power = back.Power }, atEnd)
            : train;
    }
}
