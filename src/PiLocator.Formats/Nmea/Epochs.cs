using PiLocator.Core.Tracks;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Nmea;

/// <summary>Gathers the sentences that bear the same time into one fix, and gives it its date.</summary>
internal sealed class Epochs(DateTime? notBefore)
{
    private const SentenceKinds Everything = SentenceKinds.Rmc | SentenceKinds.Gga;

    /// <summary>The first epoch may have been joined half-way; after the next, the receiver's habits are known.</summary>
    private const int EpochsToLearn = 2;

    private readonly Dictionary<SentenceKinds, Sentence> _open = [];
    private SentenceKinds _kinds, _usualKinds;
    private TimeSpan? _timeOfDay;
    private DateTime? _lastTime;
    private long _arrived, _begun;
    private bool _isGiven, _hasFix = true;

    public long Undated { get; private set; }

    public void Add(Sentence sentence, long arrived, List<NmeaEpoch> epochs)
    {
        switch (sentence.Kind)
        {
            case SentenceKinds.None or SentenceKinds.Gll when sentence.TimeOfDay is null:
            case SentenceKinds.Vtg when _kinds == SentenceKinds.None:
                return;
            case SentenceKinds.Zda:
                // Its time need not be a fix's. Without a fix, a receiver's calendar is a guess.
                if (_hasFix && sentence.Date + sentence.TimeOfDay is { } now)
                    _lastTime = Mend(now);
                return;
            case not SentenceKinds.Vtg when sentence.TimeOfDay != _timeOfDay || sentence.TimeOfDay is null && _kinds.HasFlag(sentence.Kind) || _begun == 0:
                Close(epochs);
                (_timeOfDay, _arrived, _isGiven) = (sentence.TimeOfDay, arrived, false);
                _begun++;
                break;
        }

        _hasFix = sentence.Kind == SentenceKinds.Vtg ? _hasFix : sentence.Place is not null;
        _open.TryAdd(sentence.Kind, sentence);
        _kinds |= sentence.Kind;
        _usualKinds |= sentence.Kind;
        if (_kinds.HasFlag(Everything) && _open[SentenceKinds.Rmc].SpeedMps is not null || _begun > EpochsToLearn && _kinds == _usualKinds)
            Give(epochs);
    }

    public void Close(List<NmeaEpoch> epochs)
    {
        if (_kinds != SentenceKinds.None)
            Give(epochs);
        _open.Clear();
        _kinds = SentenceKinds.None;
    }

    private void Give(List<NmeaEpoch> epochs)
    {
        if (!_isGiven)
            epochs.Add(new(Fix(), _arrived));
        _isGiven = true;
    }

    private GpsFix? Fix()
    {
        var (rmc, vtg) = (_open.GetValueOrDefault(SentenceKinds.Rmc), _open.GetValueOrDefault(SentenceKinds.Vtg));
        var withHeight = _open.GetValueOrDefault(SentenceKinds.Gga) ?? _open.GetValueOrDefault(SentenceKinds.Gns);
        if ((rmc ?? withHeight ?? _open.GetValueOrDefault(SentenceKinds.Gll))?.Place is not { } place || _timeOfDay is not { } timeOfDay)
            return null;

        _lastTime = rmc?.Date is { } date ? Mend(date + timeOfDay) : _lastTime is { } last ? TimeText.Nearest(timeOfDay, last) : null;
        if (_lastTime is not { } time)
        {
            Undated++;
            return null;
        }

        var (altitudeM, motion) = (withHeight?.Place is null ? null : withHeight.AltitudeM, rmc?.SpeedMps is null ? vtg : rmc);
        return new(time, place.Latitude, place.Longitude, altitudeM, motion?.SpeedMps, motion?.CourseDeg, VariationDeg: rmc?.VariationDeg);
    }

    /// <summary>Undoes a week rollover, and a date that turns a moment before or after midnight.</summary>
    private DateTime Mend(DateTime time)
    {
        time = notBefore is { } floor ? WeekRollover.NotBefore(time, floor) : time;
        if (_lastTime is not { } last)
            return time;

        time = WeekRollover.Near(time, last);
        var onward = TimeText.Nearest(time.TimeOfDay, last);
        var isMidnight = (TimeText.Nearest(TimeSpan.Zero, time) - time).Duration().TotalSeconds <= 2;
        return isMidnight && (onward - last).Duration().TotalSeconds <= 10 && (onward - time).Duration().TotalDays == 1 ? onward : time;
    }
}
