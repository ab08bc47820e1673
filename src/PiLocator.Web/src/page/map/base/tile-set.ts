import { PMTiles, type Source, TileType } from "pmtiles";

/** The tiles of a map file, wherever it is kept. */
export interface TileSet {
  vector: boolean;
  minZoom: number;
  maxZoom: number;

  /** HTML, from a stranger's file. */
  attribution: string;

  /** West, south, east and north. */
  bounds: number[] | null;

  /** The names of the vector layers, if the file lists them. */
  layers: string[];

  /** Unpacked, with y counted from the north. */
  read(z: number, x: number, y: number, signal?: AbortSignal): Promise<ArrayBuffer | undefined>;

  /** Frees its memory. */
  close?(): void;
}

export interface KeptMap {
  tiles: TileSet;
  bytes: number;
  removable: boolean;
}

/** Keeps one map file: on the station, or in the phone. A failure's message is shown to the hunter. */
export interface MapStore {
  /** How large a file may be, and where it is kept. */
  readonly terms: string;

  open(): Promise<KeptMap | null>;

  /** A file that is refused leaves the old map as it was. */
  keep(file: File, progress: (share: number) => void): Promise<void>;

  remove(): Promise<void>;
}

/** Told by its first bytes, so that a wrong file is refused before it is sent or read. */
export async function formatOf(file: Blob): Promise<"mbtiles" | "pmtiles"> {
  const start = await file.slice(0, 15).text();
  if (start === "SQLite format 3") return "mbtiles";
  if (start.startsWith("PMTiles\x03")) return "pmtiles";
  throw new Error("That is no map to use: it is neither an MBTiles file nor a PMTiles file of version 3.");
}

/** Both formats list them as TileJSON does. */
export function layersIn(metadata: unknown): string[] {
  const layers = (metadata as { vector_layers?: unknown } | null)?.vector_layers;
  return Array.isArray(layers) ? layers.map((layer) => String(layer?.id)) : [];
}

/** @param bytes The file's size. */
export async function openPmTiles(source: Source | string, bytes: number): Promise<TileSet> {
  const archive = new PMTiles(source);
  const header = await archive.getHeader();
  const sections = [
    [header.jsonMetadataOffset, header.jsonMetadataLength],
    [header.leafDirectoryOffset, header.leafDirectoryLength],
    [header.tileDataOffset, header.tileDataLength],
  ];
  if (sections.some(([offset = 0, length = 0]) => length > 0 && offset + length > bytes)) throw new Error("it is cut short");
  if (header.tileType < TileType.Mvt || header.tileType > TileType.Avif)
    throw new Error("its tiles are neither pictures nor vector tiles");
  const metadata = (await archive.getMetadata().catch(() => null)) as { attribution?: unknown } | null;
  return {
    vector: header.tileType === TileType.Mvt,
    minZoom: header.minZoom,
    maxZoom: header.maxZoom,
    attribution: String(metadata?.attribution ?? ""),
    bounds: header.minLon < header.maxLon ? [header.minLon, header.minLat, header.maxLon, header.maxLat] : null,
    layers: layersIn(metadata),
    read: async (z, x, y, signal) => (await archive.getZxy(z, x, y, signal))?.data,
  };
}
