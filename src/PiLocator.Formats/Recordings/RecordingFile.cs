using PiLocator.Core.Detection;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>Opens a recording by its path, also where that takes a second file or ffmpeg.</summary>
internal static class RecordingFile
{
    public static Recording Open(string path, RecordingOptions options, Action<string>? warn = null)
    {
        if (SigmfStem(path) is { } stem)
        {
            using var meta = InputFile.Open(stem + Sigmf.MetaEnding, warn);
            return Owning(InputFile.Open(stem + Sigmf.DataEnding, warn), data => Sigmf.Open(meta, data, options));
        }

        return Owning(InputFile.Open(path, warn), input => input.Kind() switch
        {
            var kind when NeedsFfmpeg(input, kind, options) =>
                Owning(new(Ffmpeg.Decode(input, path), input.Name, warn), wav => RecordingReader.Open(wav, options)),
            ContentKind.Tar when File.Exists(path) => Sigmf.OpenArchive(input, options, () => InputFile.Open(path, warn)),
            ContentKind.SigmfMeta => throw input.Fault($"SigMF metadata must be named NAME{Sigmf.MetaEnding}, beside NAME{Sigmf.DataEnding}"),
            _ => RecordingReader.Open(input, options),
        });
    }

    /// <summary>A pair is named by either of its files, or by what they have in common. Samples alone are raw IQ.</summary>
    private static string? SigmfStem(string path) =>
        path.EndsWith(Sigmf.MetaEnding, StringComparison.Ordinal) ? path[..^Sigmf.MetaEnding.Length]
        : (path.EndsWith(Sigmf.DataEnding, StringComparison.Ordinal) ? path[..^Sigmf.DataEnding.Length] : File.Exists(path) ? null : path) is { } stem
            && File.Exists(stem + Sigmf.MetaEnding) ? stem
        : null;

    // MP3 and AAC may start with no more than eleven set bits, as raw IQ can.
    private static bool NeedsFfmpeg(Input input, ContentKind kind, RecordingOptions options) => kind switch
    {
        ContentKind.Media => true,
        ContentKind.Wav => WavReader.IsCompressed(input.Head),
        ContentKind.Binary => options.Kind == SignalKind.Audio && input.Head is [0xFF, >= 0xE0, ..] && RawIq.Named(input.Name) is null,
        _ => false,
    };

    private static Recording Owning(Input input, Func<Input, Recording> open)
    {
        try
        {
            return open(input);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }
}
