using PiLocator.Formats.Gpsd;
using PiLocator.Formats.Settings;
using PiLocator.Fuzz;
using PiLocator.Station.Settings;
using SharpFuzz;

// The tests of PiLocator.Formats share all targets but these two.
Targets.All["gpsd"] = bytes =>
{
    var decoder = new GpsdDecoder();
    foreach (var line in Targets.Text(bytes).Split('\n'))
    {
        GpsdDecoder.Receivers(line);
        decoder.Push(line, arrived: 0).ForEach(report => Targets.CheckFix(report.Fix));
    }
};
Targets.All["settings"] = bytes =>
    SettingsLoader.Apply(
        [.. IniFile.Read(Targets.Open(bytes)).Select(entry => new GivenSetting("input", entry.Key, entry.Value))]);

switch (args)
{
    case ["instrument", .. var assemblies]:
        foreach (var assembly in assemblies)
            Fuzzer.Instrument(assembly, type => !type.StartsWith('<'), Options.Value);
        return 0;
    case [var name] when Targets.All.TryGetValue(name, out var target):
        Fuzzer.Run(input =>
        {
            var bytes = new MemoryStream();
            input.CopyTo(bytes);
            target.Accepts(bytes.ToArray());
        });
        return 0;
    default:
        Console.Error.WriteLine($"The targets are: {string.Join(' ', Targets.All.Keys.Order())}");
        return 2;
}
