using PiLocator.Core;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Following;
using PiLocator.Devices.Radios;

namespace PiLocator.Devices.Checks;

/// <summary>Listens for the beacon with the station's own detector, and says what it heard.</summary>
internal sealed class BeaconCheck(DetectOptions options)
{
    public const string Name = "beacon";

    /// <summary>Time for a beep's length and period to be measured well, and for a second beacon to show.</summary>
    private const double EnoughS = 8;

    private const int EnoughCounted = 3, MostNamed = 20;

    private readonly List<Beep> _beeps = [];
    private readonly List<double> _countedHz = [];
    private IBeepDetector? _detector;

    /// <summary>Searches all that a dongle delivers, for a beacon that is somewhat off the frequency that is set.</summary>
    private IBeepDetector? _wide;

    private bool _isIq;
    private string? _fault;
    private double _listenedS;

    /// <summary>What the detector's frequencies in IQ count from.</summary>
    private double MiddleHz => options.Beacons?.MiddleHz ?? options.CarrierHz;

    /// <returns>Whether it has heard enough.</returns>
    public bool Add(RadioReport report, double afterS)
    {
        _listenedS = afterS;
        if (report is CountedBeep beep)
            _countedHz.Add(beep.FrequencyHz);
        if (report is not SampleBlock block)
            return _countedHz.Count >= EnoughCounted;

        try
        {
            _detector ??= BeepDetectors.Create(block.Format, options);
            _isIq = block.Format.Kind == SignalKind.Iq;
            if (_isIq && options.Beacons is null)
                _wide ??= BeepDetectors.Create(block.Format, Widened());
        }
        catch (InputException fault)
        {
            _fault = fault.Message;
            return true;
        }

        _detector.Push(block.Samples.Span, _beeps);
        _wide?.Push(block.Samples.Span, _beeps);
        _beeps.Clear();
        return _detector.Status is { TimeS: >= EnoughS } status && status.Beacons.Count >= (options.Beacons?.All.Count ?? 1);
    }

    /// <summary>Silence is only a warning: the beacon may be off, or have flown.</summary>
    public Finding ToFinding()
    {
        if (_fault is not null)
            return new(Name, Verdict.Fault, _fault, "check the settings frequency and pitch");
        if (_countedHz is [.., var lastHz])
            return new(Name, Verdict.Ok, $"heard {_countedHz.Count} beeps, the last at a pitch of {lastHz:F0} Hz");
        if (_detector?.Status.Beacons is [_, ..] beacons)
        {
            if (options is { Beacons: null, PitchHz: { } pitchHz }
                && beacons.All(beacon => Preference.IsOffPitch(beacon.FrequencyHz, pitchHz)))
            {
                var others = $"no beeps at the pitch that is set, {pitchHz:F0} Hz, but {Describe(beacons)}";
                return new(Name, Verdict.Warning, others, "clear the setting pitch, if that is yours");
            }

            var share = options.Beacons is { } list ? $"{beacons.Count}, and {list.All.Count} are listed: " : "";
            return new(Name, Verdict.Ok, $"heard {share}{Describe(beacons)}");
        }

        var silence = $"no beeps {Band()} in {_listenedS:F0} s";
        if (_wide?.Status.Beacons is [_, ..] aside)
            return new(Name, Verdict.Warning, $"{silence}, but {Describe(aside)}", "set the frequency to that, if it is yours");

        // Only the shift that a moving vehicle gives it can show that a steady signal is a beacon.
        if (_detector?.Status.PassedOver is { } steady)
            return new(Name, Verdict.Warning, $"{silence}, but {Describe([steady])}", "switch yours off, and see that this goes");
        return new(Name, Verdict.Warning, silence, !_isIq
            ? "switch the beacon on, and tune the receiver until it beeps clearly"
            : "switch the beacon on some metres away, and check the frequency and the antenna");
    }

    private DetectOptions Widened() => new() { CarrierHz = options.CarrierHz, SearchHz = DetectOptions.WidestSearchHz };

    private string Band() => _isIq ? $"near {MiddleHz / 1e6:0.000###} MHz" : "from the receiver";

    private string Describe(IEnumerable<HeardBeacon> beacons) => string.Join("; ", beacons.Take(MostNamed).Select(beacon =>
    {
        var what = beacon.Description ?? $"beeps of {1000 * beacon.DurationS:F0} ms every {beacon.PeriodS:F2} s";
        var where = _isIq
            ? $"on {(MiddleHz + beacon.FrequencyHz) / 1e6:F4} MHz"
            : $"at a pitch of {beacon.FrequencyHz:F0} Hz";
        return $"{what} {where}, at {beacon.SnrDb:F0} dB";
    }));
}
