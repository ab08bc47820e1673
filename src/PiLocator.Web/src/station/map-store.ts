import { formatOf, type KeptMap, type MapStore, openPmTiles, type TileSet } from "../page/map/base/tile-set";
import type { Station, Tiles } from "../page/state";
import { size } from "../page/units";
import { ask } from "./backend";

const PATIENCE_MS = 15_000;

/** The map on the station, which every phone then shares. */
export class StationMap implements MapStore {
  terms = "";
  private mostBytes = Infinity;

  async open(): Promise<KeptMap | null> {
    const { map, tiles, most_map_bytes }: Station = await (await ask("api/station", PATIENCE_MS)).json();
    this.mostBytes = most_map_bytes;
    this.terms = `PMTiles or MBTiles, up to ${size(most_map_bytes)}. The station keeps it.`;
    if (!map) return null;
    const query = `?edition=${map.edition}`;
    return { ...map, tiles: tiles ? served(tiles, query) : await openPmTiles(`api/map${query}`, map.bytes) };
  }

  // Unlike fetch, this tells how much has been sent.
  async keep(file: File, progress: (share: number) => void): Promise<void> {
    await formatOf(file);
    return new Promise((resolve, reject) => {
      if (file.size > this.mostBytes) throw new Error(`That file is ${size(file.size)}, which is too large.`);
      const request = new XMLHttpRequest();
      request.open("PUT", "api/map");
      request.upload.onprogress = ({ loaded, total }) => progress(loaded / Math.max(1, total));
      request.onload = () => (request.status < 400 ? resolve() : reject(new Error(request.responseText.trim())));
      request.onerror = () => reject(new Error("The map did not reach the station. Check its Wi-Fi, and that it has room."));
      request.send(file);
    });
  }

  async remove(): Promise<void> {
    await ask("api/map", PATIENCE_MS, { method: "DELETE" });
  }
}

/** MBTiles is a database, which the station reads. */
function served({ vector, min_zoom, max_zoom, attribution, bounds, layers }: Tiles, query: string): TileSet {
  async function read(z: number, x: number, y: number, signal?: AbortSignal) {
    const response = await fetch(`tiles/${z}/${x}/${y}${query}`, { signal });
    return response.ok ? response.arrayBuffer() : undefined;
  }
  return { vector, minZoom: min_zoom, maxZoom: max_zoom, attribution, bounds, layers, read };
}
