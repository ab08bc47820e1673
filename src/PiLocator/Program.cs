using System.CommandLine;
using PiLocator.Cli;
using PiLocator.Commands;

var root = new RootCommand("Finds a radio beacon from the Doppler shift of its beeps.");

// A station must be up soon after a power cut, and building the other commands' flags would delay it.
foreach (var command in args is ["run", ..] ? [RunCommand.Create()] : AllCommands())
    root.Add(command);
return await Runner.RunAsync(root, args);

static Command[] AllCommands() =>
[
    DemoCommand.Create(),
    RunCommand.Create(),
    LocateCommand.Create(),
    PlanCommand.Create(),
    PingsCommand.Create(),
    FixesCommand.Create(),
    SimulateCommand.Create(),
    DoctorCommand.Create(),
    SatCommand.Create(),
    VlbiCommand.Create(),
    GenerateCommand.Create(),
];
