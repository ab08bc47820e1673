using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>Counts what could not be read of one file, and says so in one line.</summary>
internal sealed class JournalLoss
{
    /// <summary>A file that is this far ahead in bad rows is something else, and is not read to its end.</summary>
    private const int HopelessLead = 10_000;

    private (long Line, string Problem) _firstSkipped;
    private DateTime? _lastKept, _lostFrom, _lostUntil;
    private string? _fault;
    private long _kept, _skipped, _disowned, _lostBytes;

    public bool IsHopeless => _skipped > _kept + HopelessLead;

    /// <summary>Null where nothing was lost.</summary>
    public string? Description => _disowned == 0
        ? Unread
        : $"rows from before the hunt are left out ({_disowned}), and what they replaced is lost; {Unread}".TrimEnd(';', ' ');

    private string? Unread =>
        _fault is not null ? $"{_fault}; {(_kept > 0 ? "the rest is" : "all its rows are")} lost"
        : _lostBytes > 0 ? $"{_lostBytes} bytes cannot be read, so {Stretch} lost" + (_skipped > 0 ? $"; {Skipped}" : "")
        : _skipped > 0 ? Skipped
        : null;

    private string Stretch => (_lostFrom, _lostUntil) switch
    {
        ({ } from, { } until) => $"rows between {TimeText.Format(from)} and {TimeText.Format(until)} are",
        ({ } from, null) => $"what followed {TimeText.Format(from)} is",
        (null, { } until) => $"what came before {TimeText.Format(until)} is",
        _ => "all its rows are",
    };

    private string Skipped =>
        (_skipped == 1 ? "skipped 1 damaged row (" : $"skipped {_skipped} damaged rows (the first at ")
        + $"line {_firstSkipped.Line}: {_firstSkipped.Problem})" + (IsHopeless ? ", and gave up" : "");

    public void Keep(DateTime time)
    {
        _kept++;
        _lastKept = time;
        if (_lostBytes > 0)
            _lostUntil ??= time;
    }

    /// <summary>A row that is whole, but makes no sense.</summary>
    public void Skip(long line, string problem)
    {
        if (_skipped++ == 0)
            _firstSkipped = (line, problem);
    }

    /// <summary>A row that is another hunt's.</summary>
    public void Disown() => _disowned++;

    /// <summary>The file can be read no further.</summary>
    public void Abandon(string fault) => _fault = fault;

    /// <summary>Zeros, noise, and the torn rows beside them.</summary>
    public void Lose(int bytes)
    {
        if (_lostBytes == 0)
            _lostFrom = _lastKept;
        _lostUntil = null;
        _lostBytes += bytes;
    }
}
