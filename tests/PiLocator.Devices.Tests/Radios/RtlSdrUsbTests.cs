using System.Diagnostics;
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

    [Fact]
    public Task A_transfer_that_ends_in_half_a_pair_costs_that_pair_and_does_not_swap_I_and_Q() =>
        EmulatedDongle.RunAsync(async (machine, dongle) =>
        {
            dongle.Become("short");
            var radio = machine.Radio("rtlsdr");

            await radio.Until(() => radio.Reports.Count > 20);
            await radio.DisposeAsync();

            var blocks = radio.Reports.OfType<SampleBlock>().ToArray();
            var bytesSkipped = blocks.Zip(blocks[1..], (before, next) => (BytesOf(next)[0] - BytesOf(before)[^1] + 250) % 251);
            Assert.Equal([0, 2], bytesSkipped.Distinct());
            Assert.Equal(BlocksAfterALoss(radio), blocks.Where(block => block.AfterGap));
        });

    [Fact]
    public Task While_libusb_cannot_wait_the_reader_rests_and_afterwards_it_closes_the_dongle() =>
        EmulatedDongle.RunAsync(async (machine, dongle) =>
        {
            var radio = machine.Radio("rtlsdr");
            await radio.Report<SampleBlock>();

            var starved = Stopwatch.StartNew();
            dongle.Become("starved");
            await radio.Until(() => dongle.Events.Count("poll failed") > 30);
            Assert.InRange(dongle.Events.Count("poll failed"), 0, starved.ElapsedMilliseconds / 5);

            var stopping = radio.DisposeAsync();
            dongle.Become("fine");
            await stopping;
            await radio.Until(() => dongle.Events[^1] == "close");
        });

    private static int[] BytesOf(SampleBlock block) =>
        [.. block.Samples.ToArray().Select(sample => (int)Math.Round(127.5 + 127.5 * sample))];

    /// <summary>The blocks in which, or before which, the dongle's count of bytes jumps.</summary>
    private static List<SampleBlock> BlocksAfterALoss(Reader<RadioReport> radio)
    {
        var broken = new List<SampleBlock>();
        int? last = null;
        foreach (var block in radio.Reports.OfType<SampleBlock>())
        {
            var bytes = BytesOf(block);
            var first = last + 1 ?? bytes[0];
            if (bytes.Where((value, place) => value != (first + place) % 251).Any())
                broken.Add(block);
            last = bytes[^1];
        }
        return broken;
    }
}
