using System.Runtime.CompilerServices;
using PiLocator.Devices.Radios;

namespace PiLocator.Station.Settings;

/// <summary>The radio as the settings have it tuned. When they change, it is closed and opened anew, with no pause.</summary>
internal sealed class TunedRadio : IRadioSource
{
    private readonly LiveSettings _settings;
    private readonly Func<RadioTuning, IRadioSource> _create;
    private RadioTuning _tuning;
    private IRadioSource _radio;

    public TunedRadio(LiveSettings settings, Func<RadioTuning, IRadioSource> create)
    {
        _settings = settings;
        _create = create;
        _tuning = settings.Current.Tuning;
        _radio = create(_tuning);
    }

    public string Name => _radio.Name;

    private bool IsInTune => _settings.Current.Tuning == _tuning;

    public async IAsyncEnumerable<RadioReport> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        do
        {
            if (!IsInTune)
            {
                _tuning = _settings.Current.Tuning;
                _radio = _create(_tuning);
            }

            await foreach (var report in _radio.ReadAsync(cancel))
            {
                // A dongle reports twenty times a second, so this is soon seen. A counter has nothing to tune.
                if (report is SampleBlock { Format.Kind: Core.Signals.SignalKind.Iq } && !IsInTune)
                    break;
                yield return report;
            }
        }
        while (!IsInTune);
    }
}
