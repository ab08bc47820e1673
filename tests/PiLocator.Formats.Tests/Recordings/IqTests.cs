using System.Formats.Tar;
using CsCheck;
using PiLocator.Core;
using PiLocator.Core.Signals;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Tests.Text;

namespace PiLocator.Formats.Tests.Recordings;

public class IqTests
{
    private const string Meta = """
        {"global": {"core:datatype": "ci16_be", "core:sample_rate": 48000, "core:version": "1.2.0"},
         "captures": [{"core:sample_start": 0, "core:frequency": 433.17e6, "core:datetime": "2026-05-10T14:03:07.25Z"}]}
        """;

    [Theory]
    [InlineData("SDRSharp_20260510_140307Z_433170000Hz_IQ.wav", 433.17e6, null, "UTC")]
    [InlineData("SDRSharp_20260510_140307Z_433170kHz_IQ.wav", 433.17e6, null, "UTC")]
    [InlineData("IQ/2026_05_10/14-03-07_433170000Hz.wav", 433.17e6, null, "local")]
    [InlineData("HDSDR_20260510_140307Z_433170kHz_RF.wav", 433.17e6, null, "UTC")]
    [InlineData("baseband_433170000Hz_14-03-07_10-05-2026.wav", 433.17e6, null, "local")]
    [InlineData("at 250k/gqrx_20260510_140307_433170000_1800000_fc.raw", 433.17e6, 1.8e6, "UTC")]
    [InlineData("gqrx_20260510_140307_433170000.wav", 433.17e6, null, "UTC")]
    [InlineData("20260510T140307Z_77500_AB12cd_iq.wav", 77.5e3, null, "UTC")]
    [InlineData("g001_433.92M_250k.cu8", 433.92e6, 250e3, null)]
    [InlineData("hunt_433.92MHz_1.024Msps.cs16.gz", 433.92e6, 1.024e6, null)]
    [InlineData("hunt_433.92M_2.4M.cu8", 433.92e6, 2.4e6, null)]
    [InlineData("RTL-SDR-20260510_140307-433_92MHz-1MSps-1MHz.complex16s", 433.92e6, 1e6, "local")]
    [InlineData("Recording 2026-05-10 14.03.07.m4a", null, null, "local")]
    [InlineData("mast_5m_take_12345678_999999.cu8", null, null, null)]
    public void A_name_tells_centre_rate_and_start(string name, double? centerHz, double? rateHz, string? zone)
    {
        var told = RecordingName.Read(name);
        Assert.Equal((centerHz, rateHz), (told.CenterHz, told.RateHz));
        Assert.Equal(zone is null ? null : Sample.Utc("2026-05-10 14:03:07"), told.Start);
        Assert.Equal(zone != "UTC", told.StartIsLocal);
    }

    [Theory]
    [InlineData("cu8", 1 / 255.0)]
    [InlineData("cs8", 1 / 256.0)]
    [InlineData("cs16", 1 / 65536.0)]
    [InlineData("cf32", 0)]
    public void Raw_samples_read_back_by_their_name_or_by_their_look(string format, double tolerance) =>
        Gen.Select(Gen.Int, Gen.Double[0.005, 0.2], Gen.Bool).ForAll(
            (seed, level, isNamed) =>
            {
                var noise = Noise(seed, level);
                var heard = new Sample(Encode(noise, format), $"g001_433.92M_250k.{(isNamed ? format : "bin")}")
                    .ReadCleanly(Heard.Iq);
                Assert.Equal((new(SignalKind.Iq, 250e3, 433.92e6), noise.Length), (heard.Format, heard.Samples.Length));
                Assert.InRange(noise.Zip(heard.Samples).Max(pair => Math.Abs(pair.First - pair.Second)), 0, tolerance + 1e-6);
            },
            draws: 40);

    [Theory]
    [InlineData("cs16", "cu8")]
    [InlineData("cu8", "cf32")]
    [InlineData("cf32", "cs16")]
    public void Samples_that_are_not_what_their_name_says_are_refused(string format, string ending) => Assert.Contains(
        $"named as {ending}, but looks like {format}", new Sample(Encode(Noise(1, 0.05), format), $"250k.{ending}")
            .Refusal(Heard.Iq));

    [Fact]
    public void The_rate_must_be_known_and_a_centre_that_is_not_is_the_carrier()
    {
        var sample = new Sample(Encode(Noise(1, 0.05), "cu8"), "dongle.cu8");
        Assert.Contains("--sample-rate", sample.Refusal(Heard.Iq));
        Assert.EndsWith("is not known; choose a WAV recording", sample.Refusal(input =>
        {
            input.SuggestsFlags = false;
            return Heard.Iq(input);
        }));
        var format =
            sample.Read(input => RecordingReader.Open(input, new(SignalKind.Iq) { RateHz = 8000, CarrierHz = 150e6 }).Format);
        Assert.Equal(new(SignalKind.Iq, 8000, 150e6), format);
        Assert.Contains("taken as 150 MHz", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void A_long_recording_takes_no_more_memory_than_a_short_one()
    {
        static long Allocated(int megabytes)
        {
            var sample = new Sample(new byte[megabytes << 20], "433M_250k.cs16");
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(megabytes << 19,
                sample.Read(input => RecordingReader.Open(input, new(SignalKind.Iq)).Blocks().Sum(block => block.Length)));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var brief = Allocated(1);
        Assert.InRange(Allocated(20), 0, brief + 10_000);
    }

    [Theory]
    [InlineData("pair/hunt.sigmf-meta")]
    [InlineData("pair/hunt.sigmf-data")]
    [InlineData("pair/hunt")]
    [InlineData("hunt.sigmf")]
    public void SigMF_is_opened_by_any_of_its_names(string name)
    {
        var heard = ReadSigmf(Meta, name);
        Assert.Equal((new(SignalKind.Iq, 48_000, 433.17e6), Sample.Utc("2026-05-10 14:03:07.25")), (heard.Format, heard.Start));
        Assert.Equal([0.25f, -0.5f], heard.Samples);
    }

    [Theory]
    [InlineData("ci16_be", "ci4", "type 'ci4' cannot be read")]
    [InlineData("48000", "\"fast\"", "core:sample_rate 'fast' is not a number")]
    [InlineData("48000", "48000, \"core:num_channels\": 2", "several channels")]
    [InlineData("}]", "}, {\"core:sample_start\": 9, \"core:frequency\": 434e6}]", "retuned")]
    [InlineData("}]", "}, {\"core:sample_start\": 48000, \"core:datetime\": \"2026-05-10T14:04:00Z\"}]", "has a gap")]
    [InlineData("Z\"}]", "Z\", \"core:global_index\": 7}, {\"core:sample_start\": 9, \"core:global_index\": 9016}]", "of 9000")]
    [InlineData("48000", "48000, \"core:metadata_only\": true", "metadata only")]
    [InlineData("}]", "}", "line 2: not JSON")]
    public void SigMF_that_would_be_misread_is_refused(string part, string replacement, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => ReadSigmf(Meta.Replace(part, replacement), "pair/hunt")).Message);

    [Fact]
    public void SigMF_that_names_a_dataset_in_another_folder_is_read_from_its_own_pair()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["pair"]);
        folder.Write("pair/hunt.sigmf-meta", Meta.Replace("48000", "48000, \"core:dataset\": \"../other\""));
        File.WriteAllBytes(folder["pair/hunt.sigmf-data"], [0x20, 0, 0xC0, 0]);
        File.WriteAllBytes(folder["other"], [1, 2, 3, 4]);

        Assert.Equal([0.25f, -0.5f], Heard.From(RecordingFile.Open(folder["pair/hunt"], new(SignalKind.Iq))).Samples);
    }

    [Fact]
    public void SigMF_may_describe_another_programs_file_with_a_header_and_a_trailer()
    {
        using var folder = new ScratchFolder();
        folder.Write("hunt.sigmf-meta", """
            {"global": {"core:datatype": "cu32_be", "core:sample_rate": 8000, "core:dataset": "x.dat", "core:trailing_bytes": 8},
             "captures": [{"core:sample_start": 0, "core:header_bytes": 3, "core:frequency": 433e6}]}
            """);
        File.WriteAllBytes(folder["x.dat"], [.. "top"u8, 0xA0, 0, 0, 0, 0x40, 0, 0, 0, .. "the tail"u8]);

        Assert.Equal([0.25f, -0.5f], Heard.From(RecordingFile.Open(folder["hunt"], new(SignalKind.Iq), Assert.Fail)).Samples);
    }

    // The headers' checksums are zlib's.
    [Theory]
    [InlineData("80BB00000020FB69020000001B90006A0000000010000000000000002FF1E79C", "002000C0", "2026-05-10 14:03:07")]
    [InlineData("80BB00000020FB690200000072EA32129E01000018000000000000004B6F4424", "000020000000C0FF", "2026-05-10 14:03:07.25")]
    public void SDRangels_header_tells_all(string header, string samples, string start)
    {
        var heard = new Sample(Convert.FromHexString(header + samples), "any name").ReadCleanly(Heard.Iq);

        Assert.Equal((new(SignalKind.Iq, 48_000, 10_368e6), Sample.Utc(start)), (heard.Format, heard.Start));
        Assert.Equal([0.25f, -0.5f], heard.Samples);
    }

    [Fact]
    public void SDRangels_samples_are_not_guessed_at_behind_a_damaged_header() =>
        Assert.Contains("header is damaged", new Sample(Encode(Noise(1, 0.05), "cs16"), "250k.sdriq").Refusal(Heard.Iq));

    private static Heard ReadSigmf(string meta, string name)
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["pair"]);
        folder.Write("pair/hunt.sigmf-meta", meta);
        File.WriteAllBytes(folder["pair/hunt.sigmf-data"], [0x20, 0, 0xC0, 0]);
        TarFile.CreateFromDirectory(folder["pair"], folder["hunt.sigmf"], includeBaseDirectory: true);
        return Heard.From(RecordingFile.Open(folder[name], new(SignalKind.Iq)));
    }

    private static float[] Noise(int seed, double level)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 4096)
            .Select(_ => (float)(level * Enumerable.Range(0, 4).Sum(_ => 2 * random.NextDouble() - 1)))];
    }

    private static byte[] Encode(float[] samples, string format)
    {
        var bytes = new MemoryStream();
        using (var writer = RecordingWriter.Cu8(bytes))
            writer.Write(samples);
        return format switch
        {
            "cu8" => bytes.ToArray(),
            "cs8" => [.. samples.Select(value => (byte)(sbyte)Math.Round(value * 128))],
            "cs16" => Wav.Shorts([.. samples.Select(value => (short)Math.Round(value * 32768))]),
            _ => [.. samples.SelectMany(BitConverter.GetBytes)],
        };
    }
}
