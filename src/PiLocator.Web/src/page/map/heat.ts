import { imageOverlay, type Map as LeafletMap, latLngBounds } from "leaflet";
import { byId, make } from "../dom";
import type { HeatMap } from "../state";
import type { Project } from "./geometry";

const PIXELS = 320;

/** From the best fit to the poorest: red, green, blue and opacity. */
const BANDS = [
  [255, 140, 0, 220],
  [255, 160, 10, 215],
  [255, 182, 25, 210],
  [255, 202, 50, 200],
  [255, 218, 85, 185],
  [255, 230, 125, 165],
  [255, 239, 165, 140],
  [255, 246, 200, 110],
];

/** Closer in than this, a few cells fill the screen and say nothing. */
const WIDEST_CELL_PX = 60;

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
    const southEast = project({ latitude: heat.south, longitude: heat.east });
    const cellPx = (map.project(southEast).x - map.project(northWest).x) / heat.size;
    overlay
      .setBounds(latLngBounds(northWest, southEast))
      .setOpacity(cellPx > WIDEST_CELL_PX ? 0 : 0.4)
      .addTo(map);
  };
}

function paint({ levels, size }: HeatMap): string {
  const cells = Uint8Array.from(atob(levels), (letter) => letter.charCodeAt(0));
  const image = new ImageData(PIXELS, PIXELS);
  for (let pixel = 0; pixel < PIXELS * PIXELS; pixel++) {
    const x = ((pixel % PIXELS) + 0.5) / PIXELS;
    const y = (Math.floor(pixel / PIXELS) + 0.5) / PIXELS;
    const band = BANDS[Math.floor(BANDS.length * (levelAt(cells, size, x, y) / 256) ** 2)] ?? [];
    const fade = Math.min(1, (1 - 2 * Math.sqrt((x - 0.5) ** 2 + (y - 0.5) ** 2)) / FADE);
    image.data.set(band, 4 * pixel);
    image.data[4 * pixel + 3] = (band[3] ?? 0) * Math.max(0, fade);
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
