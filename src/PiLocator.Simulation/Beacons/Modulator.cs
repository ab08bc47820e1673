namespace PiLocator.Simulation.Beacons;

/// <summary>What a beacon sends.</summary>
internal enum Sending
{
    Pulses,
    Carrier,
    Morse,
    Homer,
    Fm,
    Rtty,
    Fsk,
}

/// <summary>A transmitter that sends something other than pulses, sample by sample and with a continuous phase.</summary>
/// <param name="curve">Its carrier as it is heard, at some times. Their strength is the transmitter's, while it sends.</param>
internal sealed class Modulator(Sending sending, IReadOnlyList<Tone> curve, Dice dice)
{
    /// <summary>"MOE", a radio-orienteering fox's call, in dits of 80 ms: 15 words a minute.</summary>
    private const string Call = "11101110001110111011100010000000";

    private const double DitS = 0.08;

    /// <summary>A homer's tone falls three times a second (ICAO Annex 10: by 700 Hz or more, within 300 to 1600 Hz).</summary>
    private const double SweepS = 1.0 / 3, SweepFromHz = 1400, SweepHz = 900;

    /// <summary>A fox's melody on narrow FM, which rests for a third of the time.</summary>
    private const double DeviationHz = 2500, NoteS = 0.2, MelodyS = 12, MelodyPeriodS = 18;

    /// <summary>A balloon's RTTY: 50 baud, with a start bit and two stop bits around seven.</summary>
    private const double RttyBaud = 50, RttyShiftHz = 425;

    /// <summary>Horus Binary: 4FSK at 100 baud, in packets.</summary>
    private const double FskBaud = 100, FskSpacingHz = 270, PacketS = 3.2, PacketPeriodS = 4.5;

    private static readonly double[] NotesHz = [784, 659, 1047, 880, 587];

    private readonly int[] _data = [.. Enumerable.Range(0, 9973).Select(_ => (int)dice.Between(0, 4))];
    private double _cycles, _toneCycles;
    private int _index;

    /// <summary>Those that are wider than a receiver's audio.</summary>
    public static bool NeedsIq(Sending sending) => sending is Sending.Homer or Sending.Fm;

    /// <summary>What is added to the usual strength, in decibels, for a signal whose power is spread.</summary>
    public static double SpreadDb(Sending sending) => sending is Sending.Pulses or Sending.Carrier or Sending.Morse ? 0 : 10;

    public Tone Carrier => curve[0];

    /// <summary>Moves on by one sample.</summary>
    public (double Amplitude, double Cycles) Step(double timeS, double stepS)
    {
        var (amplitude, hz) = sending switch
        {
            Sending.Morse => (Call[(int)(timeS / DitS) % Call.Length] - '0', 0),
            Sending.Homer => (0.55 + 0.45 * Math.Tanh(3 * Sound(SweepFromHz - SweepHz * (timeS / SweepS % 1), stepS)), 0),
            Sending.Fm => (
                timeS % MelodyPeriodS < MelodyS ? 1 : 0,
                DeviationHz * Sound(NotesHz[(int)(timeS / NoteS) % NotesHz.Length], stepS)),
            Sending.Rtty => (1, RttyShiftHz * (RttyBit((int)(timeS * RttyBaud)) - 0.5)),
            Sending.Fsk => (
                timeS % PacketPeriodS < PacketS ? 1 : 0, FskSpacingHz * (_data[(int)(timeS * FskBaud) % _data.Length] - 1.5)),
            _ => (1.0, 0.0),
        };
        _cycles = (_cycles + (CarrierHz(timeS) + hz) * stepS) % 1;
        return (amplitude, _cycles);
    }

    private int RttyBit(int number) => (number % 10) switch
    {
        0 => 0,
        > 7 => 1,
        _ => _data[number % _data.Length] % 2,
    };

    private double Sound(double hz, double stepS)
    {
        _toneCycles = (_toneCycles + hz * stepS) % 1;
        return double.SinPi(2 * _toneCycles);
    }

    /// <summary>Between two of the curve's tones, each one's sweep is blended into the other's.</summary>
    private double CarrierHz(double timeS)
    {
        while (_index + 2 < curve.Count && curve[_index + 1].MiddleS < timeS)
            _index++;
        var before = curve[_index];
        var after = curve[_index + 1];
        var spanS = after.MiddleS - before.MiddleS;
        var share = (timeS - before.MiddleS) / spanS;
        var bowHz = (before.SweepHzPerS - after.SweepHzPerS) * spanS * share * (1 - share) / 2;
        return double.Lerp(before.FrequencyHz, after.FrequencyHz, share) + bowHz;
    }
}
