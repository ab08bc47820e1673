import { createStore, del, get, set } from "idb-keyval";
import { FileSource } from "pmtiles";
import { messageOf } from "../page/dom";
import { formatOf, type KeptMap, type MapStore, openPmTiles, type TileSet } from "../page/map/base/tile-set";
import { size } from "../page/units";
import { openMbTiles } from "./mbtiles";

/** PMTiles is read a tile at a time, but a database must fit in the phone's memory. */
const MOST_PMTILES_BYTES = 1e9;
const MOST_MBTILES_BYTES = 100e6;

const KEY = "map";

/** The app's one map, kept in the browser for use offline. */
export class PhoneMap implements MapStore {
  readonly terms =
    `PMTiles up to ${size(MOST_PMTILES_BYTES)}, or MBTiles up to ${size(MOST_MBTILES_BYTES)}. This phone keeps it.`;
  private readonly store = createStore("pilocator-map", "files");

  async open(): Promise<KeptMap | null> {
    // Where storage is forbidden there is no map, and loading one says why.
    const file = await get<File>(KEY, this.store).catch(() => undefined);
    return file ? { tiles: await tilesOf(file), bytes: file.size, removable: true } : null;
  }

  async keep(file: File): Promise<void> {
    (await tilesOf(file)).close?.();
    await set(KEY, file, this.store).catch(() => {
      throw new Error("The browser would not keep this map. The phone may be short of room.");
    });
    void navigator.storage?.persist?.();
  }

  remove(): Promise<void> {
    return del(KEY, this.store);
  }
}

async function tilesOf(file: File): Promise<TileSet> {
  const isDatabase = (await formatOf(file)) === "mbtiles";
  try {
    if (file.size > (isDatabase ? MOST_MBTILES_BYTES : MOST_PMTILES_BYTES)) throw new Error(`${size(file.size)} is too large`);
    return await (isDatabase ? openMbTiles(file) : openPmTiles(new FileSource(file), file.size));
  } catch (error) {
    throw new Error(`That is no map to use: ${messageOf(error)}.`);
  }
}
