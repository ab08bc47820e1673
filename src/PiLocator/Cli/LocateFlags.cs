using System.CommandLine;
using PiLocator.Core.Location;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Cli;

/// <summary>The flags that tell the solver what the hunter knows. <c>--frequency</c> is the command's to add.</summary>
internal static class LocateFlags
{
    public static Option<LocateMethod?> Method { get; } =
        Flags.Choice<LocateMethod>("--method", "How to solve: paper is Eason and Patton's method as published [default: robust]");

    public static Option<Sideband?> Sideband { get; } =
        Flags.Choice<Sideband>("--sideband", "upper if the pitch rises while closing, else lower [default: found from the data]");

    public static Option<double?> GroundElevation { get; } =
        Flags.Number("--ground-elevation", "M", "The ground's height above sea level where the beacon lies", -500, 9000);

    /// <summary>Not in <see cref="All"/>, since <c>demo</c> has a flag of this name for another purpose.</summary>
    public static Option<VehicleKind?> Vehicle { get; } =
        Flags.Choice<VehicleKind>("--vehicle", "What carried the receiver [default: judged by its track]");

    public static IReadOnlyList<Option> All { get; } = [Method, Sideband, Flags.Near, GroundElevation];

    /// <summary>The options as they were, with whatever the flags say in their place.</summary>
    public static LocateOptions Read(ParseResult call, LocateOptions options) => options with
    {
        CarrierHz = call.GetValue(Flags.Frequency) ?? options.CarrierHz,
        Method = call.GetValue(Method) ?? options.Method,
        Sideband = call.GetValue(Sideband) ?? options.Sideband,
        Near = call.GetValue(Flags.Near) ?? options.Near,
        GroundElevationM = call.GetValue(GroundElevation) ?? options.GroundElevationM,
        Airborne = call.GetValue(Vehicle) is { } vehicle ? vehicle != VehicleKind.Car : options.Airborne,
    };
}
