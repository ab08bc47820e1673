using PiLocator.Core;

namespace PiLocator.Space.Time;

/// <summary>TAI − UTC, from the IERS's Bulletin C. A new leap second is one more date here.</summary>
internal static class LeapSeconds
{
    private const int FirstOffsetS = 10;

    private static readonly DateTime[] Starts =
    [
        Jan(1972), Jul(1972), Jan(1973), Jan(1974), Jan(1975), Jan(1976), Jan(1977), Jan(1978), Jan(1979), Jan(1980),
        Jul(1981), Jul(1982), Jul(1983), Jul(1985), Jan(1988), Jan(1990), Jan(1991), Jul(1992), Jul(1993), Jul(1994),
        Jan(1996), Jul(1997), Jan(1999), Jan(2006), Jan(2009), Jul(2012), Jul(2015), Jan(2017),
    ];

    public static int AtUtc(DateTime utc) => utc >= Starts[0]
        ? FirstOffsetS + Array.FindLastIndex(Starts, start => start <= utc)
        : throw new InputException($"{utc:yyyy-MM-dd} is before 1972: UTC had no leap seconds then, and is not supported");

    /// <summary>During a leap second the offset is already the new one, so 23:59:59 is counted twice.</summary>
    public static int AtTai(DateTime tai)
    {
        var index = Starts.Length - 1;
        while (index > 0 && tai < Starts[index].AddSeconds(FirstOffsetS + index - 1))
            index--;
        return FirstOffsetS + index;
    }

    private static DateTime Jan(int year) => new(year, 1, 1);

    private static DateTime Jul(int year) => new(year, 7, 1);
}
