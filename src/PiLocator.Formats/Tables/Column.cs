namespace PiLocator.Formats.Tables;

/// <summary>A column that a reader looks for, in any letter case and punctuation, and with any unit of its quantity.</summary>
/// <param name="name">As we write it: <c>frequency_hz</c>.</param>
/// <param name="stems">What else it is called, without a unit, the best first: <c>frequency</c>, <c>freq</c>.</param>
internal sealed class Column(string name, Quantity quantity, params string[] stems)
{
    /// <summary>A column that is known by its name alone.</summary>
    public Column(string name) : this(name, Quantity.Plain) { }

    /// <summary>Read it with <see cref="Row.Time"/>, which adds the <see cref="Date"/> column where the time has no date.</summary>
    public static Column Time { get; } = new(
        "time", Quantity.Moment, "utctime", "utcdatetime", "datetime", "isotime", "time", "utc", "timestamp", "unixtime", "unixtimestamp",
        "epoch", "gpstime", "gpsdatetime", "fixtime", "locationtimestampsince1970", "dateandtime", "t", "date");

    public static Column Date { get; } = new("date", Quantity.Moment, "utcdate", "date", "gpsdate");

    public string Name => name;

    public Quantity Quantity => quantity;

    /// <summary>Where this column stands among a header's keys, and its unit's factor if the header names a unit.</summary>
    public Placement? FindIn(string[] keys)
    {
        if (Array.IndexOf(keys, Quantity.Key(name)) is >= 0 and var exact && quantity != Quantity.Moment)
            return new(exact, 1);

        foreach (var stem in stems.Append(name).Select(Quantity.Key))
        {
            for (var index = 0; index < keys.Length; index++)
            {
                if (keys[index] == stem)
                    return new(index, null);
                if (keys[index].StartsWith(stem, StringComparison.Ordinal) && quantity.FactorOf(keys[index][stem.Length..]) is { } factor)
                    return new(index, factor);
            }
        }

        return null;
    }
}
