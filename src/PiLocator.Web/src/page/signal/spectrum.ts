import { byId, setText } from "../dom";
import { known } from "../numbers";
import type { State } from "../state";
import type { View } from "../view";
import { makePlot, write } from "./plot";

/** The band with its noise floor, and a number over each beacon heard. */
export function spectrumView(): View {
  let shown: Pick<State, "spectrum" | "noise_floor_db" | "beacons"> = { spectrum: null, noise_floor_db: null, beacons: [] };
  const draw = makePlot(byId("spectrum"), {
    height: 160,
    series: [
      { stroke: "#0a47b8", width: 1.5, points: { show: false } },
      { stroke: "#000", width: 1.5, dash: [8, 6], points: { show: false } },
    ],
    xLabel: (hz) => `${hz / 1000} kHz`,
    yLabel: (db) => `${db} dB`,
    yRange() {
      // In steps of 10 dB, so that the axis does not breathe with every beep.
      const floorDb = shown.noise_floor_db ?? 0;
      const highestDb = Math.max(floorDb + 30, ...known(shown.spectrum?.levels_db ?? []));
      return [10 * Math.floor(floorDb / 10 - 0.5), 10 * Math.ceil(highestDb / 10 + 0.5)];
    },
    annotate(plot) {
      for (const { id, frequency_hz, followed } of shown.beacons)
        write(plot, `beacon ${id}`, frequency_hz, plot.scales.y?.max ?? 0, followed ? "#00632b" : "#3d4248");
    },
  });

  return ({ state }) => {
    const { spectrum } = state;
    shown = state;
    byId("spectrum").hidden = !spectrum;
    setText(byId("noise"), noiseOf(state));
    if (!spectrum) return;
    const { levels_db, first_hz, step_hz } = spectrum;
    draw([levels_db.map((_, i) => first_hz + i * step_hz), levels_db, levels_db.map(() => state.noise_floor_db)]);
  };
}

function noiseOf({ spectrum, noise_floor_db, beacons }: State): string {
  const floor = noise_floor_db === null ? "" : `Noise floor: ${Math.round(noise_floor_db)} dB from full scale, in 1 Hz. `;
  if (!spectrum) return `${floor}A spectrum needs a live dongle or sound card.`;
  return floor + (beacons.length === 0 ? "No beacon is heard." : "");
}
