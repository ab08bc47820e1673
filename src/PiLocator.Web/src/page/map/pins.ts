import { divIcon, type LatLng, type Map as LeafletMap, type Marker, marker } from "leaflet";
import { setText } from "../dom";
import { chosenIn } from "../list";
import type { Place, State } from "../state";
import { letterOf, percent } from "../view";
import type { Project } from "./geometry";

const RING = "M0-10a10 10 0 1 0 .01 0ZM0-6.5a6.5 6.5 0 1 1-.01 0ZM0-2.5a2.5 2.5 0 1 0 .01 0Z";

/** From the lowest on the map to the highest. */
const SHAPES = {
  steer: "M-2-14V-21H2V-14ZM-2-26V-33H2V-26ZM-2-38V-42H-8L0-56 8-42H2V-38Z",
  mark: "M-1 0V-18L13-13 1.5-8V0Z",
  average: "M0-9 9 0 0 9-9 0Z",
  landing: "M-11-5a11 10 0 0 1 22 0L1.5 0V3H-1.5V0ZM-6-5 0-1.5 6-5Z",
  course: "M-2-11V-28H-8L0-43 8-28H2V-11Z",
  "place-b": RING,
  "place-a": RING,
  fix: RING,
  truth: "M-6-4-4-6 0-2 4-6 6-4 2 0 6 4 4 6 0 2-4 6-6 4-2 0Z",
  still: "M0-8a8 8 0 1 0 .01 0Z",
  moving: "M0-15 11 13 0 7-11 13Z",
};

interface Pin {
  kind: keyof typeof SHAPES;
  place: Place;
  label?: string;

  /** Out of the way of a course that points up. */
  labelBelow?: boolean;
  turnDeg?: number;
  scale?: number;
}

/** Slower than this, a GPS's course is noise. */
const MOVING_MPS = 0.7;

/** An ellipse of more pixels than this can be seen, if its pin shrinks to a dot. */
const VISIBLE_PX = 5;
const DOT_SCALE = 0.3;

/** The vehicle and the way to steer, the candidates with their courses, the predicted landing, the marks and the truth. */
export function pinLayer(map: LeafletMap): (state: State, live: boolean, project: Project) => void {
  const shown = new Map<string, Marker>();
  return (state, live, project) => {
    const unused = new Set(shown.keys());
    for (const [i, pin] of pinsOf(state, live, metresPerPixel(map)).entries()) {
      const key = `${pin.kind} ${i}`;
      const made = shown.get(key) ?? makeMarker(pin, project(pin.place)).addTo(map);
      const [shape, label] = made.setLatLng(project(pin.place)).getElement()?.children ?? [];
      shape?.firstElementChild?.setAttribute("transform", `rotate(${pin.turnDeg ?? 0}) scale(${pin.scale ?? 1})`);
      if (label) setText(label, pin.label ?? "");
      label?.classList.toggle("below", pin.labelBelow === true);
      shown.set(key, made);
      unused.delete(key);
    }
    for (const key of unused) {
      shown.get(key)?.remove();
      shown.delete(key);
    }
  };
}

/** Of two labels that would cover each other, that of the lower pin is hidden. */
export function thinLabels(map: LeafletMap): void {
  const labels = [...map.getContainer().querySelectorAll(".pin span:not(:empty)")];
  const heightOf = (label: Element) => Number(label.parentElement?.style.zIndex);
  const boxes = labels.sort((a, b) => heightOf(b) - heightOf(a)).map((label) => ({ label, box: label.getBoundingClientRect() }));
  const taken: DOMRect[] = [];
  for (const { label, box } of boxes) {
    const isCovered = taken.some(
      (it) => it.left < box.right && box.left < it.right && it.top < box.bottom && box.top < it.bottom,
    );
    label.classList.toggle("covered", isCovered);
    if (!isCovered) taken.push(box);
  }
}

function metresPerPixel(map: LeafletMap): number {
  return map.distance(map.containerPointToLatLng([0, 0]), map.containerPointToLatLng([100, 0])) / 100;
}

function pinsOf(state: State, live: boolean, pixelM: number): Pin[] {
  const { answer, marks, marks_average, vehicle, near, guidance } = state;
  const truth = state.found ?? state.truth;
  const pins = marks.map((place): Pin => ({ kind: "mark", place }));
  if (marks_average && marks.length > 1) pins.push({ kind: "average", place: marks_average, label: "Average" });
  if (truth) pins.push({ kind: "truth", place: truth });
  if (near) pins.push({ kind: "landing", place: near, label: "Predicted" });
  for (const [i, place] of answer.candidates.entries()) {
    const courseDeg = place.velocity?.course_deg;
    if (courseDeg !== undefined) pins.push({ kind: "course", place, turnDeg: courseDeg });
    const kind = answer.status === "fix" ? "fix" : i === 0 ? "place-a" : "place-b";
    const label = answer.status === "fix" ? (chosenIn(state)?.label ?? "Beacon") : `${letterOf(i)} ${percent(place.probability)}`;
    const scale = place.ellipse95.semi_major_m > VISIBLE_PX * pixelM ? DOT_SCALE : 1;
    pins.push({ kind, place, label, scale, labelBelow: courseDeg !== undefined && (courseDeg < 90 || courseDeg > 270) });
  }
  if (vehicle && live) {
    const moving = vehicle.course_deg !== null && (vehicle.speed_m_s ?? 0) > MOVING_MPS;
    pins.push({ kind: moving ? "moving" : "still", place: vehicle, turnDeg: vehicle.course_deg ?? 0 });
    if (guidance.advised_course_deg !== null) pins.push({ kind: "steer", place: vehicle, turnDeg: guidance.advised_course_deg });
  }
  return pins;
}

function makeMarker({ kind }: Pin, at: LatLng): Marker {
  const html = `<svg viewBox="-20 -20 40 40"><path d="${SHAPES[kind]}"/></svg><span></span>`;
  const icon = divIcon({ html, className: `pin ${kind}`, iconSize: [0, 0] });
  return marker(at, { icon, interactive: false, keyboard: false, zIndexOffset: 1000 * Object.keys(SHAPES).indexOf(kind) });
}
