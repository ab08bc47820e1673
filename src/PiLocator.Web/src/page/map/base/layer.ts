import { type Coords, control, type DoneCallback, GridLayer, type Layer, type Map as LeafletMap } from "leaflet";
import { type LeafletLayerOptions, leafletLayer } from "protomaps-leaflet";
import { make } from "../../dom";
import { LABEL_RULES, PAINT_RULES } from "./style";
import type { TileSet } from "./tile-set";

const PICTURE_PX = 256;

/** Far out, a file's coarsest pictures would be fetched by the thousand. */
const SHRUNK_ZOOMS = 2;

/** Puts a file's tiles under all else on a map, with their credit, in place of the last. */
export function baseLayer(map: LeafletMap): (tiles: TileSet | null) => void {
  const credits = control.attribution({ prefix: false }).addTo(map);
  let layer: Layer | undefined;
  return (tiles) => {
    layer?.remove();
    credits.getContainer()?.toggleAttribute("hidden", !tiles?.attribution);
    if (!tiles) return;

    // Leaflet would insert the credit as it is.
    const credit = new DOMParser().parseFromString(tiles.attribution, "text/html").body.textContent;
    const options = { attribution: make("span", {}, credit).innerHTML, maxZoom: map.getMaxZoom(), className: "base-map" };
    layer = tiles.vector ? vectorLayer(tiles, options) : new PictureLayer(tiles, options);
    layer.addTo(map);
  };
}

function vectorLayer(tiles: TileSet, options: LeafletLayerOptions): Layer {
  // Of an archive, the renderer asks only this.
  const archive = {
    async getZxy(z: number, x: number, y: number, signal?: AbortSignal) {
      const data = await tiles.read(z, x, y, signal);
      return data && { data };
    },
  };
  return leafletLayer({
    ...options,
    url: archive as unknown as LeafletLayerOptions["url"],
    maxDataZoom: tiles.maxZoom,
    // It draws each tile at twice its usual size, and so one zoom later.
    minNativeZoom: tiles.minZoom + 1,
    minZoom: tiles.minZoom + 1 - SHRUNK_ZOOMS,
    paintRules: PAINT_RULES,
    labelRules: LABEL_RULES,
  }) as unknown as Layer;
}

class PictureLayer extends GridLayer {
  constructor(
    private readonly tiles: TileSet,
    options: LeafletLayerOptions,
  ) {
    super({ ...options, minNativeZoom: tiles.minZoom, maxNativeZoom: tiles.maxZoom, minZoom: tiles.minZoom - SHRUNK_ZOOMS });
  }

  protected override createTile({ z, x, y }: Coords, done: DoneCallback): HTMLElement {
    const canvas = make("canvas", { width: PICTURE_PX, height: PICTURE_PX });
    const draw = async () => {
      const bytes = await this.tiles.read(z, x, y);
      if (!bytes) return;
      const picture = await createImageBitmap(new Blob([bytes]));
      Object.assign(canvas, { width: picture.width, height: picture.height });
      canvas.getContext("2d")?.drawImage(picture, 0, 0);
      picture.close();
    };
    draw().then(
      () => done(undefined, canvas),
      (error) => done(error, canvas),
    );
    return canvas;
  }
}
