import { byId, setText } from "./dom";
import { quantile } from "./numbers";
import type { State } from "./state";
import { hasEnded, SILENT_S } from "./status";
import { makeBeeper } from "./tone";
import type { View } from "./view";

/** From a beep that is just heard to one that fills a dongle's range. */
const WEAKEST_DB = 5;
const STRONGEST_DB = 75;

/** An octave of the tone for so much: a change of one decibel is then about a semitone. */
const OCTAVE_DB = 15;
const LOWEST_HZ = 200;

/** The newest few beeps are set against the rest, and must differ by more than one beep does from the next. */
const BEEPS_KEPT = 15;
const NEWEST = 3;
const CHANGE_DB = 2;

/** Within this of a fix, a walker sees the meter beside the map. */
const LAST_STRETCH_M = 300;

/** The strength of each beep as a figure, a bar and a tone, for homing on foot. */
export function meterView(): View {
  const beep = makeBeeper(byId("homing"));
  let levelsDb: number[] = [];
  let heard: number | undefined;

  return ({ state, past }) => {
    const { last_ping } = state;
    byId("meter").hidden = past !== null || last_ping?.snr_db == null;
    if (past !== null || last_ping?.snr_db == null) return;

    const levelDb = last_ping.snr_db;
    const isSilent = last_ping.age_s > SILENT_S;
    if (isSilent) levelsDb = [];
    else if (last_ping.number !== heard) {
      levelsDb = [...levelsDb.slice(1 - BEEPS_KEPT), levelDb];
      beep(LOWEST_HZ * 2 ** ((shareOf(levelDb) * (STRONGEST_DB - WEAKEST_DB)) / OCTAVE_DB));
    }
    heard = last_ping.number;

    byId("meter").classList.toggle("homing", isHoming(state) && !hasEnded(state));
    setText(byId("strength"), isSilent ? "Silent" : `${Math.round(levelDb)}\u00a0dB`);
    setText(byId("trend"), trendOf(levelsDb));
    byId("level").style.width = `${isSilent ? 0 : 100 * shareOf(levelDb)}%`;
    byId("peak").style.left = `${100 * shareOf(Math.max(...levelsDb))}%`;
  };
}

function isHoming({ answer, guidance: { on_foot, pointer } }: State): boolean {
  return on_foot && answer.status !== "ambiguous" && (pointer?.distance_m ?? 0) <= LAST_STRETCH_M;
}

function shareOf(levelDb: number): number {
  return Math.max(0, Math.min(1, (levelDb - WEAKEST_DB) / (STRONGEST_DB - WEAKEST_DB)));
}

function trendOf(levelsDb: number[]): string {
  const before = quantile(levelsDb.slice(0, -NEWEST), 0.5);
  const now = quantile(levelsDb.slice(-NEWEST), 0.5);
  if (before === undefined || now === undefined || Math.abs(now - before) < CHANGE_DB) return "";
  return now > before ? "▲ stronger" : "▼ weaker";
}
