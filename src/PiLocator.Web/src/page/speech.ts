import { byId, setText } from "./dom";
import { placesText, pointerText } from "./guidance";
import { chosenIn } from "./list";
import { motionText, placeAgeS } from "./motion";
import type { State } from "./state";
import { ailingDevices, hasEnded, SILENT_S } from "./status";
import { duration, heading, length, type Units } from "./units";

/** News waits this long after the last cue, and the same cue is repeated after the longer time. */
const NEWS_GAP_MS = 3000;
const REPEAT_MS = 20_000;

const UNIT_WORDS: Record<string, string> = {
  "km/h": "kilometres an hour",
  km: "kilometres",
  m: "metres",
  ft: "feet",
  NM: "nautical miles",
  kt: "knots",
  s: "seconds",
  min: "minutes",
  h: "hours",
};
const WITH_UNIT = new RegExp(`(\\d)\\s(${Object.keys(UNIT_WORDS).join("|")})\\b`, "g");

/** Spoken cues: faults as they arise, the way to steer, and now and then where the beacon lies. */
export class Speech {
  private readonly toggle = byId<HTMLInputElement>("speech");
  private said = { gist: "", faultGist: "", subject: "", atMs: -Infinity };

  constructor() {
    this.toggle.checked = false;
    this.toggle.disabled = !("speechSynthesis" in window);
    if (this.toggle.disabled) setText(byId("speech-note"), "This browser cannot speak");
    this.toggle.onchange = () => (this.toggle.checked ? this.say("Speech on") : speechSynthesis.cancel());
  }

  /** While a past hunt is open, only the live one's faults are told. */
  follow(state: State, units: Units, isShown: boolean): void {
    if (!this.toggle.checked || speechSynthesis.speaking) return;

    const faults = spokenFaults(state);
    const faultGist = faults.join().replace(/\d+/g, "");
    const gist = (isShown ? gistOf(state) : "") + faultGist;
    const isNews = gist !== this.said.gist;
    if (!isNews && hasEnded(state)) return;
    if (performance.now() - this.said.atMs < (isNews ? NEWS_GAP_MS : REPEAT_MS)) return;

    const subject = subjectOf(state);
    const tellsLie = !isNews || subject !== this.said.subject;
    const cues = isShown ? [instruction(state, units), ...(tellsLie ? lie(state, units) : [])] : [];
    const words = [...(faultGist === this.said.faultGist ? [] : faults), ...cues];
    if (words.length > 0) this.say(words.join(". "));
    this.said = { gist, faultGist, subject, atMs: performance.now() };
  }

  say(text: string): void {
    if (!this.toggle.checked) return;
    const utterance = new SpeechSynthesisUtterance(spoken(text));
    utterance.lang = "en";
    // Other voices send the words to a server, and are mute offline.
    utterance.voice = speechSynthesis.getVoices().find((voice) => voice.localService && voice.lang.startsWith("en")) ?? null;
    speechSynthesis.speak(utterance);
  }
}

/** A device's name or a file's path means nothing to the ear. */
function spokenFaults(state: State): string[] {
  const warnings = state.warnings.map((warning) => warning.replace(/:? [^:.]*\s?['"]?\/\w+\/.*/, ""));
  return [...(state.hunt.paused ? ["Paused"] : []), ...ailingDevices(state).map(({ summary }) => summary), ...warnings];
}

function subjectOf({ answer, list }: State): string {
  return [list?.chosen, answer.status, answer.candidates[0]?.velocity ? "moving" : ""].join();
}

/** What makes a cue news. The bearing to a place creeps, and is none. */
function gistOf(state: State): string {
  const { action, advised_course_deg, steer } = state.guidance;
  return [subjectOf(state), action, advised_course_deg, steer?.purpose].join();
}

function instruction({ guidance: { advice, action, detail, steer, variation_deg } }: State, units: Units): string {
  if (!steer) return advice;
  if (steer.distance_leads) return `${action}, ${length(steer.distance_m ?? 0, units)}`;
  return `${action}, ${heading(steer.course_deg, variation_deg)}, ${detail}`;
}

function lie(state: State, units: Units): string[] {
  const { pointer, steer } = state.guidance;
  if (state.answer.status === "ambiguous") return [placesText(state)];
  if (!pointer) return steer?.distance_m ? [`${length(steer.distance_m, units)} to go`] : [];
  const isNews = !pointer.vague && !steer?.distance_leads;
  return [
    ...(isNews ? [`${chosenIn(state)?.label ?? "Beacon"}, ${pointerText(pointer, state, units)}`] : []),
    ...motionCues(state, units),
  ];
}

function motionCues(state: State, units: Units): string[] {
  const velocity = state.answer.candidates[0]?.velocity;
  if (!velocity) return [];
  const ageS = placeAgeS(state) ?? 0;
  const age = ageS > SILENT_S ? [`Its place is ${duration(ageS)} old`] : [];
  return [`The beacon is moving, ${motionText(velocity, state, units)}`, ...age];
}

/** Headings digit by digit, as on the radio, and units in full. */
function spoken(text: string): string {
  return text
    .replace(/(\d{3})°([TM])/g, (_, digits: string, kind) => `${[...digits].join(" ")} ${kind === "T" ? "true" : "magnetic"}`)
    .replace(/°/g, " degrees")
    .replace(WITH_UNIT, (_, digit, unit: string) => `${digit} ${UNIT_WORDS[unit]}`);
}
