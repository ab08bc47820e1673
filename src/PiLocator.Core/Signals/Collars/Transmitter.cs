namespace PiLocator.Core.Signals.Collars;

/// <summary>One source of beeps. Two channels may both hear it, and only one of them gives its beeps.</summary>
/// <remarks>Hertz here are counted from the band's carrier.</remarks>
internal sealed class Transmitter(int id)
{
    /// <summary>Enough to compare with a faint train, whose beeps come some twenty late.</summary>
    private const int KeptBeeps = 64;

    /// <summary>Two measures of one beep agree within these, beyond half its length.</summary>
    private const double SameTimeS = 0.01, SameHz = 300;

    /// <summary>Images, harmonics and splatter are this far down, or more.</summary>
    private const double LeastImageDb = 15;

    private readonly List<Beep> _given = [];
    private HeardBeacon? _lastHeard;

    public int Id => id;

    /// <summary>Null once that has been closed.</summary>
    public Channel? Channel { get; private set; }

    /// <summary>Null while nothing gives its beeps.</summary>
    public Emission? Source { get; private set; }

    public double FrequencyHz => _given[^1].FrequencyHz;

    public double LastS => _given.Count == 0 ? double.MinValue : _given[^1].TimeS;

    public HeardBeacon Heard => (Source?.Heard ?? _lastHeard!) with { Id = id, FrequencyHz = FrequencyHz };

    /// <summary>Its source is gone, and must not be kept in memory.</summary>
    public void LetGo()
    {
        _lastHeard = Heard;
        Source = null;
        Channel = null;
    }

    /// <summary>Whether most of the beeps that a channel has of the same time are this one's.</summary>
    public bool IsSourceOf(Emission emission, Channel hearer)
    {
        var fromS = _given[0].TimeS - SameTimeS;
        var toS = LastS + _given[^1].DurationS;
        var meanwhile = emission.Beeps.FindAll(beep => beep.TimeS > fromS && beep.TimeS < toS);
        var same =
            meanwhile.Count(beep => Beside(beep)?.FrequencyHz - hearer.CentreHz - beep.FrequencyHz is > -SameHz and < SameHz);
        return same > 0 && 3 * same >= meanwhile.Count;
    }

    /// <summary>Whether a beep came with a far stronger one of these.</summary>
    public bool Outshines(Beep beep) => Beside(beep)?.SnrDb > beep.SnrDb + LeastImageDb;

    /// <summary>Gives the beeps of an emission that are later than those given so far, and goes on with that one.</summary>
    public void Give(Emission emission, Channel hearer, List<Beep> found)
    {
        Source = emission;
        Channel = hearer;
        var afterS = _given.Count == 0 ? double.MinValue : LastS + _given[^1].DurationS / 2 + SameTimeS;
        var beeps = emission.Beeps;
        for (var i = beeps.FindLastIndex(beep => beep.TimeS <= afterS) + 1; i < beeps.Count; i++)
        {
            _given.Add(
                beeps[i] with { FrequencyHz = beeps[i].FrequencyHz + emission.OffsetHz + hearer.CentreHz, TransmitterId = id });
            found.Add(_given[^1]);
        }

        _given.RemoveRange(0, Math.Max(_given.Count - KeptBeeps, 0));
    }

    private Beep? Beside(Beep other)
    {
        var index = _given.FindIndex(
            beep => Math.Abs(beep.TimeS - other.TimeS) < Math.Max(beep.DurationS, other.DurationS) / 2 + SameTimeS);
        return index < 0 ? null : _given[index];
    }
}
