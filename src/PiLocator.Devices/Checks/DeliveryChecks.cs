using System.Numerics.Tensors;
using PiLocator.Core.Signals;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;

namespace PiLocator.Devices.Checks;

/// <summary>Reads each device for a moment, as the station would, and tells whether it delivers.</summary>
/// <param name="patience">How long a device may take to say anything.</param>
internal sealed class DeliveryChecks(Hardware hardware, TimeSpan patience)
{
    private const double GpsListenS = 2, RadioListenS = 2.5;

    // Of the nominal sample rate. rtl_tcp's bursts leave so short a count this coarse.
    private const double LeastShare = 0.6;

    public async Task<Finding> GpsAsync(IGpsSource gps, CancellationToken cancel)
    {
        GpsReport? latest = null;
        var fault = await ListenAsync(
            gps, (report, afterS) => (latest = report).Value.Fix is not null || afterS >= GpsListenS, cancel);
        return fault is not null ? Finding.FromMessage("gps", Verdict.Fault, fault)
            : latest?.Fix is { } fix ? new("gps", Verdict.Ok, $"{gps.Name} has a fix at {fix.Latitude:F5}, {fix.Longitude:F5}")
            : new("gps", Verdict.Warning, $"{gps.Name} talks, but has no fix", "give it a view of the sky, and a few minutes");
    }

    public async Task<Finding> RadioAsync(IRadioSource radio, CancellationToken cancel)
    {
        var heard = new Heard();
        var fault = await ListenAsync(radio, (report, afterS) => heard.Add(report, afterS) || afterS >= RadioListenS, cancel);
        return fault is not null ? Finding.FromMessage("radio", Verdict.Fault, fault)
            : heard.Warning is { } warning
                ? Finding.FromMessage("radio", Verdict.Warning, $"{radio.Name} delivers, but {warning}")
            : heard.LosesSamples
                ? new("radio", Verdict.Warning, $"{radio.Name} loses samples", "check its power, cable and network")
            : new("radio", Verdict.Ok, $"{radio.Name} delivers {heard}");
    }

    /// <summary>Listens until a beacon is heard well, or for as long as a device may be silent.</summary>
    public async Task<Finding> BeaconAsync(IRadioSource radio, DetectOptions options, CancellationToken cancel)
    {
        var check = new BeaconCheck(options);
        var fault = await ListenAsync(radio, check.Add, cancel);
        return fault is null ? check.ToFinding() : Finding.FromMessage(BeaconCheck.Name, Verdict.Warning, fault);
    }

    /// <param name="isEnough">Takes each report, and the seconds since the first.</param>
    /// <returns>The fault, or null if the device delivered.</returns>
    private async Task<string?> ListenAsync<T>(ISource<T> source, Func<T, double, bool> isEnough, CancellationToken cancel)
    {
        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timeUp.CancelAfter(patience);
        string? fault = null;
        long? first = null;
        do
        {
            try
            {
                await foreach (var report in source.ReadAsync(timeUp.Token))
                {
                    if (isEnough(report, hardware.Clock.GetElapsedTime(first ??= hardware.Clock.GetTimestamp()).TotalSeconds))
                        return null;
                }
            }
            catch (DeviceException lost)
            {
                fault = lost.Message;
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                return first is not null ? null
                    : fault
                        ?? $"{source.Name} has sent nothing of use in {patience.TotalSeconds} s: check its cable and its power";
            }
        }
        while (source.Name == AutoSource<T>.Unfound && hardware.Ports.IsListening);
        return fault;
    }

    private sealed class Heard
    {
        private double _samples, _energy, _rateHz, _spanS;
        private double? _pitchHz;
        private bool _gap;

        public string? Warning { get; private set; }

        public bool LosesSamples => _gap || _samples < LeastShare * _rateHz * _spanS;

        /// <summary>True for the paper's counter, which has nothing more to tell.</summary>
        public bool Add(RadioReport report, double afterS)
        {
            if (report is RadioHealth health)
                Warning = health.Warning;
            if (report is CountedBeep beep)
                _pitchHz = beep.FrequencyHz;
            if (report is SampleBlock block)
            {
                _samples += block.Samples.Length / block.Format.FloatsPerSample;
                _energy += TensorPrimitives.SumOfSquares(block.Samples.Span);
                _rateHz = block.Format.RateHz;
                _spanS = afterS;
                _gap |= block.AfterGap;
            }
            return report is CountedBeep { SentS: null };
        }

        public override string ToString() =>
            _samples > 0 ? $"{_rateHz / 1000} kS/s at {10 * Math.Log10(_energy / _samples):F0} dB of full scale"
            : _pitchHz is { } hz ? $"beeps, the last at {hz:F1} Hz"
            : "its status, but hears no beep";
    }
}
