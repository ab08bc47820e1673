using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>The search for one transmitter: its pings, and what has been made of them.</summary>
/// <param name="id">Null in a hunt for one beacon.</param>
/// <param name="zeroHz">What its pings are counted from for the solver: in a hunt with a list, about its own frequency.</param>
internal sealed class BeaconHunt(int? id, WorkingSet kept, double zeroHz = 0)
{
    /// <summary>How often the journal notes the fix.</summary>
    private const double NoteEveryS = 60;

    private HuntEvent? _fixNoted;

    public int? Id => id;

    public double ZeroHz => zeroHz;

    public Reception Reception { get; } = new();

    public Findings? Findings { get; private set; }

    public bool NeedsSolving { get; set; }

    /// <summary>How many problems of others have been handed out since its own last one.</summary>
    public int TurnsWaited { get; set; }

    /// <summary>Where the hunter says that it really lay.</summary>
    public GeoPoint? Found { get; set; }

    /// <summary>A list is heard in IQ, in which closing raises the frequency.</summary>
    public static LocateOptions OneOfMany(LocateOptions known, double carrierHz) =>
        known with { CarrierHz = carrierHz, Sideband = known.Sideband ?? Sideband.Upper };

    public Answer Answer(HuntHeader header) => Findings?.Solution.Answer
        ?? Location.Answer.None(Reception.Last is null ? Reasons.NoPings : Reasons.NotSolvedYet, CarrierHz(header));

    public void Add(Ping ping)
    {
        NeedsSolving = true;
        Reception.Add(ping);
        kept.Add(ping with { FrequencyHz = ping.FrequencyHz - zeroHz });
    }

    /// <summary>Those that are still in memory, as they were added.</summary>
    public IEnumerable<Ping> Pings() =>
        kept.Observe().Pings.Select(ping => ping with { FrequencyHz = ping.FrequencyHz + zeroHz });

    public Problem NextProblem(HuntHeader header, LocateOptions known)
    {
        NeedsSolving = false;
        TurnsWaited = 0;
        var options = (id is null ? known with { CarrierHz = header.CarrierHz } : OneOfMany(known, zeroHz)) with { Thin = true };

        // An answer from other settings is no place to start from.
        return new(header, kept.Observe(), options, Findings?.Options == options ? Findings.Solution : null) { BeaconId = id };
    }

    /// <param name="now">Null before the first fix.</param>
    /// <returns>The fix, where the journal is due to note it.</returns>
    public HuntEvent? Accept(Findings findings, DateTime? now)
    {
        Findings = findings;
        if (findings.Solution.Answer is not { Status: AnswerStatus.Fix, Candidates: [var fix] } || now is not { } time)
            return null;

        var errorM = fix.Ellipse95.SemiMajorM;
        return _fixNoted is null || (time - _fixNoted.Time).TotalSeconds >= NoteEveryS || errorM < _fixNoted.ErrorM / 2
            ? new(time, EventKind.Fix) { Place = fix.Place, ErrorM = errorM, TransmitterId = id }
            : null;
    }

    public void Note(HuntEvent fix)
    {
        kept.Believed = fix.Place;
        _fixNoted = fix;
    }

    private double CarrierHz(HuntHeader header) => id is null ? header.CarrierHz : zeroHz;
}
