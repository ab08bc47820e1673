import { decompressSync } from "fflate";
import initSqlJs, { type Database, type SqlValue } from "sql.js";
import wasm from "sql.js/dist/sql-wasm-browser.wasm";
import { layersIn, type TileSet } from "../page/map/base/tile-set";

/** The first byte of a vector tile: packed with gzip or zlib, or plain. No picture begins so. */
const PACKED = [0x1f, 0x78];
const PLAIN = 0x1a;

/** MBTiles 1.3, as the station reads it in C#. The app's C# has no SQLite. */
export async function openMbTiles(file: Blob): Promise<TileSet> {
  const sqlite = await initSqlJs({ locateFile: () => wasm });
  const database = new sqlite.Database(new Uint8Array(await file.arrayBuffer()));
  try {
    return tilesOf(database);
  } catch (error) {
    database.close();
    throw error;
  }
}

function tilesOf(database: Database): TileSet {
  const ask = (query: string, ...values: SqlValue[]) => database.exec(query, values)[0]?.values[0]?.[0];
  const hasMetadata = ask("SELECT 1 FROM sqlite_master WHERE name = 'metadata'");
  const metadata = (name: string) => String((hasMetadata && ask("SELECT value FROM metadata WHERE name = ?", name)) ?? "");

  const first = ask("SELECT tile_data FROM tiles LIMIT 1");
  if (!(first instanceof Uint8Array)) throw new Error("it holds no tiles");
  const bounds = metadata("bounds").split(",").map(Number);
  const rowsFromNorth = metadata("scheme") === "xyz";
  return {
    vector: [...PACKED, PLAIN].includes(first[0] ?? 0),
    minZoom: Number(ask("SELECT min(zoom_level) FROM tiles")),
    maxZoom: Number(ask("SELECT max(zoom_level) FROM tiles")),
    attribution: metadata("attribution"),
    bounds: bounds.length === 4 && bounds.every(Number.isFinite) ? bounds : null,
    layers: layersIn(parsed(metadata("json"))),
    async read(z, x, y) {
      const row = rowsFromNorth ? y : 2 ** z - 1 - y;
      const tile = ask("SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?", z, x, row);
      if (!(tile instanceof Uint8Array)) return undefined;
      return (PACKED.includes(tile[0] ?? 0) ? decompressSync(tile) : tile).slice().buffer;
    },
    close: () => database.close(),
  };
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
