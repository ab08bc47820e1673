using PiLocator.Devices.Radios;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Radios;

public sealed class ArduinoCounterTests
{
    [Fact]
    public async Task Our_firmware_gives_beeps_with_its_clock_and_the_noise_floor()
    {
        await using var machine = new Machine();
        var radio = machine.Radio($"arduino:{machine.Plug("nano", 115_200).Repeat(_ => Sentences.Counter(3)).Path}");

        var now = machine.Clock.GetTimestamp();
        Assert.Equal(new(now, 712.43, 24.5, 0.1, 3.5, 3.6), await radio.Report<CountedBeep>());
        Assert.Equal(new(now, null, -61.5), await radio.Report<RadioHealth>());
    }

    [Fact]
    public async Task A_reset_between_two_beeps_is_told_although_their_times_still_rise()
    {
        await using var machine = new Machine();
        var port = machine.Plug("nano", 115_200);
        var radio = machine.Radio($"arduino:{port.Path}@115200");
        port.Repeat(_ => Sentences.Checked("PPLCS,1000,1,-61.5,20"));
        await radio.Report<RadioHealth>();

        port.Send(
            Sentences.Counter(1) + Sentences.Checked("PPLCS,600000,1,-61.5,20") + Sentences.Counter(8) + Sentences.Counter(9));

        await radio.Until(() => radio.Reports.OfType<CountedBeep>().Count() == 3);
        Assert.Equal([false, true, false], radio.Reports.OfType<CountedBeep>().Select(beep => beep.AfterReset));
    }

    [Fact]
    public async Task The_papers_counter_is_read_at_the_speed_it_has()
    {
        await using var machine = new Machine();
        var radio = machine.Radio($"arduino:{machine.Plug("nano", 9600).Repeat(_ => "712.4\r\n").Path}");

        machine.Hurry();

        Assert.Equal(new(0, 712.4), await radio.Report<CountedBeep>() with { Arrived = 0 });
        await radio.Until(() => radio.Source.Name.EndsWith("@9600", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_scrap_of_a_damaged_sentence_is_not_taken_for_a_pitch()
    {
        await using var machine = new Machine();
        var radio = machine.Radio(
            $"arduino:{machine.Plug("nano").Repeat(second => $"{Sentences.Counter(second)}$PPLCB,\n1600\n").Path}");

        await radio.Until(() => radio.Reports.Count > 6);

        Assert.All(radio.Reports.OfType<CountedBeep>(), beep => Assert.Equal(712.43, beep.FrequencyHz));
    }

    [Theory]
    [InlineData(100, "turn the radio's volume down")]
    [InlineData(0, "no audio arrives")]
    public async Task A_wrong_level_is_a_warning(int peakPercent, string words)
    {
        await using var machine = new Machine();
        var port = machine.Plug("nano").Repeat(second => Sentences.Checked($"PPLCS,{second}000,1,-70.0,{peakPercent}"));

        var health = await machine.Radio($"arduino:{port.Path}").Report<RadioHealth>(health => health.Warning is not null);

        Assert.Contains(words, health.Warning);
    }

    [Theory]
    [InlineData(true, 6, "has gone silent")]
    [InlineData(false, 31, "unless it is the paper's counter")]
    public async Task Silence_is_a_fault_sooner_from_our_firmware(bool ours, int seconds, string words)
    {
        await using var machine = new Machine();
        var port = machine.Plug("nano");
        var radio = machine.Radio($"arduino:{port.Path}");
        await radio.Until(() => port.IsOpen);
        await radio.Until(() =>
        {
            port.Send(ours ? Sentences.Counter(0) : "712.4\n");
            return !radio.Reports.IsEmpty;
        });

        // Lines that were still on their way start the wait anew.
        await radio.Until(() =>
        {
            machine.Clock.Advance(TimeSpan.FromSeconds(1));
            return !radio.Faults.IsEmpty;
        });

        Assert.Contains(words, radio.Faults.First());
        Assert.True(machine.Clock.GetElapsedTime(radio.Reports.Last().Arrived).TotalSeconds >= seconds - 1);
    }
}
