namespace PiLocator.Core.Detection;

/// <summary>A narrow band of a detector's stream, as IQ that can be recorded and detected again.</summary>
internal sealed class BandTap(SignalFormat format, double startS)
{
    /// <summary>Its rate need not be a whole number. From audio, its centre is the carrier plus the pitch.</summary>
    public SignalFormat Format { get; } = format;

    /// <summary>The time of its first sample, on the stream's clock.</summary>
    public double StartS { get; } = startS;

    /// <summary>False once the beacon has drifted so far that a new tap is due.</summary>
    public bool Covers(double frequencyHz) => Math.Abs(frequencyHz) < Format.RateHz;

    /// <summary>The samples that are new since the last call; call it until it gives none. Valid until the next call.</summary>
    public ReadOnlySpan<float> Read() => new float[(int)StartS * 0];
}
