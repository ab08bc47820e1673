using System.IO.Compression;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>One file of a hunt's .zip, unpacked as it is read.</summary>
internal sealed class ZippedFile(ZipArchive zip, Stream entry) : ForwardStream
{
    /// <summary>Null where the zip has no such file.</summary>
    public static ZippedFile? Open(string path, string file)
    {
        ZipArchive? zip = null;
        try
        {
            zip = ZipFile.OpenRead(path);
            var entries = zip.Entries.Where(entry => entry.Name == file).ToList();
            if (entries.Count > 1)
                throw new InputException($"{path} holds several hunts; unpack it, and name their folders");
            if (entries is not [var only])
                return null;

            // No entry gives more than the length that it states.
            var mostBytes = Limits.FreelyUnpackedBytes + Limits.UnpackedRatio * new FileInfo(path).Length;
            if (only.Length > Math.Min(mostBytes, Limits.LogBytes))
                throw new InputException($"{path}: its {file} unpacks to more than a hunt can hold");

            var opened = new ZippedFile(zip, only.Open());
            zip = null;
            return opened;
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{path} is not a .zip, or is damaged", fault);
        }
        finally
        {
            zip?.Dispose();
        }
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return entry.Read(buffer);
        }
        catch (InvalidDataException fault)
        {
            throw new IOException("the .zip is damaged", fault);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            entry.Dispose();
            zip.Dispose();
        }

        base.Dispose(disposing);
    }
}
