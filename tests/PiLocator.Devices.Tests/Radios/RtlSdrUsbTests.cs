using PiLocator.Devices.Radios;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Radios;

/// <summary>The real librtlsdr and libusb, over a made-up dongle. A transfer freed in flight fails any test.</summary>
public sealed class RtlSdrUsbTests
{
    // Listing a dongle opens and closes it.
    private static readonly string[] OneRunWithBias = ["open", "close", "open", "bias 1", "bias 0", "close"];

    [Fact]
    public Task Transfers_that_complete_as_they_are_cancelled_spoil_neither_retuning_nor_the_end() =>
        EmulatedDongle.RunAsync(async (machine, dongle) =>
        {
            dongle.Become("late");
            foreach (var searchHz in new[] { 25_000, 100_000 })
            {
                var radio = machine.Radio("rtlsdr", new() { SearchHz = searchHz, BiasTee = true });
                await radio.Until(() => radio.Reports.Count > 20);
                await radio.DisposeAsync();
                await radio.Until(() => dongle.Events[^1] == "close");

                Assert.Empty(radio.Faults);
                Assert.Empty(BlocksAfterALoss(radio));
                Assert.DoesNotContain(radio.Reports, report => report is SampleBlock { AfterGap: true });
            }

            Assert.Equal([.. OneRunWithBias, .. OneRunWithBias], dongle.Events);
        });

    [Fact]
    public Task A_dongle_that_is_pulled_as_it_is_stopped_is_closed() => EmulatedDongle.RunAsync(async (machine, dongle) =>
    {
        dongle.Become("leaving");
        var radio = machine.Radio("rtlsdr");
        await radio.Report<SampleBlock>();

        await radio.DisposeAsync();

        await radio.Until(() => dongle.Events is ["open", "close", "open", "close"]);
    });

    [Fact]
    public Task A_dongle_that_is_unplugged_fails_or_hangs_is_closed_and_taken_up_again() =>
        EmulatedDongle.RunAsync(async (machine, dongle) =>
        {
            var radio = machine.Radio("rtlsdr");
            await radio.Report<SampleBlock>();

            await RecoversFromAsync("unplugged", "is gone");
            await RecoversFromAsync("failing", "only USB errors");
            machine.Hurry();
            await RecoversFromAsync("hung", "no samples");

            await radio.DisposeAsync();
            await radio.Until(() => dongle.Events.Count("close") == dongle.Events.Count("open"));

            async Task RecoversFromAsync(string state, string words)
            {
                radio.Faults.Clear();
                dongle.Become(state);
                await radio.Fault(words);
                radio.Reports.Clear();
                dongle.Become("fine");
                await radio.Report<SampleBlock>();
            }
        });

    [Fact]
    public Task Each_failed_transfer_is_a_gap_and_the_stream_goes_on() => EmulatedDongle.RunAsync(async (machine, dongle) =>
    {
        dongle.Become("flaky");
        var radio = machine.Radio("rtlsdr");

        // More than there are transfers, so each must have been queued again.
        await radio.Until(() => radio.Reports.Count(report => report is SampleBlock { AfterGap: true }) > 16);
        await radio.DisposeAsync();

        Assert.Empty(radio.Faults);
        Assert.Equal(BlocksAfterALoss(radio), radio.Reports.OfType<SampleBlock>().Where(block => block.AfterGap));
    });

    /// <summary>The blocks in which, or before which, the dongle's count of bytes jumps.</summary>
    private static List<SampleBlock> BlocksAfterALoss(Reader<RadioReport> radio)
    {
        var broken = new List<SampleBlock>();
        int? last = null;
        foreach (var block in radio.Reports.OfType<SampleBlock>())
        {
            var bytes = block.Samples.ToArray().Select(sample => (int)Math.Round(127.5 + 127.5 * sample)).ToArray();
            var first = last + 1 ?? bytes[0];
            if (bytes.Where((value, place) => value != (first + place) % 251).Any())
                broken.Add(block);
            last = bytes[^1];
        }
        return broken;
    }
}
