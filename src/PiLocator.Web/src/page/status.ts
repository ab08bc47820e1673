import { byId, list, make, setNotice, setText } from "./dom";
import { titleOf } from "./hunts";
import { placeAgeS } from "./motion";
import type { Device, State } from "./state";
import { count, duration, error, length, size, speed } from "./units";
import { type Scene, sentence, type View } from "./view";

/** Faint pings come a quarter of a minute late, and are no cause for worry. */
export const SILENT_S = 20;

/** Green says that the place is worth walking to. */
const ROUGH_M = 100;

/** The top line, the notices below it, and the list of devices. */
export function statusView(): View {
  const showFaults = list<string>(byId("faults"), () => {
    const row = make("p", { className: "notice caution" });
    return { row, show: (fault) => setText(row, fault) };
  });
  const showDevices = list<string[]>(byId("devices"), () => {
    const title = make("span");
    const detail = make("small");
    return {
      row: make("li", {}, make("div", {}, title, detail)),
      show([first = "", second = ""]) {
        setText(title, first);
        setText(detail, second);
      },
    };
  });

  return (scene) => {
    const { state, past } = scene;
    document.body.dataset.status = isRough(state) ? "rough" : state.answer.status;
    setText(byId("verdict"), verdict(scene));
    setText(byId("hearing"), past === null ? hearing(state) : "");
    setNotice(byId("demo"), demo(scene));
    setText(byId("past-name"), `Past hunt ${titleOf(past ?? "")}`);
    byId("past").hidden = past === null;
    byId("paused").hidden = past !== null || !state.hunt.paused;
    showFaults([...new Set([...faultsOf(scene.live), ...faultsOf(state)])]);
    showDevices(devicesOf(scene));
  };
}

/** A find that did not pause the hunt is a rehearsal, which goes on. */
export function hasEnded({ found, hunt }: State): boolean {
  return found !== null && hunt.paused;
}

export function ailingDevices({ gps, radio }: State): Device[] {
  return [gps, radio].filter((device) => device !== null).filter((device) => device.state !== "working");
}

/** All that is wrong, a line for each. */
function faultsOf(state: State): string[] {
  return [...ailingDevices(state).map(({ summary, detail }) => `${summary}. ${sentence(detail ?? "")}`), ...state.warnings];
}

/** A beacon that moves has gone on since its last ping, and without the GPS's time there is no telling how far. */
function isRough(state: State): boolean {
  const [fix] = state.answer.candidates;
  if (state.answer.status !== "fix" || !fix) return false;
  const goneM = fix.velocity ? fix.velocity.speed_m_s * (placeAgeS(state) ?? Infinity) : 0;
  return fix.ellipse95.semi_major_m + goneM > ROUGH_M;
}

function verdict({ state, units }: Scene): string {
  const [best, ...others] = state.answer.candidates;
  if (!best) return "No fix";
  if (state.answer.status === "ambiguous") return count(others.length + 1, "place");
  const word = best.velocity ? "Moving" : isRough(state) ? "Rough" : "Fix";
  return `${word} ${error(best.ellipse95.semi_major_m, units)}`;
}

function hearing({ last_ping, pings_received }: State): string {
  if (last_ping && last_ping.age_s <= SILENT_S && pings_received === 0) return "beacon heard";
  if (!last_ping) return pings_received === 0 ? "no pings yet" : count(pings_received, "ping");
  if (last_ping.age_s > SILENT_S) return `no ping for ${duration(last_ping.age_s)}`;
  return count(pings_received, "ping") + (last_ping.snr_db === null ? "" : `, ${Math.round(last_ping.snr_db)} dB`);
}

function demo({ state: { demo, truth }, units, past }: Scene): string | null {
  if (!demo || past !== null) return null;
  if (!truth) return "Demo: a simulated search on a set route.";
  const miss = truth.miss_m === null ? "" : `, ${length(truth.miss_m, units)} from the estimate`;
  return `The demo is over. The beacon really lay at the ✕${miss}.`;
}

function devicesOf({ state: { gps, radio, vehicle, free_bytes }, units }: Scene): string[][] {
  const moving = vehicle?.speed_m_s == null ? "" : `, ${speed(vehicle.speed_m_s, units)}`;
  return [
    ...(gps ? [[gps.summary + moving, gps.detail ?? ""]] : []),
    ...(radio ? [[radio.summary, radio.detail ?? ""]] : []),
    ...(free_bytes === null ? [] : [[`${size(free_bytes)} free`, "for the journal"]]),
  ];
}
