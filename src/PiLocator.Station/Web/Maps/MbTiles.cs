using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using PiLocator.Core;
using PiLocator.Formats.State;

namespace PiLocator.Station.Web.Maps;

/// <summary>An MBTiles 1.3 file: an SQLite database of pictures or vector tiles, whose rows count from the south.</summary>
internal sealed class MbTiles
{
    public const string VectorType = "application/vnd.mapbox-vector-tile";

    private const int DeepestZoom = 30;

    private readonly string _source;
    private readonly bool _rowsFromNorth;

    /// <exception cref="InputException">It holds no tiles that the page can draw.</exception>
    public MbTiles(string path)
    {
        // Immutable, since a file left in WAL mode would need a folder that can be written. Unpooled, since it may be replaced.
        var escaped = string.Join('/', Path.GetFullPath(path).Split('/').Select(Uri.EscapeDataString));
        var source = new SqliteConnectionStringBuilder
        {
            DataSource = $"file:{escaped}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        _source = source.ToString();
        try
        {
            if (Ask("SELECT tile_data FROM tiles LIMIT 1") is not byte[] first)
                throw new InputException("it holds no tiles");
            var type = KindOf(first)?.MediaType ?? throw new InputException("its tiles are neither pictures nor vector tiles");
            _rowsFromNorth = Metadata("scheme") == "xyz";
            Tiles = new(Zoom("min"), Zoom("max"), Metadata("attribution") ?? "", type == VectorType, Bounds(), Layers());
        }
        catch (SqliteException error)
        {
            throw new InputException($"it is not a whole MBTiles file: {error.Message.TrimEnd('.')}");
        }
    }

    public TilesDto Tiles { get; }

    /// <summary>By its first bytes, since one file may mix formats; null for what is no tile.</summary>
    public static (string MediaType, string? Encoding)? KindOf(ReadOnlySpan<byte> tile) => tile switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => ("image/png", null),
        [0xFF, 0xD8, ..] => ("image/jpeg", null),
        [_, _, _, _, _, _, _, _, (byte)'W', (byte)'E', (byte)'B', (byte)'P', ..] => ("image/webp", null),
        [_, _, _, _, _, _, _, _, (byte)'a', (byte)'v', (byte)'i', (byte)'f', ..] => ("image/avif", null),
        [0x1F, 0x8B, ..] => (VectorType, "gzip"),
        [0x78, ..] => (VectorType, "deflate"),

        // Protobuf's tag of a layer.
        [0x1A, ..] => (VectorType, null),
        _ => null,
    };

    /// <summary>Null where there is none, or the file is damaged.</summary>
    /// <param name="y">From the north, as on the web.</param>
    public byte[]? Read(int zoom, int x, int y)
    {
        try
        {
            return zoom is < 0 or > DeepestZoom ? null : Ask(
                "SELECT tile_data FROM tiles WHERE zoom_level = $zoom AND tile_column = $column AND tile_row = $row",
                new("$zoom", zoom), new("$column", x), new("$row", _rowsFromNorth ? y : (1L << zoom) - 1 - y)) as byte[];
        }
        catch (SqliteException)
        {
            return null;
        }
    }

    /// <summary>Without an index, finding it among the tiles reads the whole file.</summary>
    private int Zoom(string end) => int.TryParse(Metadata($"{end}zoom"), CultureInfo.InvariantCulture, out var zoom)
        ? zoom
        : (int)(Ask($"SELECT {end}(zoom_level) FROM tiles") as long? ?? 0);

    private double[]? Bounds()
    {
        var degrees = (Metadata("bounds") ?? "").Split(',')
            .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN)
            .ToArray();
        return degrees.Length == 4 && degrees.All(double.IsFinite) ? degrees : null;
    }

    /// <summary>None where the file does not list them, or not as it should.</summary>
    private string[] Layers()
    {
        try
        {
            using var json = JsonDocument.Parse(Metadata("json") ?? "{}");
            return [.. json.RootElement.GetProperty("vector_layers").EnumerateArray().Select(it => $"{it.GetProperty("id")}")];
        }
        catch (Exception fault) when (fault is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return [];
        }
    }

    private string? Metadata(string name) => Ask("SELECT 1 FROM sqlite_master WHERE name = 'metadata'") is null
        ? null
        : Ask("SELECT CAST(value AS TEXT) FROM metadata WHERE name = $name", new SqliteParameter("$name", name)) as string;

    private object? Ask(string query, params SqliteParameter[] values)
    {
        using var connection = new SqliteConnection(_source);
        connection.Open();
        using var command = new SqliteCommand(query, connection);
        command.Parameters.AddRange(values);
        return command.ExecuteScalar();
    }
}
