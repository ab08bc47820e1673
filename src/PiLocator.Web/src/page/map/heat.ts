import { imageOverlay, type Map as LeafletMap, latLngBounds } from "leaflet";
import { byId, make } from "../dom";
import type { HeatMap } from "../state";
import type { Project } from "./geometry";

const PIXELS = 320;
const BANDS = 8;
const YELLOW = [255, 190, 10];
const DEEPEST = 0.8;

/** The share of the radius over which the colour fades, so that the square's edge is not taken for a feature. */
const FADE = 0.25;

/** The variance map: bands of yellow, deepest where a beacon would explain the pings best. */
export function heatLayer(map: LeafletMap): (heat: HeatMap | null, project: Project) => void {
  map.createPane("heat").style.zIndex = "300";
  const overlay = imageOverlay("data:,", latLngBounds([0, 0], [0, 0]), { pane: "heat", className: "heat-map" });
  let painted = "";
  return (heat, project) => {
    byId("heat-key").hidden = !heat;
    if (!heat) return void overlay.remove();
    if (heat.levels !== painted) overlay.setUrl(paint(heat));
    painted = heat.levels;
    const northWest = project({ latitude: heat.north, longitude: heat.west });
    overlay.setBounds(latLngBounds(northWest, project({ latitude: heat.south, longitude: heat.east }))).addTo(map);
  };
}

function paint({ levels, size }: HeatMap): string {
  const cells = Uint8Array.from(atob(levels), (letter) => letter.charCodeAt(0));
  const image = new ImageData(PIXELS, PIXELS);
  for (let pixel = 0; pixel < PIXELS * PIXELS; pixel++) {
    const [x, y] = [((pixel % PIXELS) + 0.5) / PIXELS, (Math.floor(pixel / PIXELS) + 0.5) / PIXELS];
    const depth = Math.round(BANDS * (1 - levelAt(cells, size, x, y) / 255)) / BANDS;
    const fade = Math.min(1, (1 - 2 * Math.sqrt((x - 0.5) ** 2 + (y - 0.5) ** 2)) / FADE);
    image.data.set(YELLOW, 4 * pixel);
    image.data[4 * pixel + 3] = 255 * DEEPEST * Math.sqrt(depth) * Math.max(0, fade);
  }
  const canvas = make("canvas", { width: PIXELS, height: PIXELS });
  canvas.getContext("2d", { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** Between the four nearest cells; x and y run from 0 to 1. */
function levelAt(cells: Uint8Array, size: number, x: number, y: number): number {
  const column = Math.max(0, Math.min(size - 1.001, x * size - 0.5));
  const row = Math.max(0, Math.min(size - 1.001, y * size - 0.5));
  const along = (i: number) => (cells[i] ?? 0) * (1 - (column % 1)) + (cells[i + 1] ?? 0) * (column % 1);
  const first = Math.floor(row) * size + Math.floor(column);
  return along(first) * (1 - (row % 1)) + along(first + size) * (row % 1);
}
