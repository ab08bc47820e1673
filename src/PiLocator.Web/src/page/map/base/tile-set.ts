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

/** @param bytes The file's size. */
export async function openPmTiles(source: Source | string, bytes: number): Promise<TileSet> {
  const archive = new PMTiles(source);
  const header = await archive.getHeader();
  if (header.tileDataOffset + (header.tileDataLength ?? 0) > bytes) throw new Error("it is cut short");
  if (header.tileType < TileType.Mvt || header.tileType > TileType.Avif)
    throw new Error("its tiles are neither pictures nor vector tiles");
  const metadata = (await archive.getMetadata().catch(() => null)) as { attribution?: unknown } | null;
  return {
    vector: header.tileType === TileType.Mvt,
    minZoom: header.minZoom,
    maxZoom: header.maxZoom,
    attribution: String(metadata?.attribution ?? ""),
    bounds: header.minLon < header.maxLon ? [header.minLon, header.minLat, header.maxLon, header.maxLat] : null,
    read: async (z, x, y, signal) => (await archive.getZxy(z, x, y, signal))?.data,
  };
}
