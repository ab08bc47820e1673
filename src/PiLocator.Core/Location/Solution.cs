using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location;

/// <summary>An answer, with the fit behind it.</summary>
/// <param name="Pings">Every ping that the solver was given, vehicle by vehicle.</param>
internal sealed record Solution(Answer Answer, IReadOnlyList<FittedPing> Pings);

/// <summary>A ping beside what the best candidate predicts for it.</summary>
/// <param name="HeardAt">Where the vehicle was; null during a GPS outage.</param>
/// <param name="FittedHz">The fitted curve, drift included; null without a candidate.</param>
/// <param name="ShiftHz">The Doppler part of that, positive while closing.</param>
internal readonly record struct FittedPing(Ping Ping, bool Used, GeoPoint? HeardAt, double? FittedHz, double? ShiftHz);
