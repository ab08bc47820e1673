import "./styles/list.css";
import type { Backend } from "./backend";
import { attempt, byId, list, make, setNotice, setText } from "./dom";
import type { BeaconRow, BeaconTable, State } from "./state";
import { duration, error, length, type Units } from "./units";
import type { Scene, View } from "./view";

interface Item {
  row: BeaconRow;
  table: BeaconTable;
  scene: Scene;
}

/** A hunt's list of beacons: how far each has got, and which one guidance leads to. */
export function listView(backend: Backend): View {
  const summary = make("h2");
  const nearest = make("button", { type: "button" });
  const rows = make("ul", { className: "rows" });
  const ledTo = make("p", { id: "led-to", hidden: true });
  byId("collars").append(make("header", {}, summary, nearest), rows);
  byId("lie").prepend(ledTo);
  nearest.onclick = () => attempt(() => backend.send({ command: "choose" }));

  const show = list<Item>(rows, () => {
    const name = make("b");
    const figures = make("span");
    const detail = make("small");
    const note = make("small", { className: "note" });
    const button = make("button", { type: "button" });
    const item = make("li", {}, make("div", {}, name, figures, detail, note), button);
    return {
      row: item,
      show({ row, table, scene }) {
        const { id } = row;
        const isChosen = id !== null && id === table.chosen;
        setText(name, `${row.done ? "✓ " : ""}${row.label}`);
        setText(figures, figuresOf(row, scene));
        setText(detail, detailOf(row, scene.state));
        setNotice(note, row.note || null);
        item.classList.toggle("unheard", id === null);
        item.classList.toggle("chosen", isChosen);
        item.classList.toggle("alarm", row.rate_changed || row.rate_not_as_listed);
        setText(button, !isChosen ? "Go" : table.chosen_by_hunter ? "Chosen" : "Keep");
        button.ariaLabel = `${button.textContent}: ${row.label}`;
        button.hidden = id === null || !canChoose(scene);
        button.disabled = isChosen && table.chosen_by_hunter;
        button.onclick = () => id !== null && attempt(() => backend.send({ command: "choose", beacon: id }));
      },
    };
  });

  return (scene) => {
    const table = scene.state.list;
    byId("collars-tab").hidden = table === null;
    show(table?.beacons.map((row) => ({ row, table, scene })) ?? []);
    const done = table && `${table.done} of ${table.listed} done`;
    setNotice(ledTo, table && [chosenIn(scene.state)?.label, done].filter(Boolean).join(" · "));
    setText(summary, done ?? "This hunt has no list of beacons");
    setText(nearest, "Go to the nearest");
    nearest.hidden = !table?.chosen_by_hunter || !canChoose(scene);
  };
}

export function chosenIn({ list: table }: State): BeaconRow | undefined {
  return table?.beacons.find(({ id }) => id !== null && id === table.chosen);
}

function canChoose({ past, state }: Scene): boolean {
  return past === null && state.time !== null;
}

function figuresOf({ answer }: BeaconRow, { units, past }: { units: Units; past: string | null }): string {
  const [best] = answer.candidates;
  if (!best) return "";
  const way = best.distance_m === null || past !== null ? "" : `, ${length(best.distance_m, units)} away`;
  return ` ${error(best.ellipse95.semi_major_m, units)}${way}`;
}

function detailOf({ frequency_hz, snr_db, pulses_per_minute, last_heard }: BeaconRow, { time }: State): string {
  const parts = [`${(frequency_hz / 1e6).toFixed(3)} MHz`];
  if (snr_db !== null) parts.push(`${Math.round(snr_db)} dB`);
  if (pulses_per_minute !== null) parts.push(`${Math.round(pulses_per_minute)}/min`);
  if (last_heard !== null && time !== null)
    parts.push(`${duration(Math.max(0, Date.parse(time) - Date.parse(last_heard)) / 1000)} ago`);
  return parts.join(" · ");
}
