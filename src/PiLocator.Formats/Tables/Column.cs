namespace PiLocator.Formats.Tables;

/// <summary>A column that a reader looks for, in any letter case and punctuation, and with any unit of its quantity.</summary>
/// <param name="name">As we write it: <c>frequency_hz</c>.</param>
/// <param name="stems">What else it is called, without a unit, the best first: <c>frequency</c>, <c>freq</c>.</param>
internal sealed class Column(string name, Quantity quantity, params string[] stems)
{
    private readonly string _key = Quantity.Key(name);
    private readonly string[] _stems = Array.ConvertAll(stems, Quantity.Key);

    /// <summary>A column that is known by its name alone.</summary>
    public Column(string name) : this(name, Quantity.Plain) { }

    /// <summary>Read it with <see cref="Row.Time()"/>, which adds <see cref="Date"/> where the time has no date.</summary>
    public static Column Time { get; } = new(
        "time", Quantity.Moment, "utc time", "utc date time", "date time", "iso time", "time", "utc", "timestamp", "unix time",
        "unix timestamp", "epoch", "gps time", "gps date time", "fix time", "location timestamp since 1970",
        "date and time", "t", "date");

    public static Column Date { get; } = new("date", Quantity.Moment, "utc date", "date", "gps date");

    public string Name => name;

    public Quantity Quantity => quantity;

    /// <summary>Where this column may stand among a header's keys, the best place first.</summary>
    public IEnumerable<Placement> FindIn(string[] keys)
    {
        if (!_stems.Contains(_key) && Array.IndexOf(keys, _key) is >= 0 and var exact)
            yield return new(exact, Factor: 1);

        foreach (var stem in _stems)
        {
            for (var index = 0; index < keys.Length; index++)
            {
                if (!keys[index].StartsWith(stem, StringComparison.Ordinal))
                    continue;
                var unit = keys[index][stem.Length..];
                if (unit == "" || quantity.FactorOf(unit) is not null)
                    yield return new(index, quantity.FactorOf(unit));
            }
        }
    }
}
