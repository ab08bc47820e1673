import type { Backend } from "../backend";
import { byId, make, setText } from "../dom";
import { megahertz } from "../frequency";
import { leavingNote } from "../hunts";
import type { Field, State } from "../state";
import { count } from "../units";
import { asTyped, FieldRow, type Hands } from "./field";
import "./settings.css";

/** Another phone may change them too. */
const ASK_EVERY_MS = 5000;

const LIST_NOTE = "The list of beacons gives the frequencies. Empty it to hunt one beacon.";

/** The hunt's settings: a field for each that the back end names, and the line in the header that sums them up. */
export class Settings {
  private readonly rows = new Map<string, FieldRow>();
  private readonly listNote = make("p", { className: "caption", hidden: true }, LIST_NOTE);
  private readonly common = make("div", {}, this.listNote);
  private readonly more = make("details", {}, make("summary", {}, "More settings"));
  private fields: Field[] = [];
  private state: State | undefined;
  private askedMs = -Infinity;

  constructor(
    private readonly backend: Backend,
    private readonly pickPlace: Hands["pickPlace"],
  ) {
    byId("hunt-settings").append(make("h2", {}, "This hunt"), this.common, this.more);
  }

  /** Takes each live state, also while a past hunt is open. */
  follow(state: State): void {
    const setup = (of?: State) => JSON.stringify([of?.frequency_hz, of?.near, of?.demo]);
    const hasChanged = setup(state) !== setup(this.state);
    this.state = state;
    if (hasChanged || performance.now() - this.askedMs > ASK_EVERY_MS) this.refresh().catch(() => undefined);
  }

  private async refresh(): Promise<void> {
    const askedMs = performance.now();
    this.askedMs = askedMs;
    const fields = await this.backend.settings();
    if (askedMs !== this.askedMs) return;

    this.fields = fields;
    // Few hunts have a list, and its field is tall.
    const inOrder = [...fields.filter(({ kind }) => kind !== "table"), ...fields.filter(({ kind }) => kind === "table")];
    const hasList = fields.some(({ kind, value }) => kind === "table" && value !== "");
    for (const field of inOrder) (this.rows.get(field.name) ?? this.addRow(field)).show(field);
    this.rows.get("frequency")?.form.toggleAttribute("hidden", hasList);
    this.listNote.hidden = !hasList;
    if (this.state) setText(byId("setup"), summary(this.state, fields));
  }

  private addRow(field: Field): FieldRow {
    const row = new FieldRow(field, { set: (value) => this.set(field, value), pickPlace: this.pickPlace });
    this.rows.set(field.name, row);
    (field.common ? this.common : this.more).append(row.form);
    return row;
  }

  private async set({ name, kind }: Field, value: string): Promise<boolean> {
    const before = this.fields.find((field) => field.name === name)?.value ?? "";
    const namesBeacon = kind === "table" || name === "frequency" || (name === "pitch" && value !== "");
    const mayEndHunt = namesBeacon && value !== asTyped(before) && this.state?.pings_received;
    const when = kind === "table" && before !== "" && value.trim() !== "" ? "A list in another band" : "Another beacon";
    if (mayEndHunt && !confirm(`${when} begins a new hunt. ${leavingNote(this.state)}`)) return false;

    await this.backend.change({ [name]: value });
    await this.refresh();
    return true;
  }
}

/** The frequency, and each setting that is not as usual: a landing that is left from last week must not go unseen. */
function summary(state: State, fields: Field[]): string {
  const changed = fields.filter((field) => field.value !== field.usual && field.name !== "frequency");
  const parts = changed.map(({ name, kind, value }) => {
    if (kind === "table") return count(value.split(";").length, "beacon");
    if (kind === "place") return "landing set";
    if (name === "ground-elevation") return `${value} m`;
    return name === "record" ? "REC" : `${name} ${value}`;
  });
  // A narrow screen cuts the line's end.
  return [megahertz(state.frequency_hz), ...parts.sort((a, b) => Number(b === "REC") - Number(a === "REC"))].join(" · ");
}
