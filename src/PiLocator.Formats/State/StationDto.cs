namespace PiLocator.Formats.State;

/// <summary><c>GET /api/station</c>: what the station offers.</summary>
/// <param name="Formats">The extensions that a hunt can be downloaded with.</param>
/// <param name="Tiles">Null unless the map is MBTiles, which is served a tile at a time.</param>
internal sealed record StationDto(IEnumerable<string> Formats, TilesDto? Tiles, MapDto? Map, long MostMapBytes);

/// <param name="Edition">Tells it from the last.</param>
/// <param name="Removable">It was loaded from the page.</param>
internal sealed record MapDto(long Bytes, string Edition, bool Removable);

/// <param name="Bounds">West, south, east and north.</param>
/// <param name="Layers">The names of the vector layers, if the file lists them.</param>
internal sealed record TilesDto(
    int MinZoom, int MaxZoom, string Attribution, bool Vector, IEnumerable<double>? Bounds, IEnumerable<string> Layers);
