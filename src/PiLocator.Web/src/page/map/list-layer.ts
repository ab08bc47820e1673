import { divIcon, type Map as LeafletMap, type Marker, marker, polygon } from "leaflet";
import { setText } from "../dom";
import { outlineOf } from "./geometry";
import type { Layer } from "./map";

const DOT = '<svg viewBox="-20 -20 40 40"><path d="M0-5a5 5 0 1 0 .01 0Z"/></svg><span></span>';
const STYLE = { color: "#3d4248", weight: 1.5, fillOpacity: 0.12, fillRule: "nonzero", interactive: false } as const;

/** A vaguer place is drawn, but does not set the scale. */
const SHARP_M = 1000;

/** The best place of each beacon of a list, but for the chosen one, which the map draws as its answer. */
export function listLayer(map: LeafletMap): Layer {
  const ellipses = polygon([], STYLE).addTo(map);
  const pins: Marker[] = [];
  return ({ state: { list } }, project) => {
    const placed = (list?.beacons ?? []).flatMap((row) =>
      row.id === list?.chosen ? [] : row.answer.candidates.slice(0, 1).map((place) => ({ row, place })),
    );
    for (const pin of pins.splice(placed.length)) pin.remove();
    for (const [i, { row, place }] of placed.entries()) {
      const icon = divIcon({ html: DOT, className: "pin collar", iconSize: [0, 0] });
      pins[i] ??= marker(project(place), { icon, interactive: false, keyboard: false }).addTo(map);
      const element = pins[i].setLatLng(project(place)).getElement();
      element?.classList.toggle("done", row.done);
      element?.classList.toggle("alarm", row.rate_changed || row.rate_not_as_listed);
      const doubt = row.answer.status === "fix" ? "" : ", maybe";
      if (element?.lastElementChild) setText(element.lastElementChild, `${row.done ? "✓ " : ""}${row.label}${doubt}`);
    }

    ellipses.setLatLngs(placed.map(({ place }) => [outlineOf(place).map(project)]));
    return placed.filter(({ place }) => place.ellipse95.semi_major_m < SHARP_M).map(({ place }) => project(place));
  };
}
