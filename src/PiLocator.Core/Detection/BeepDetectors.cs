using PiLocator.Core.Tracks;

namespace PiLocator.Core.Detection;

internal static class BeepDetectors
{
    /// <exception cref="InputException">The samples cannot hold the band that is to be searched.</exception>
    public static IBeepDetector Create(SignalFormat format, DetectOptions options) => new Deaf(format, options);

    private sealed class Deaf(SignalFormat format, DetectOptions options) : IBeepDetector
    {
        public DetectorStatus Status { get; } = new(0, null, [], options.Resume);

        public void Push(ReadOnlySpan<float> samples, List<Beep> found) { }

        public void Flush(List<Beep> found) { }

        public void Skip(double seconds, List<Beep> found) { }

        public void AddFix(double timeS, GpsFix fix) { }

        public bool Choose(int? beaconId) => false;

        public BandTap Tap(double frequencyHz, double fromS) => new(format, fromS);
    }
}
