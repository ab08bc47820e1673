namespace PiLocator.Simulation.Vehicles;

internal enum VehicleKind
{
    Airplane,
    Car,
    Drone,
}

/// <summary>How a kind of vehicle searches.</summary>
/// <param name="ReachM">How widely it ranges around the hunter's guess.</param>
internal sealed record Handling(double SpeedMps, double HeightM, double TurnDegPerS, double ReachM, double WindMps = 0)
{
    public bool OnGround => HeightM < 5;

    /// <summary>The airplane is the paper's: 100 knots at 1000 feet, here with 30 degrees of bank at most.</summary>
    public static Handling Of(VehicleKind kind) => kind switch
    {
        VehicleKind.Airplane => new(SpeedMps: 51, HeightM: 300, TurnDegPerS: 6.3, ReachM: 900, WindMps: 6),
        VehicleKind.Car => new(SpeedMps: 19, HeightM: 2, TurnDegPerS: 14, ReachM: 600),
        _ => new(SpeedMps: 11, HeightM: 100, TurnDegPerS: 14, ReachM: 350),
    };
}
