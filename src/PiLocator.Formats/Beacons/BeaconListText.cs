using PiLocator.Core;
using PiLocator.Core.Signals.Collars;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Beacons;

/// <summary>
/// The list of beacons: a table with <c>name</c>, <c>frequency</c> and perhaps <c>pulses_per_minute</c>. As a setting it is one
/// line, <c>deer 1 = 150.125M; deer 2 = 150.135M @ 40</c>.
/// </summary>
internal static class BeaconListText
{
    public const string Help = "Find many beacons at once: a table with name, frequency and, if known, pulses_per_minute";

    private const string What = "a list of beacons";

    /// <summary>Keeps the longest list within one line of a journal.</summary>
    private const int LongestName = 60;

    private const double HighestHz = 1e10, LeastPerMinute = 1, MostPerMinute = 1000;

    /// <summary>What a name cannot hold in the one-line form. Each is written as in a URL.</summary>
    private const string Reserved = "%;=\"";

    /// <summary>Nor can it begin with these: the line is a cell of the journal, which a spreadsheet would run.</summary>
    private const string FormulaSigns = "+-@";

    private static readonly Column
        Name = new("name", Quantity.Plain, "name", "animal name", "animal", "animal id", "individual", "collar", "collar id",
            "collar name", "tag", "tag id", "beacon", "transmitter", "label", "id", "serial"),
        Frequency = new("frequency", Quantity.Hertz, "frequency", "freq", "vhf frequency", "vhf freq", "collar frequency",
            "tag frequency", "beacon frequency", "vhf", "mhz"),
        Rate = new("pulses_per_minute", Quantity.Plain, "pulses per minute", "pulses per min", "pulses min", "pulse rate",
            "pulse rate ppm", "pulse rate bpm", "beeps per minute", "ppm", "bpm", "rate");

    /// <summary>A row that cannot be read is an error: its animal would be left out of the flight.</summary>
    public static BeaconList Read(Input input)
    {
        var table = Table.Open(input, What, Frequency);
        if (!table.Has(Name))
            input.Warn("no column is called name, so each beacon goes by its frequency");

        var beacons = new List<ListedBeacon>();
        var rows = table.Stream(row => FromRow(table, row, input), (line, problem) => throw input.Fault(line, problem));
        foreach (var beacon in rows.OfType<ListedBeacon>())
            Add(beacons, beacon, input.Name);
        return beacons.Count > 0 ? new(beacons) : throw input.Fault("there is no beacon in it");
    }

    /// <summary>From a table that was pasted, or the line that <see cref="Show"/> gives. It opens no file.</summary>
    /// <param name="warn">Is told of each row that is left out, or has no name.</param>
    public static BeaconList Parse(string text, Action<string>? warn = null)
    {
        var lines = text.Split(['\n', '\r'], StringSplitOptions.TrimEntries);
        if (lines.Length > 1 && lines.Any(line => line != "" && !line.Contains('=')))
        {
            using var input = Input.FromText($"{text}\n", "the list", warn);
            input.SuggestsFlags = false;
            return Read(input);
        }

        var beacons = new List<ListedBeacon>();
        var entries = lines.SelectMany(line => line.Split(';', StringSplitOptions.TrimEntries));
        foreach (var entry in entries.Where(entry => entry != ""))
            Add(beacons, FromEntry(entry), "the list");
        return beacons.Count > 0 ? new(beacons) : throw new InputException("there is no beacon in the list");
    }

    public static string Show(BeaconList? list) => string.Join("; ", list?.All.Select(ToEntry) ?? []);

    public static string ToTable(BeaconList list) => "name,frequency,pulses_per_minute\n" + string.Concat(
        list.All.Select(beacon =>
            $"{Cells.FromText(beacon.Name)},{beacon.FrequencyHz / 1e6:0.000###},{beacon.PulsesPerMinute}\n"));

    private static string ToEntry(ListedBeacon beacon)
    {
        var name = string.Concat(beacon.Name.Select((letter, i) =>
            Reserved.Contains(letter) || i == 0 && FormulaSigns.Contains(letter) ? $"%{(int)letter:X2}" : $"{letter}"));
        return $"{name} = {beacon.FrequencyHz / 1e6:0.######}M{(beacon.PulsesPerMinute is { } rate ? $" @ {rate}" : "")}";
    }

    private static ListedBeacon FromEntry(string entry)
    {
        if (entry.Split('=') is not [var name, var rest] || rest.Split('@').Length > 2)
            throw new InputException($"{TextInput.Quote(entry)} is not NAME = FREQUENCY, as in a = 150.125; b = 150.135");

        var values = rest.Split('@', StringSplitOptions.TrimEntries);
        var hz = TypedValue.FrequencyHz(values[0]);
        var rate = values.Length > 1 ? TypedValue.Number(values[1], LeastPerMinute, MostPerMinute) : (double?)null;
        return Checked(Uri.UnescapeDataString(name), char.IsDigit(values[0][^1]) ? FromBare(hz) : hz, rate);
    }

    /// <summary>Null for a row with no frequency, such as an animal whose collar has come off.</summary>
    private static ListedBeacon? FromRow(Table table, Row row, Input input)
    {
        if (row.IsBlank(Frequency))
        {
            var whose = row.Text(Name) is [_, ..] name ? $" ({TextInput.Quote(name)})" : "";
            input.Warn($"line {row.Line}{whose} has no frequency, and is left out");
            return null;
        }

        // A spreadsheet's sum of frequencies is no beacon.
        if (Quantity.Key(row.Text(Name)) is "total" or "sum")
        {
            input.Warn($"line {row.Line} is a total, and is left out");
            return null;
        }

        if (table.Has(Name) && row.Text(Name) == "")
            input.Warn($"line {row.Line} has no name, and goes by its frequency");
        return Checked(row.Text(Name), FrequencyHz(table, row), PulsesPerMinute(row));
    }

    /// <summary>Of 40/80, the first is the living animal's. A cell without a digit, such as ?, says that it is unknown.</summary>
    private static double? PulsesPerMinute(Row row)
    {
        var text = NumberText.SplitUnit(row.Text(Rate).Split('/')[0].Trim()).Number;
        return text.Any(char.IsDigit) ? TypedValue.Number(text, LeastPerMinute, MostPerMinute) : null;
    }

    private static double FrequencyHz(Table table, Row row)
    {
        var (number, unit) = NumberText.SplitUnit(row.Text(Frequency));
        var factor = unit == ""
            ? table.Locate(Frequency)!.Factor
            : Quantity.Hertz.FactorOf(unit) ?? Quantity.Hertz.FactorOf($"{unit}hz") ?? throw NoFrequency();

        // 150,125 is the same frequency whether it is read as megahertz with decimals or as kilohertz with thousands.
        var mark = NumberText.DecimalMarkShownBy(number) ?? (number.Contains(',') == (factor is 1 or 1e3) ? '.' : ',');
        var value = NumberText.Parse(number, factor is null && !number.Contains(',') ? '.' : mark) ?? throw NoFrequency();
        return factor is { } known ? value * known : FromBare(value);

        InputException NoFrequency() => new($"{TextInput.Quote(row.Text(Frequency))} is not a frequency");
    }

    private static double FromBare(double number) => number * (number < 1e4 ? 1e6 : number < 1e7 ? 1e3 : 1);

    private static ListedBeacon Checked(string name, double hz, double? perMinute)
    {
        if (hz is not (> BeaconList.LowestHz and < HighestHz))
            throw new InputException($"{hz / 1e6:G9} MHz is no beacon's frequency; check its unit");

        name = string.Concat(name.Select(letter => IsSpace(letter) ? ' ' : letter)).Trim();
        return name.Length > LongestName
            ? throw new InputException($"the name {TextInput.Quote(name)} is longer than {LongestName} characters")
            : new(name == "" ? $"{hz / 1e6:0.000###}" : name, Math.Round(hz), perMinute);
    }

    /// <summary>Or what neither a terminal nor XML should be given.</summary>
    private static bool IsSpace(char letter) => char.IsWhiteSpace(letter) || char.IsControl(letter) || letter >= '\uFFFE';

    /// <summary>A row that is there twice counts once.</summary>
    private static void Add(List<ListedBeacon> beacons, ListedBeacon beacon, string source)
    {
        var twin = beacons.FindIndex(other =>
            other.FrequencyHz == beacon.FrequencyHz && other.Name.Equals(beacon.Name, StringComparison.OrdinalIgnoreCase));
        if (twin >= 0)
            beacons[twin] = beacons[twin] with { PulsesPerMinute = beacon.PulsesPerMinute ?? beacons[twin].PulsesPerMinute };
        else if (beacons.Count < BeaconList.MostBeacons)
            beacons.Add(beacon);
        else
            throw new InputException($"{source}: more than the limit of {BeaconList.MostBeacons} beacons");
    }
}
