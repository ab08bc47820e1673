using PiLocator.Core.Signals;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>Opens a recording by its path, also where that takes a second file or ffmpeg.</summary>
internal static class RecordingFile
{
    public static Recording Open(string path, RecordingOptions options, Action<string>? warn = null)
    {
        if (SigmfStem(path) is { } stem)
        {
            var meta = InputFile.Read(stem + Sigmf.MetaEnding, Sigmf.ReadMeta, warn);
            var dataPath = meta.Dataset is { } name ? Path.Join(Path.GetDirectoryName(stem), name) : stem + Sigmf.DataEnding;

            // A pair that was renamed may still name its old dataset.
            dataPath = File.Exists(dataPath) || !File.Exists(stem + Sigmf.DataEnding) ? dataPath : stem + Sigmf.DataEnding;
            return Owning(InputFile.Open(dataPath, warn), data => Sigmf.Open(data, data, data.KnownLength, meta, options));
        }

        return Owning(InputFile.Open(path, warn), input => input.Kind() switch
        {
            var kind when NeedsFfmpeg(input, kind, options) =>
                Owning(new(Ffmpeg.Decode(input, path), input.Name, warn), wav => RecordingReader.Open(wav, options)),
            ContentKind.Tar when input.IsFromFile => InputFile.Read(path, again => SigmfArchive.Open(again, input, options)),
            ContentKind.SigmfMeta => throw input.Fault($"name it NAME{Sigmf.MetaEnding}, beside NAME{Sigmf.DataEnding}"),
            _ => RecordingReader.Open(input, options),
        });
    }

    /// <summary>A pair is named by either of its files, or by what they have in common. Samples alone are raw IQ.</summary>
    private static string? SigmfStem(string path)
    {
        var ending = Path.GetExtension(path);
        var stem = ending is Sigmf.MetaEnding or Sigmf.DataEnding ? path[..^ending.Length] : File.Exists(path) ? null : path;
        return stem is not null && (ending == Sigmf.MetaEnding || File.Exists(stem + Sigmf.MetaEnding)) ? stem : null;
    }

    // MP3 and AAC may start with no more than eleven set bits, as raw IQ can.
    private static bool NeedsFfmpeg(Input input, ContentKind kind, RecordingOptions options) => kind switch
    {
        ContentKind.Media => true,
        ContentKind.Wav => WavReader.IsCompressed(input.Head),
        ContentKind.Binary when options.Kind == SignalKind.Audio =>
            input.Head is [0xFF, >= 0xE0, ..] && RawIq.Named(input.Name) is null,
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
