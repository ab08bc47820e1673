using System.Formats.Tar;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>The first recording in a .sigmf file, which is a tar archive.</summary>
internal static class SigmfArchive
{
    /// <summary>It takes two passes over the archive, since the samples mostly come before their description.</summary>
    public static Recording Open(Input firstPass, Input secondPass, RecordingOptions options)
    {
        var meta = Find(firstPass, Sigmf.MetaEnding);
        var description = Sigmf.ReadMeta(new(meta.DataStream!, firstPass.Name));
        var data = Find(secondPass, meta.Name[..^Sigmf.MetaEnding.Length] + Sigmf.DataEnding);
        return Sigmf.Open(secondPass, data.DataStream!, data.Length, description, options);
    }

    private static TarEntry Find(Input input, string ending)
    {
        try
        {
            // The reader is left undisposed, since that would close the entry. A Mac adds a "._NAME" to each file.
            var archive = new TarReader(input, leaveOpen: true);
            while (archive.GetNextEntry() is { } entry)
            {
                if (entry.DataStream is not null && entry.Name.EndsWith(ending, StringComparison.Ordinal)
                    && Path.GetFileName(entry.Name) is not ['.', '_', ..])
                    return entry;
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException or FormatException
            or OverflowException or InvalidOperationException or NotSupportedException or ArgumentException)
        {
            throw input.Fault("the archive is damaged or cut off", fault);
        }

        throw input.Fault($"not a SigMF recording: the archive holds no {TextInput.Quote(ending)} file");
    }
}
