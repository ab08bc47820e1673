namespace PiLocator.Formats.State;

/// <summary><c>GET /api/station</c>: what stays the same while the station runs.</summary>
/// <param name="Formats">The extensions that a hunt can be downloaded with.</param>
internal sealed record StationDto(IEnumerable<string> Formats, TilesDto? Tiles);

internal sealed record TilesDto(int MinZoom, int MaxZoom, string Attribution);
