using PiLocator.Core.Tracks;
using PiLocator.Formats.Gpsd;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>gpsd's JSON, as <c>gpspipe -w</c> and <c>gpsdecode</c> write it. A time stamp may stand before each line.</summary>
internal static class GpsdLog
{
    public static FixList Read(Input input)
    {
        var decoder = new GpsdDecoder();
        var damage = new Damage(input);
        var fixes = new FixList();
        foreach (var line in input.Lines())
        {
            var start = line.Text.IndexOf('{', StringComparison.Ordinal);
            if (start < 0)
                continue;

            var unreadable = decoder.Unreadable;
            Keep(decoder.Push(line.Text[start..], arrived: 0));
            if (decoder.Unreadable > unreadable)
                damage.Skip(line.Number, $"{TextInput.Quote(line.Text)} is not a report of gpsd's");
        }

        Keep(decoder.Flush());
        damage.Report();
        return fixes;

        void Keep(List<GpsdReport> reports)
        {
            foreach (var report in reports)
            {
                if (report.Fix is not { } fix)
                    continue;
                damage.Keep();
                fixes.Add(fix);
            }
        }
    }
}
