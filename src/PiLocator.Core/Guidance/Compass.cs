using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Guidance;

/// <summary>Headings as the hunter reads them: magnetic where the variation is known, else true, and marked as such.</summary>
/// <param name="VariationDeg">East positive.</param>
internal readonly record struct Compass(double? VariationDeg)
{
    public bool IsMagnetic => VariationDeg is not null;

    public double HeadingDeg(double trueDeg) => Angles.Wrap360(trueDeg - (VariationDeg ?? 0));

    /// <summary>"047°T" or "063°M".</summary>
    public string Text(double trueDeg) => $"{Math.Round(HeadingDeg(trueDeg)) % 360:000}°{(IsMagnetic ? 'M' : 'T')}";
}
