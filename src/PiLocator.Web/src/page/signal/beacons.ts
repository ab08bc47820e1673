import type { Backend } from "../backend";
import { attempt, byId, list, make, setText } from "../dom";
import type { Beacon } from "../state";
import { SILENT_S } from "../status";
import { duration } from "../units";
import type { View } from "../view";

/** The beacons heard, and a button to follow another. */
export function beaconsView(backend: Backend): View {
  const show = list<Beacon>(byId("beacons"), () => {
    const title = make("span");
    const detail = make("small");
    const button = make("button", { type: "button" });
    return {
      row: make("li", {}, make("div", {}, title, detail), button),
      show(beacon) {
        setText(title, `Beacon ${beacon.id}: ${Math.round(beacon.snr_db)} dB at ${Math.round(beacon.frequency_hz)} Hz`);
        setText(detail, detailOf(beacon));
        setText(button, beacon.followed ? "Following" : "Follow");
        button.disabled = beacon.followed;
        button.onclick = () => follow(beacon.id);
      },
    };
  });

  function follow(id: number): void {
    if (confirm(`Follow beacon ${id}? That starts a new hunt. This one is kept.`))
      void attempt(() => backend.send({ command: "follow", beacon: id }));
  }

  return ({ state }) => show(state.list ? [] : state.beacons);
}

function detailOf({ duration_s, period_s, silent_s, signal }: Beacon): string {
  const rhythm = signal ?? `${Math.round(1000 * duration_s)} ms every ${period_s.toFixed(2)} s`;
  return silent_s > SILENT_S ? `${rhythm}, silent for ${duration(silent_s)}` : rhythm;
}
