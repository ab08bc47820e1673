using PiLocator.Core.Signals.Collars;

namespace PiLocator.Core.Tests.Collars;

public class LabellingTests
{
    private const double FirstHz = 150e6, MostErrorHz = 25_000;

    [Theory]
    [InlineData(0)]
    [InlineData(-7000)]
    [InlineData(13_000)]
    public void Each_gets_its_own_name_though_the_dongle_is_off_by_more_than_their_spacing(double errorHz)
    {
        var list = At(0, 10, 20, 40, 50, 75, 85, 95, 120, 130);
        var random = new Random(1);
        var heard = list.All.Skip(1).Select(beacon => new Unnamed(beacon.FrequencyHz + errorHz + random.Next(-1200, 1200)));

        var labelling = Labelling.Of(list, [.. heard, new(FirstHz + 62_000 + errorHz)], MostErrorHz);

        Assert.Equal([.. list.All.Skip(1), null], labelling.Labels.Select(label => label.Beacon));
        Assert.All(labelling.Labels, label => Assert.InRange(label.Probability, 0.9, 1));
        Assert.Equal(errorHz, labelling.ReceiverErrorHz!.Value, 600.0);
    }

    [Fact]
    public void One_heard_midway_between_two_labels_is_unsure_until_the_others_show_the_dongles_error()
    {
        var list = At(0, 10, 33, 60);
        Unnamed[] heard = [new(FirstHz + 4800), new(FirstHz + 38_100), new(FirstHz + 64_600)];

        Assert.InRange(Labelling.Of(list, heard[..1], MostErrorHz).Labels[0].Probability, 0.3, 0.7);
        var label = Labelling.Of(list, heard, MostErrorHz).Labels[0];
        Assert.Equal(list.All[0], label.Beacon);
        Assert.InRange(label.Probability, 0.95, 1);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(75)]
    public void A_plain_crystals_usual_error_gives_no_sure_wrong_name_on_even_labels(double ppm)
    {
        var list = At(0, 10, 20, 30, 40, 50, 60, 70);
        var sending = list.All.Skip(2).Take(4).ToArray();

        var labels = Labelling.Of(list, [.. sending.Select(each => new Unnamed(each.FrequencyHz * (1 + ppm / 1e6)))], MostErrorHz)
            .Labels;

        Assert.All(labels.Zip(sending), pair => Assert.True(pair.First.Beacon == pair.Second || pair.First.Probability < 0.9));
    }

    [Fact]
    public void An_error_of_a_whole_spacing_is_named_until_what_is_heard_or_known_rules_it_out()
    {
        var list = At(0, 10, 20, 30, 40, 50);
        Unnamed[] all = [.. list.All.Select(beacon => new Unnamed(beacon.FrequencyHz))];

        Assert.Equal(10_000, Math.Abs(Labelling.Of(list, all[1..^1], MostErrorHz).RivalErrorHz!.Value), 800.0);
        Assert.Null(Labelling.Of(list, all, MostErrorHz).RivalErrorHz);
        Assert.Null(Labelling.Of(list, all[1..^1], mostErrorHz: 3000).RivalErrorHz);
    }

    [Fact]
    public void A_stranger_that_is_heard_alone_is_not_surely_a_listed_one()
    {
        var label = Labelling.Of(At(0), [new(FirstHz + 15_000)], MostErrorHz).Labels[0];

        Assert.True(label.Beacon is null || label.Probability < 0.9);
    }

    [Fact]
    public void Two_on_one_frequency_are_told_apart_by_their_rates_and_are_unsure_without()
    {
        var list = new BeaconList([new("slow", FirstHz, 40), new("fast", FirstHz, 60)]);

        var byRate = Labelling.Of(list, [new(FirstHz - 300, 61), new(FirstHz + 200, 40)], MostErrorHz).Labels;
        var blind = Labelling.Of(list, [new(FirstHz - 300), new(FirstHz + 200)], MostErrorHz).Labels;

        Assert.Equal(["fast", "slow"], byRate.Select(label => label.Beacon?.Name));
        Assert.All(blind, label => Assert.InRange(label.Probability, 0.3, 0.6));
    }

    [Fact]
    public void Of_a_list_too_wide_for_a_dongle_as_many_as_can_be_are_covered()
    {
        var list = At(-3000, 2000, 0, 900, 2500);

        Assert.Equal(["0", "900", "2000"], list.Covered.Select(beacon => beacon.Name));
    }

    private static BeaconList At(params int[] kilohertz) =>
        new([.. kilohertz.Select(each => new ListedBeacon($"{each}", FirstHz + 1000 * each))]);
}
