using System.Text.Json;
using PiLocator.Core;
using PiLocator.Core.Signals;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>What a NAME.sigmf-meta says.</summary>
/// <param name="Dataset">The samples' file, in the same folder, where that is not NAME.sigmf-data.</param>
internal sealed record SigmfMeta(Description Description, string? Dataset, long HeaderBytes, long TrailingBytes);

/// <summary>SigMF 1.2: samples in NAME.sigmf-data, described by JSON in NAME.sigmf-meta.</summary>
internal static class Sigmf
{
    public const string MetaEnding = ".sigmf-meta", DataEnding = ".sigmf-data";

    private const double LargestSlipS = 0.1, LargestClockError = 2e-4, LongestS = 1e8;

    /// <param name="data">The dataset's bytes: the input itself, or a part of it.</param>
    /// <param name="length">Of the dataset, if that is known.</param>
    public static Recording Open(Input input, Stream data, long? length, SigmfMeta meta, RecordingOptions options)
    {
        if (options.Kind == SignalKind.Audio && meta.Description.Channels == 2)
            throw input.Fault($"this SigMF recording is IQ{input.Remedy("it goes in --iq")}");

        var samples = new Part(data, meta.HeaderBytes, length - meta.TrailingBytes ?? long.MaxValue);
        return RecordingReader.Assemble(input, samples, options, meta.Description);
    }

    public static SigmfMeta ReadMeta(Input meta)
    {
        if (meta.Kind() is not (ContentKind.SigmfMeta or ContentKind.Json))
            throw meta.IsNot("SigMF metadata");
        try
        {
            using var json = JsonDocument.Parse(meta.ReadText(), new() { MaxDepth = Limits.Nesting, AllowTrailingCommas = true });
            var global = json.RootElement.GetProperty("global");
            var captures = Member(json.RootElement, "captures")?.EnumerateArray().ToList() ?? [];
            var headersBytes = captures.ConvertAll(capture => Count(capture, "core:header_bytes"));
            if (Number(global, "core:num_channels") > 1 || headersBytes.Skip(1).Any(bytes => bytes > 0))
                throw meta.Fault("SigMF with several channels, or with headers among the samples, cannot be read");

            var (encoding, channels) = DataType(meta, global.GetProperty("core:datatype").GetString() ?? "");
            var rateHz = Number(global, "core:sample_rate");
            var start = Start(meta, captures, rateHz, Number(global, "core:offset") ?? 0);
            CheckIndices(meta, captures, rateHz);
            WarnOfExtensions(meta, global);
            var description = new Description(encoding, channels, rateHz, Center(meta, captures), start);
            return new(description, Dataset(meta, global), headersBytes.FirstOrDefault(), Count(global, "core:trailing_bytes"));
        }
        catch (JsonException fault)
        {
            throw meta.Fault(fault.LineNumber + 1 ?? 1, $"not JSON, or nested deeper than the limit of {Limits.Nesting} levels");
        }
        catch (FormatException fault)
        {
            throw meta.Fault(fault.Message);
        }
        catch (Exception fault) when (fault is KeyNotFoundException or InvalidOperationException)
        {
            throw meta.Fault("not SigMF metadata: global/core:datatype is missing, or a field is of the wrong kind", fault);
        }
    }

    private static (SampleEncoding, int Channels) DataType(Input meta, string name)
    {
        SampleType? type = name.Split('_')[0] is ['c' or 'r', .. var value]
            ? value switch
            {
                "u8" => SampleType.U8,
                "i8" => SampleType.S8,
                "u16" => SampleType.U16,
                "i16" => SampleType.S16,
                "u32" => SampleType.U32,
                "i32" => SampleType.S32,
                "f32" => SampleType.F32,
                "f64" => SampleType.F64,
                _ => null,
            }
            : null;
        return type is { } known
            ? (new(known, name.EndsWith("_be", StringComparison.Ordinal)), name[0] == 'c' ? 2 : 1)
            : throw meta.Fault($"samples of the type {TextInput.Quote(name)} cannot be read");
    }

    private static double? Center(Input meta, List<JsonElement> captures) =>
        captures.Select(capture => Number(capture, "core:frequency")).Where(hertz => hertz > 0).Distinct().ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw meta.Fault("the radio was retuned during this recording; cut out a part with one centre frequency"),
        };

    /// <summary>Each capture with a time tells when sample 0 was. If they differ, samples are missing between them.</summary>
    private static DateTime? Start(Input meta, List<JsonElement> captures, double? rateHz, double firstIndex)
    {
        DateTime? start = null;
        foreach (var capture in captures)
        {
            var samples = (Number(capture, "core:sample_start") ?? 0) - firstIndex;
            var sinceStartS = samples > 0 ? samples / rateHz ?? double.NaN : 0;
            if (Member(capture, "core:datetime")?.GetString() is not { } text || sinceStartS is not (>= 0 and < LongestS))
                continue;

            var implied = Time(meta, text).AddSeconds(-sinceStartS);
            if (Math.Abs((implied - (start ??= implied)).TotalSeconds) > LargestSlipS + LargestClockError * sinceStartS)
                throw meta.Fault($"the recording has a gap before {text}; cut out a part without one");
        }

        return start;
    }

    /// <summary>The radio's own count of samples runs ahead of the file's where some were lost.</summary>
    private static void CheckIndices(Input meta, List<JsonElement> captures, double? rateHz)
    {
        var leads = captures.ConvertAll(capture => Number(capture, "core:global_index") - Count(capture, "core:sample_start"));
        if (leads.Max() - leads.Min() is > 0 and var lost)
        {
            if (!(lost / rateHz <= LargestSlipS))
                throw meta.Fault($"the recording has a gap of {lost} samples; cut out a part without one");
            meta.Warn($"{lost} samples were lost during the recording");
        }
    }

    private static void WarnOfExtensions(Input meta, JsonElement global)
    {
        if (Member(global, "core:extensions") is not { ValueKind: JsonValueKind.Array } extensions)
            return;
        var needed = extensions.EnumerateArray()
            .Where(each => each.ValueKind == JsonValueKind.Object && Member(each, "optional")?.ValueKind == JsonValueKind.False)
            .Select(each => TextInput.Quote($"{Member(each, "name")}"));
        if (needed.FirstOrDefault() is { } name)
            meta.Warn($"it says that it needs the extension {name}, which is passed over");
    }

    private static string? Dataset(Input meta, JsonElement global) => Member(global, "core:dataset")?.GetString() switch
    {
        null or "" when Member(global, "core:metadata_only")?.ValueKind == JsonValueKind.True =>
            throw meta.Fault("this is metadata only, with no samples"),

        // A path is not allowed there, and is never followed.
        { Length: > 0 } name when !name.AsSpan().ContainsAny("/\\:\0") => name,
        _ => null,
    };

    private static DateTime Time(Input meta, string text)
    {
        try
        {
            return TimeText.Parse(text);
        }
        catch (InputException fault)
        {
            throw meta.Fault($"core:datetime {fault.Message}");
        }
    }

    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null ? member : null;

    // Some programs put their numbers in quotes.
    private static double? Number(JsonElement parent, string name) => Member(parent, name)?.ToString() is { } text
        ? NumberText.Plain(text) ?? throw new FormatException($"{name} {TextInput.Quote(text)} is not a number")
        : null;

    private static long Count(JsonElement parent, string name) => (long)Math.Max(Number(parent, name) ?? 0, 0);

    /// <summary>A stream's bytes from one place up to another.</summary>
    private sealed class Part(Stream whole, long from, long to) : ForwardStream
    {
        private long _at;

        public override int Read(Span<byte> buffer)
        {
            while (_at < from && Take(buffer, from) > 0)
                continue;
            return Take(buffer, to);
        }

        private int Take(Span<byte> buffer, long end)
        {
            var count = whole.Read(buffer[..(int)Math.Clamp(end - _at, 0, buffer.Length)]);
            _at += count;
            return count;
        }
    }
}
