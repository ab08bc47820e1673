using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Collars;

/// <summary>A few kilohertz of the band, with minutes of history, in which signals are sought as for one beacon.</summary>
/// <remarks>What it hears is counted from its own centre.</remarks>
internal sealed class Channel
{
    private readonly BandHistory _band, _history;
    private readonly SignalSearch _search;

    /// <summary>The followed signal's beeps. They are taken from <see cref="Emissions"/>, with all the others'.</summary>
    private readonly List<Beep> _unwanted = [];

    /// <param name="whole">Its history is the whole band's, and its options are those of this channel.</param>
    /// <param name="centreHz">From the band's carrier.</param>
    public Channel(SearchInputs whole, double centreHz, int bins)
    {
        _band = whole.History;
        _history = new(_band.Plan.Part(centreHz, bins), whole.Options.MemoryS, _band.FirstBlock);
        _search = new(whole with { History = _history, Power = new(_history) });
        MayHurry = whole.Options.Hurry;
        CentreHz = centreHz;
        OpenedS = _band.ToS;
    }

    public double CentreHz { get; }

    public double OpenedS { get; }

    /// <summary>When the survey last found something loud in it; null for one that was opened for a beacon.</summary>
    public double? LoudS { get; set; }

    public IEnumerable<Emission> Emissions => _search.Listed;

    /// <summary>Once it has found a beacon it looks for others only now and then, to save time.</summary>
    public bool MayHurry { get; }

    /// <summary>Whether it holds so many hertz either side of a frequency, as far as the band itself does.</summary>
    public bool Holds(double hz, double marginHz) =>
        Math.Max(hz - marginHz, _band.Plan.LowHz) >= CentreHz + _history.Plan.LowHz - 1
        && Math.Min(hz + marginHz, _band.Plan.HighHz) <= CentreHz + _history.Plan.HighHz + 1;

    /// <summary>Catches up with the band.</summary>
    public void Advance(bool atEnd)
    {
        while (_history.CopyNextBlock(_band))
            _search.Advance(_unwanted, atEnd: false);
        if (atEnd)
            _search.Advance(_unwanted, atEnd);
        _unwanted.Clear();
    }
}
