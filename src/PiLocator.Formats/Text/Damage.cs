using PiLocator.Core;

namespace PiLocator.Formats.Text;

/// <summary>Counts the records of a log that had to be skipped, and says so in one line.</summary>
/// <param name="record">What one is called: line, row or point.</param>
internal sealed class Damage(Input input, string record = "line")
{
    /// <summary>A file that is this far ahead in bad records is not read to its end.</summary>
    private const int HopelessLead = 10_000;

    private (long Line, string Problem) _first;
    private int _kept, _skipped;

    public void Keep()
    {
        if (++_kept > Limits.Records)
            throw input.Fault($"more than the limit of {Limits.Records} {record}s; cut out the part with the hunt");
    }

    public void Skip(long line, string problem)
    {
        if (_skipped++ == 0)
            _first = (line, problem);
        if (_skipped > _kept + HopelessLead)
            Report();
    }

    /// <summary>Reads one record. Returns the message of the <see cref="InputException"/> that this throws, or null.</summary>
    public static string? ProblemIn(Action read)
    {
        try
        {
            read();
            return null;
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
    }

    /// <summary>Warns of what was skipped. If that is most of the file, it was misunderstood, and is refused.</summary>
    public void Report()
    {
        if (_skipped > _kept)
            throw input.Fault(_first.Line, _first.Problem + (_skipped > 1 ? $" (most {record}s cannot be read)" : ""));
        Warn(input, _skipped, record, _first.Line, _first.Problem);
    }

    public static void Warn(Input input, long skipped, string record, long firstLine, string problem)
    {
        if (skipped == 1)
            input.Warn($"skipped 1 damaged {record} (line {firstLine}: {problem})");
        else if (skipped > 1)
            input.Warn($"skipped {skipped} damaged {record}s (the first at line {firstLine}: {problem})");
    }
}
