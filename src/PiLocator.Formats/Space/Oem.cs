using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Space;

/// <summary>
/// A CCSDS orbit ephemeris message in keyword notation: blocks of metadata, each followed by states in km and km/s.
/// </summary>
internal sealed class Oem
{
    private const int UsualDegree = 7, MostDegree = 31;

    private readonly List<Instant> _times = [];
    private readonly List<StateVector> _states = [];
    private readonly Keywords _meta;
    private readonly Frame _frame;
    private readonly TimeScale _scale;

    private Oem(Keywords meta)
    {
        Keywords.RequireEarth(meta.Text("CENTER_NAME"));
        _meta = meta;
        _frame = FrameOf(meta);
        _scale = CcsdsTime.Scale(meta.Text("TIME_SYSTEM"));
    }

    public static Ephemeris Read(Input input)
    {
        var segments = new List<Segment>();
        foreach (var block in CcsdsBlock.Read(input, "OEM"))
        {
            Oem? segment = null;
            Keywords.At(input, block.Line, () => segment = new(block.Meta));
            foreach (var line in block.Data.TakeWhile(line => Keywords.Split(line.Text).Keyword != "COVARIANCE_START"))
                Keywords.At(input, line.Number, () => segment!.Add(Keywords.Words(line.Text)));
            Keywords.At(input, block.Line, () => segments.Add(segment!.Finish()));
        }

        return new(input.Name, segments);
    }

    private static Frame FrameOf(Keywords meta) => meta.Text("REF_FRAME").ToUpperInvariant() switch
    {
        "ICRF" or "ICRF2" or "ICRF3" or "GCRF" => Frame.Gcrs,
        "EME2000" => Frame.Eme2000,
        "TEME" when meta["REF_FRAME_EPOCH"] is null => Frame.Teme,
        "TEME" => throw new InputException("the frame TEME of a fixed REF_FRAME_EPOCH is not supported; use TEME of date"),
        var name when name.StartsWith("ITRF", StringComparison.Ordinal) => Frame.EarthFixed,
        var name => throw new InputException(
            $"the frame {TextInput.Quote(name)} is not supported; use ICRF, GCRF, EME2000, TEME or ITRF"),
    };

    private void Add(string[] words)
    {
        // Accelerations may follow.
        if (words.Length is not (7 or 10))
            throw new InputException($"a state is a time and six numbers, and this line has {words.Length} words");

        var time = CcsdsTime.Parse(words[0], _scale);
        var numbers = words[1..].Select(word => 1000 * Keywords.ToNumber(word)).ToArray();
        var state = new StateVector(new(numbers[0], numbers[1], numbers[2]), new(numbers[3], numbers[4], numbers[5]));
        if (state.Position.Length < 0.99 * Wgs84.EquatorialRadiusM)
            throw new InputException("this position lies inside the Earth; it must be in km from the Earth's centre");
        if (_states.Count > 0 && (_times[^1], _states[^1]) == (time, state))
            return;
        if (_states.Count > 0 && time <= _times[^1])
            throw new InputException("this state is not later than the one before it");
        _times.Add(time);
        _states.Add(state);
    }

    private Segment Finish()
    {
        var method = _meta["INTERPOLATION"]?.ToUpperInvariant() ?? "LAGRANGE";
        if (method is not ("LAGRANGE" or "HERMITE" or "LINEAR"))
            throw new InputException(
                $"the interpolation {TextInput.Quote(method)} is not supported; use LAGRANGE, HERMITE or LINEAR");

        var hermite = method == "HERMITE";
        var degree =
            method == "LINEAR" ? 1 : _meta["INTERPOLATION_DEGREE"] is null ? UsualDegree : _meta.Number("INTERPOLATION_DEGREE");
        if (degree is < 1 or > MostDegree || !double.IsInteger(degree))
            throw new InputException($"INTERPOLATION_DEGREE must be a whole number from 1 to {MostDegree}");
        if (Segment.PointsFor((int)degree, hermite) is var needed && _states.Count < needed)
            throw new InputException($"this segment has {_states.Count} states, and its interpolation needs {needed}");

        var first = _times[0];
        var last = _times[^1];
        var from = TimeOf("USEABLE_START_TIME") ?? first;
        var to = TimeOf("USEABLE_STOP_TIME") ?? last;
        return new(_frame, [.. _times], [.. _states], from > first ? from : first, to < last ? to : last, (int)degree, hermite);
    }

    private Instant? TimeOf(string keyword) => _meta[keyword] is { } text ? CcsdsTime.Parse(text, _scale) : null;
}
