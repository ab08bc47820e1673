import { byId } from "./dom";
import { quantile } from "./numbers";
import type { State } from "./state";

const MIDDLE_HZ = 700;
const WIDEST_SHIFT_HZ = 400;
const LENGTH_S = 0.12;
const EDGE_S = 0.008;
const RECENT_PINGS = 120;

/** An older ping no longer tells which way to turn. */
const FRESH_S = 5;

/** Plays each new ping. A dongle's offset may be anywhere, so the pitch is the ping's distance from the recent middle. */
export function tonePlayer(): (state: State) => void {
  const play = makeBeeper(byId("tone"));
  let played: number | undefined;
  return ({ last_ping, pings }) => {
    const isNew = last_ping?.number !== played;
    played = last_ping?.number;
    if (!last_ping || !isNew || last_ping.age_s > FRESH_S) return;
    const shiftHz = last_ping.frequency_hz - (quantile(pings.frequency_hz.slice(-RECENT_PINGS), 0.5) ?? last_ping.frequency_hz);
    play(MIDDLE_HZ + Math.max(-WIDEST_SHIFT_HZ, Math.min(WIDEST_SHIFT_HZ, shiftHz)));
  };
}

/** Beeps while its switch is on. Two tones at once could not be told apart, so it turns the other off. */
export function makeBeeper(toggle: HTMLInputElement): (hz: number) => void {
  let audio: AudioContext | undefined;
  toggle.checked = false;
  toggle.onchange = () => {
    for (const other of document.querySelectorAll<HTMLInputElement>("#tone, #homing")) other.checked &&= other === toggle;
    // A browser lets sound begin only from a touch.
    audio ??= new AudioContext();
    void (toggle.checked ? audio.resume() : audio.suspend());
  };
  // The app hides that row while its microphone is open, which would take a tone for a beacon.
  return (hz) => toggle.checked && audio && !byId("tone-row").hidden && beep(audio, hz);
}

function beep(audio: AudioContext, frequency: number): void {
  const oscillator = new OscillatorNode(audio, { frequency });
  const volume = new GainNode(audio, { gain: 0 });
  const now = audio.currentTime;
  volume.gain.setTargetAtTime(0.6, now, EDGE_S).setTargetAtTime(0, now + LENGTH_S, EDGE_S);
  oscillator.connect(volume).connect(audio.destination);
  oscillator.start(now);
  oscillator.stop(now + 2 * LENGTH_S);
}
