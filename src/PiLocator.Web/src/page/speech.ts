import { byId, setText } from "./dom";
import { isVague, turnText } from "./guidance";
import type { State } from "./state";
import { faultsOf } from "./status";
import { heading, length, type Units } from "./units";

/** News waits this long after the last cue, and the same cue is repeated after the longer time. */
const NEWS_GAP_MS = 6000;
const REPEAT_MS = 20_000;

const UNIT_WORDS: Record<string, string> = { m: "metres", km: "kilometres", ft: "feet", NM: "miles" };

/** Spoken cues: faults as they arise, the way to the beacon, and the advice. */
export class Speech {
  private readonly toggle = byId<HTMLInputElement>("speech");
  private said = { gist: "", faults: "", atMs: -Infinity };

  constructor() {
    this.toggle.checked = false;
    this.toggle.disabled = !("speechSynthesis" in window);
    if (this.toggle.disabled) setText(byId("speech-note"), "This browser cannot speak");
    this.toggle.onchange = () => (this.toggle.checked ? this.say("Speech on") : speechSynthesis.cancel());
  }

  follow(state: State, units: Units): void {
    if (!this.toggle.checked || speechSynthesis.speaking) return;

    // A heading that moves by a degree is no news.
    const faults = faultsOf(state).join(". ").replace(/\d+/g, "");
    const gist = state.answer.status + state.guidance.advice.replace(/\d+/g, "") + faults;
    if (performance.now() - this.said.atMs < (gist === this.said.gist ? REPEAT_MS : NEWS_GAP_MS)) return;

    this.say([...(faults === this.said.faults ? [] : faultsOf(state)), ...cues(state, units)].join(". "));
    this.said = { gist, faults, atMs: performance.now() };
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

function cues({ answer, guidance: { pointer, advice, variation_deg } }: State, units: Units): string[] {
  if (!pointer || isVague(pointer)) return [advice];
  const subject = answer.status === "fix" ? "Beacon" : "Two places. The likelier";
  const distance = pointer.bearing_leads ? "distance unsure" : length(pointer.distance_m, units);
  const way = `${subject}, ${distance}, ${turnText(pointer) ?? heading(pointer.bearing_deg, variation_deg)}`;
  return advice.startsWith("Go to the beacon") ? [way] : [way, advice];
}

/** Headings digit by digit, as on the radio, and units in full. */
function spoken(text: string): string {
  return text
    .replace(/(\d{3})°([TM])/g, (_, digits: string, kind) => `${[...digits].join(" ")} ${kind === "T" ? "true" : "magnetic"}`)
    .replace(/°/g, " degrees")
    .replace(/(\d)\s(m|km|ft|NM)\b/g, (_, digit, unit: string) => `${digit} ${UNIT_WORDS[unit]}`);
}
