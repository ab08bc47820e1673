using System.Buffers.Binary;
using PiLocator.Core;

namespace PiLocator.Station.Web.Maps;

/// <summary>A file of map tiles, told by its content.</summary>
/// <param name="Database">Null for PMTiles, which the page reads itself, by ranges of bytes.</param>
internal sealed record MapFile(string Path, long Bytes, DateTime Written, MbTiles? Database)
{
    // The header of PMTiles version 3: its length, and where its fields lie.
    private const int HeaderBytes = 127, VersionAt = 7, InternalPackingAt = 97, TilePackingAt = 98, TypeAt = 99;
    private const int Gzip = 2, Mvt = 1, Avif = 5;

    /// <summary>The offset and length of the root directory, metadata, leaf directories and tiles. Any may come last.</summary>
    private static readonly int[] SectionsAt = [8, 24, 40, 56];

    /// <exception cref="InputException">It is no map that the page can draw.</exception>
    public static MapFile Open(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
            throw new InputException("there is no such file");

        Span<byte> header = stackalloc byte[HeaderBytes];
        using (var stream = file.OpenRead())
            stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (header.StartsWith("SQLite format 3"u8))
            return new(file.FullName, file.Length, file.LastWriteTimeUtc, new(path));
        if (!header.StartsWith("PMTiles"u8) || header[VersionAt] != 3)
            throw new InputException("it is neither an MBTiles file nor a PMTiles file of version 3");

        foreach (var at in SectionsAt)
        {
            var offset = BinaryPrimitives.ReadUInt64LittleEndian(header[at..]);
            var length = BinaryPrimitives.ReadUInt64LittleEndian(header[(at + sizeof(ulong))..]);
            if (file.Length < HeaderBytes || length > 0 && (UInt128)offset + length > (UInt128)file.Length)
                throw new InputException("it is cut short");
        }

        if (header[InternalPackingAt] > Gzip || header[TilePackingAt] > Gzip)
            throw new InputException("it is not compressed with gzip");
        if (header[TypeAt] is < Mvt or > Avif)
            throw new InputException("its tiles are neither pictures nor vector tiles");
        return new(file.FullName, file.Length, file.LastWriteTimeUtc, null);
    }
}
