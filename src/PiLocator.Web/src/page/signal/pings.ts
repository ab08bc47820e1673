import { byId, setText } from "../dom";
import { known, quantile } from "../numbers";
import { preference } from "../preferences";
import type { Pings, State } from "../state";
import type { View } from "../view";
import { makePlot, write } from "./plot";

const BLUE = "#0a47b8";
const RED = "#b80f0f";
const TIME_STEPS_S = [5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200, 86_400, 604_800];

/** The pings against the fitted curve, rejected ones crossed: the last minutes, or all that the solver has. */
export function pingsView(): View {
  let shown: Pings = { start: null, time_s: [], frequency_hz: [], fitted_hz: [], rejected: [] };
  const draw = makePlot(byId("pings"), {
    height: 220,
    series: [
      { paths: () => null, points: { show: true, size: 6, width: 0, fill: `${BLUE}aa` } },
      { stroke: "#000", width: 1.5, spanGaps: true, points: { show: false } },
    ],
    xSteps: TIME_STEPS_S,
    xLabel: (s) => `${Math.floor(s / 60)}:${String(s % 60).padStart(2, "0")}`,
    yLabel: (hz) => `${hz} Hz`,
    yRange: () => rangeOf(shown),
    annotate(plot) {
      for (const i of shown.rejected) write(plot, "✕", shown.time_s[i] ?? 0, shown.frequency_hz[i] ?? 0, RED);
    },
  });

  let latest = shown;
  const spanS = preference("span", redraw);
  function redraw(): void {
    shown = newest(latest, Number(spanS()));
    draw([shown.time_s, keptHz(shown), shown.fitted_hz]);
  }

  return ({ state }) => {
    latest = state.pings;
    for (const id of ["span", "pings", "pings-key"]) byId(id).hidden = latest.time_s.length === 0;
    redraw();
    setText(byId("fit"), fitOf(state));
  };
}

function newest({ start, time_s, frequency_hz, fitted_hz, rejected }: Pings, spanS: number): Pings {
  const from = time_s.findIndex((timeS) => timeS >= (time_s.at(-1) ?? 0) - spanS);
  return {
    start,
    time_s: time_s.slice(from),
    frequency_hz: frequency_hz.slice(from),
    fitted_hz: fitted_hz.slice(from),
    rejected: rejected.filter((i) => i >= from).map((i) => i - from),
  };
}

function keptHz({ frequency_hz, rejected }: Pings): (number | null)[] {
  const outliers = new Set(rejected);
  return frequency_hz.map((hz, i) => (outliers.has(i) ? null : hz));
}

/** Outliers do not stretch the axis. Before there is a fit to name them, the outer few are taken for outliers. */
function rangeOf(pings: Pings): [number, number] {
  const kept = known(keptHz(pings));
  const outer = pings.fitted_hz.some((hz) => hz !== null) ? 0 : 0.03;
  const low = quantile(kept, outer) ?? 0;
  const high = quantile(kept, 1 - outer) ?? 0;
  const margin = Math.max(5, 0.1 * (high - low));
  return [low - margin, high + margin];
}

/** The solver takes a long hunt's most telling minutes, and has not yet seen the newest pings. */
function fitOf({ answer: { pings_used, pings_rejected, rms_hz, frequency_hz }, pings_received }: State): string {
  const carrier = `${+(frequency_hz / 1e6).toFixed(6)}\u00a0MHz`;
  if (rms_hz === null) return `${pings_received} heard. No fit yet, for a beacon on ${carrier}.`;
  const rest = pings_received - pings_used - pings_rejected;
  const counts = `${pings_used} used, ${pings_rejected} rejected${rest > 0 ? `, ${rest} new or not needed` : ""}`;
  return `${pings_received} heard: ${counts}. They fit to ${rms_hz.toFixed(1)}\u00a0Hz, for a beacon on ${carrier}.`;
}
