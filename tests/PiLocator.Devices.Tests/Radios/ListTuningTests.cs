using PiLocator.Core.Signals.Collars;
using PiLocator.Devices.Radios;

namespace PiLocator.Devices.Tests.Radios;

public class ListTuningTests
{
    [Theory]
    [InlineData(20, 10_000, 240_000)]
    [InlineData(50, 10_000, 960_000)]
    [InlineData(50, 41_000, 2_400_000)]
    public void A_dongle_is_tuned_to_hold_them_all_with_its_spike_between_two(int count, double apartHz, double rateHz)
    {
        var list = new BeaconList([.. Enumerable.Range(0, count).Select(i => new ListedBeacon($"{i}", 150e6 + i * apartHz))]);

        var format = new RadioTuning { Beacons = list }.Format;

        Assert.Equal(rateHz, format.RateHz);
        Assert.All(list.All, beacon => Assert.InRange(Math.Abs(beacon.FrequencyHz - format.CenterHz), 4000, 0.45 * rateHz));
    }
}
