import { makeDial, type Reading } from "./dial";
import { byId, setText } from "./dom";
import { motionText, placeTimeText } from "./motion";
import type { Pointer, ReasonKind, State } from "./state";
import { hasEnded } from "./status";
import { count, error, heading, length, type Units } from "./units";
import { percent, type Scene, sentence, type View } from "./view";

/** The instruction says what to do about these, and their own words would be a second one. */
const SETTLED_BY_STEERING: (ReasonKind | null)[] = [
  "no_hunt",
  "waiting_for_gps",
  "not_solved_yet",
  "too_few",
  "standing",
  "no_turn_yet",
  "too_vague",
];

/** More letters than this do not fit beside the dial at full size. */
const SHORT_LEAD = 11;

/** The one instruction, as an arrow and in words, and under it where the beacon lies. */
export function guidanceView(): View {
  const showDial = makeDial(byId("dial"));
  return (scene) => {
    const [lead = "", second = "", third = ""] = scene.past === null ? instruction(scene) : outcome(scene);
    const [whereabouts = "", remark = ""] = lie(scene);
    for (const [id, text] of Object.entries({ lead, second, third, whereabouts, remark })) setText(byId(id), text);
    byId("lie").hidden = whereabouts + remark === "";
    byId("lead").classList.toggle("figure", /^\d/.test(lead));
    byId("lead").classList.toggle("long", lead.length > SHORT_LEAD);
    setText(byId("reason"), sentence(scene.state.answer.reason ?? ""));
    showDial(readingOf(scene));
  };
}

/** "1.2 km, at 4 o'clock": never "left" or "right", which are for turns. */
export function pointerText(pointer: Pointer, { guidance }: State, units: Units): string {
  if (pointer.vague) return "not sure which way yet";
  const distance = (pointer.bearing_leads ? "about " : "") + length(pointer.distance_m, units);
  const way = pointer.clock ? `at ${pointer.clock} o'clock` : `bearing ${heading(pointer.bearing_deg, guidance.variation_deg)}`;
  return `${distance}, ${way}`;
}

export function placesText({ answer }: State): string {
  return `${answer.candidates.length} places fit: too soon to walk`;
}

/** The lines beside the dial, from the largest. */
function instruction({ state, units }: Scene): string[] {
  const { action, detail, steer, pointer, variation_deg } = state.guidance;
  if (!steer) return hasArrived(state) && pointer ? [length(pointer.distance_m, units), action, detail] : [action, "", detail];
  const course = heading(steer.course_deg, variation_deg);
  if (steer.distance_m === null) return [action, course, detail];
  const distance = length(steer.distance_m, units);
  if (steer.distance_leads) return [distance, action, `${course} ${detail}`];
  return [action, `${course}, ${pointer?.bearing_leads ? "~" : ""}${distance}`, detail];
}

function outcome({ state, units }: Scene): string[] {
  const [best] = state.answer.candidates;
  return [best ? error(best.ellipse95.semi_major_m, units) : "Not found", "", `${count(state.pings_received, "ping")} heard`];
}

/** Where the beacon lies, and a remark on that. */
function lie(scene: Scene): string[] {
  const { state, units, past } = scene;
  const { status, reason, reason_code, candidates } = state.answer;
  const [best] = candidates;
  const pointer = past === null ? state.guidance.pointer : null;
  if (!best) {
    const lacksRadio = state.radio?.state === "missing";
    const isSettled = past === null && (lacksRadio || SETTLED_BY_STEERING.includes(reason_code));
    return isSettled ? ["No place yet"] : ["", sentence(reason ?? "")];
  }
  if (status === "ambiguous") {
    const likeliest = `Place A, ${percent(best.probability)}`;
    return [placesText(state), pointer ? `${likeliest}: ${pointerText(pointer, state, units)}` : likeliest];
  }

  const name = best.velocity ? "Moving beacon" : "Beacon";
  const motion = best.velocity && `${motionText(best.velocity, state, units)}. It was there ${placeTimeText(scene)}.`;
  const remark = [motion, reason].filter(Boolean).join(" ");
  if (!pointer) return [past === null && !state.vehicle ? `${name}: no way to it without the GPS` : "", remark];

  // A walker has the distance in large type already, and needs the room for the meter.
  if (state.guidance.on_foot && (pointer.arrived || state.guidance.steer?.distance_leads)) return ["", remark];
  const { bearing_deg, bearing_error_deg } = pointer;
  const bearing = `Bearing ${heading(bearing_deg, state.guidance.variation_deg)} ±${Math.ceil(bearing_error_deg)}°`;
  const isSharp = !pointer.vague && !pointer.arrived;
  return [`${name}: ${pointerText(pointer, state, units)}`, remark || (isSharp ? bearing : "")];
}

function hasArrived({ answer, guidance }: State): boolean {
  return answer.status === "fix" && guidance.pointer?.arrived === true;
}

function readingOf({ state, past }: Scene): Reading {
  const { steer, pointer } = state.guidance;
  if (past !== null) return { upDeg: 0, steerDeg: null, arrived: state.answer.status === "fix" };
  if (!steer) return { upDeg: 0, steerDeg: null, arrived: hasArrived(state) || hasEnded(state) };
  const showsBeacon = pointer && state.answer.status === "fix" && !pointer.vague;
  return {
    upDeg: steer.turn_deg === null ? 0 : steer.course_deg - steer.turn_deg,
    steerDeg: steer.course_deg,
    arrived: false,
    beacon: showsBeacon ? { bearingDeg: pointer.bearing_deg, errorDeg: pointer.bearing_error_deg } : undefined,
  };
}
