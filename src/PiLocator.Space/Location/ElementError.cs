using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Space.Orbits;

namespace PiLocator.Space.Location;

/// <summary>How far from its predicted place a satellite may be in a pass: one sigma, growing with the elements' age.</summary>
internal readonly record struct ElementError(double AlongM, double AcrossM, double UpM)
{
    // Keplerian elements leave out the bulge's short-period ripple, which is some kilometres in a low orbit.
    private static readonly ElementError OfSgp4 = new(800, 400, 150), OfKepler = new(6000, 3000, 4000);
    private static readonly ElementError PerDay = new(1000, 50, 30);

    // Drag makes the error along the track grow with the square of the age.
    private const double DragMPerDaySquared = 100;

    public static ElementError Of(DopplerPass pass)
    {
        var elements = pass.Orbit.Elements;
        var (fresh, days) = (elements.Theory == Theory.Sgp4 ? OfSgp4 : OfKepler, elements.AgeDays(pass.Middle));
        return new(
            double.Hypot(fresh.AlongM, days * (PerDay.AlongM + days * DragMPerDaySquared)),
            double.Hypot(fresh.AcrossM, days * PerDay.AcrossM),
            double.Hypot(fresh.UpM, days * PerDay.UpM));
    }

    /// <summary>What one sigma each way does to the frequency that seems to have been sent.</summary>
    public double[][] Effects(DopplerPass pass, Guess guess)
    {
        var (along, across, up) = this;
        return
        [
            Effect(pass, guess, along, state =>
                new(state.Velocity.Unit, -state.Position.Unit * state.Velocity.Length / state.Position.Length)),
            Effect(pass, guess, across, state => new(state.Across, default)),
            Effect(pass, guess, up, state => new(state.Position.Unit, default)),
        ];
    }

    /// <summary>The change of that frequency when the satellite moves so far, taken as linear.</summary>
    public static double[] Effect(DopplerPass pass, Guess guess, double metres, Func<StateVector, StateVector> perMetre)
    {
        const double nudgeM = 10;
        var place = Wgs84.ToEcef(guess.Place);
        return [.. pass.States(guess.ClockS).Select((state, i) =>
        {
            var (position, velocity) = perMetre(state);
            var moved = new StateVector(state.Position + nudgeM * position, state.Velocity + nudgeM * velocity);
            var changeMps = moved.RangeRateMps(place) - state.RangeRateMps(place);
            return changeMps * metres / nudgeM * pass.CarrierHz / Doppler.SpeedOfLightMps;
        })];
    }
}
