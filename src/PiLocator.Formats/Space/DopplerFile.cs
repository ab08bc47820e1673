using PiLocator.Core;
using PiLocator.Core.Location;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Space;

/// <summary>The frequencies of a pass: a ping log, or the <c>.dat</c> that strf's rfplot writes.</summary>
/// <remarks>
/// A line of strf's is the modified Julian date in UTC, hertz, the flux and the site's number, with no header. A fifth number is
/// the site of a radar whose echo was heard.
/// </remarks>
internal static class DopplerFile
{
    // From Sputnik to the 22nd century.
    private const double FirstMjd = 36_000, LastMjd = 120_000;
    private const int LinesToTell = 10;

    private static readonly DateTime MjdZero = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Utc);

    public static IReadOnlyList<Ping> Read(Input input) =>
        Reservoir.Sample(IsStrf(input) ? ReadStrf(input) : PingLog.Read(input), input);

    private static bool IsStrf(Input input) => input.HeadText().Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
        .Select(Keywords.Words).Where(words => words is not ([] or [['#', ..], ..])).Take(LinesToTell)
        .Any(words => words is [var mjd, _, _, _, ..]
            && NumberText.Plain(mjd) is > FirstMjd and < LastMjd && words.All(word => NumberText.Plain(word) is not null));

    private static PingList ReadStrf(Input input)
    {
        var pings = new PingList();
        var sites = new SortedSet<double>();
        var hasEchoes = false;
        var damage = new Damage(input);
        foreach (var line in Keywords.Lines(input))
        {
            if (Damage.ProblemIn(() => Add(Keywords.Words(line.Text))) is { } problem)
                damage.Skip(line.Number, problem);
            else
                damage.Keep();
        }

        damage.Report();
        if (hasEchoes)
            throw input.Fault("its fifth column names a radar's site: an echo is shifted on both legs, which is not supported");

        pings.SortByTime();
        return sites.Count <= 1
            ? pings
            : throw input.Fault($"it has samples of the sites {sites.Min} and {sites.Max}; locate each site from its own");

        void Add(string[] words)
        {
            if (words is not [var date, var frequency, _, var site, ..])
                throw new InputException($"a line of strf's has 4 numbers, and this has {words.Length}");
            if (NumberText.Plain(date) is not (> FirstMjd and < LastMjd and var mjd))
                throw new InputException($"{TextInput.Quote(date)} is not a modified Julian date");

            var ping = new Ping(MjdZero.AddDays(mjd), Keywords.ToNumber(frequency));
            if (Keywords.ToNumber(site) is var number && sites.Count < 2)
                sites.Add(number);
            pings.Add(ping);
            hasEchoes |= words is [_, _, _, _, var radar] && NumberText.Plain(radar) > 0;
        }
    }
}
