using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Text;

public class ReservoirTests
{
    [Fact]
    public void Of_too_many_records_each_part_and_each_of_two_that_take_turns_keeps_its_share()
    {
        var sample = new Sample("");

        var kept = sample.Read(input => Reservoir.Sample(Enumerable.Range(0, 400_000), input));

        Assert.Equal(kept.Order().Distinct(), kept);
        Assert.All(kept.CountBy(record => (record / 100_000, record % 2)), part => Assert.InRange(part.Value, 12_000, 13_000));
        Assert.Contains("100000 of its 400000 measurements", Assert.Single(sample.Warnings));
    }
}
