using System.Buffers.Binary;
using System.Text;
using Microsoft.Data.Sqlite;

namespace PiLocator.Tests;

internal static class TileFiles
{
    /// <summary>Has GDAL make a plain green MBTiles file of one corner of Maine, where the simulated hunts are.</summary>
    public static async Task<string> MakeAsync(ScratchFolder scratch, string attribution)
    {
        var picture = scratch["green.tif"];
        var tiles = scratch["maine.mbtiles"];
        string[] green = ["-outsize", "512", "512", "-bands", "3", "-burn", "0", "-burn", "200", "-burn", "0"];
        (await Tool.RunAsync("gdal_create",
            [.. green, "-a_srs", "EPSG:4326", "-a_ullr", "-68.62", "45.01", "-68.48", "44.91", picture])).Succeeded();
        (await Tool.RunAsync("gdal_translate", "-of", "MBTILES", picture, tiles)).Succeeded();
        Execute(tiles, "INSERT INTO metadata VALUES ('attribution', $value)", attribution);
        return tiles;
    }

    /// <summary>Has GDAL make vector tiles of a main road that runs north along a meridian, as the manual says to.</summary>
    /// <param name="layer">With <paramref name="field"/> in SQL, names the road as another schema does.</param>
    public static async Task<string> MakeRoadAsync(
        ScratchFolder scratch, double longitude, string? layer = null, string? field = null)
    {
        var region = scratch.Write("region.osm", FormattableString.Invariant($"""
            <osm version="0.6">
              <node id="1" lat="44.92" lon="{longitude}"/><node id="2" lat="45.0" lon="{longitude}"/>
              <way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="name" v="North Road"/></way>
            </osm>
            """));
        var tiles = scratch[$"{layer ?? "area"}.mbtiles"];
        string[] choice = layer is null
            ? ["lines", "-select", "name,highway,waterway"]
            : ["-sql", $"SELECT {field} FROM lines", "-nln", layer];
        (await Tool.RunAsync("ogr2ogr", [tiles, region, .. choice, "-dsco", "MINZOOM=9", "-dsco", "MAXZOOM=14"])).Succeeded();
        return tiles;
    }

    /// <summary>The same PNGs or gzipped vector tiles as PMTiles version 3: one plain directory, and the metadata last.</summary>
    public static string ToPmTiles(string mbtiles)
    {
        var tiles = new SortedDictionary<long, byte[]>();
        var zooms = new SortedSet<byte>();
        byte[] json;
        using (var connection = new SqliteConnection($"Data Source={mbtiles};Pooling=false"))
        {
            connection.Open();
            using var metadata = new SqliteCommand("SELECT value FROM metadata WHERE name = 'json'", connection);
            json = Encoding.UTF8.GetBytes(metadata.ExecuteScalar() as string ?? "{}");
            using var command = new SqliteCommand("SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles", connection);
            using var rows = command.ExecuteReader();
            while (rows.Read())
            {
                var zoom = rows.GetInt32(0);
                zooms.Add((byte)zoom);
                tiles[TileId(zoom, rows.GetInt64(1), (1L << zoom) - 1 - rows.GetInt64(2))] = (byte[])rows[3];
            }
        }

        // The count, then columns: steps of the id, run lengths, lengths, and offsets, where 0 is "after the last".
        var directory = new MemoryStream();
        using var writer = new BinaryWriter(directory);
        long[] numbers =
        [
            tiles.Count,
            .. tiles.Keys.Zip(tiles.Keys.Prepend(0), (id, before) => id - before),
            .. tiles.Select(_ => 1L),
            .. tiles.Values.Select(tile => (long)tile.Length),
            .. tiles.Select((_, i) => i == 0 ? 1L : 0L),
        ];
        Array.ForEach(numbers, writer.Write7BitEncodedInt64);

        var header = new byte[127];
        "PMTiles\u0003"u8.CopyTo(header);
        var end = header.Length + directory.Length;
        var data = tiles.Values.SelectMany(tile => tile).ToArray();
        long[] sections = [header.Length, directory.Length, end + data.Length, json.Length, end, 0, end, data.Length];
        foreach (var (i, value) in sections.Index())
            BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(8 + 8 * i), value);
        byte[] packingAndType = data[0] == 0x1F ? [2, 1] : [1, 2];
        byte[] clusteredPlainTilesAndZooms = [1, 1, .. packingAndType, zooms.Min, zooms.Max];
        clusteredPlainTilesAndZooms.CopyTo(header, 96);

        var path = Path.ChangeExtension(mbtiles, "pmtiles");
        File.WriteAllBytes(path, [.. header, .. directory.ToArray(), .. data, .. json]);
        return path;
    }

    public static void Execute(string file, string statement, object value)
    {
        using var connection = new SqliteConnection($"Data Source={file};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(statement, connection);
        command.Parameters.AddWithValue("$value", value);
        command.ExecuteNonQuery();
    }

    /// <summary>The tiles of all lower zooms, and then the place along Hilbert's curve.</summary>
    private static long TileId(int zoom, long x, long y)
    {
        var id = ((1L << 2 * zoom) - 1) / 3;
        for (var half = 1L << zoom >> 1; half > 0; half >>= 1)
        {
            var isEast = (x & half) != 0;
            var isSouth = (y & half) != 0;
            id += half * half * (isSouth ? isEast ? 2 : 1 : isEast ? 3 : 0);
            if (!isSouth)
                (x, y) = isEast ? (~y, ~x) : (y, x);
        }

        return id;
    }
}
