import { attempt, make, messageOf, setNotice } from "../dom";
import type { Field, Place } from "../state";
import { sentence } from "../view";

const PLACE_HINT = "Type it in degrees, minutes or UTM, or paste a map's link.";

/** A table that is larger is no list of beacons. */
const MOST_FILE_BYTES = 60_000;

export interface Hands {
  /** Throws what is wrong with the value. False if the hunter thought better of it. */
  set(value: string): Promise<boolean>;
  pickPlace(prompt: string): Promise<Place | null>;
}

/** The inputs of one kind of field. */
interface Control {
  parts: HTMLElement[];
  read(): string;
  write(value: string): void;
}

/** One setting's row. What is typed stays until it is set, or its value changes elsewhere. */
export class FieldRow {
  readonly form = make("form", { className: "setting", autocomplete: "off" });
  private readonly frame = make("fieldset");
  private readonly fault = make("p", { className: "notice fault", role: "alert", hidden: true });
  private readonly lock = make("small", { hidden: true }, "🔒 Locked: it was fixed at the start.");
  private readonly done = make("small", { className: "done", role: "status", hidden: true }, "✓ In use");
  private readonly submit = make("button", { type: "submit", className: "set", hidden: true }, "Set");
  private readonly control: Control;
  private value: string | undefined;

  constructor(
    private readonly field: Field,
    private readonly hands: Hands,
  ) {
    this.control = this.makeControl();
    this.form.id = `setting-${field.name}`;
    this.frame.append(...this.control.parts, this.submit);
    this.form.append(this.frame, this.lock, this.done, this.fault);
    this.form.oninput = () => {
      this.done.hidden = true;
      const isTyped = field.kind !== "switch" && field.kind !== "choice";
      if (isTyped) this.submit.hidden = false;
      else void this.set();
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      void this.set();
    };
  }

  show({ value, locked }: Field): void {
    this.frame.disabled = locked;
    this.lock.hidden = !locked;
    if (value !== this.value) this.reset(value);
  }

  private reset(value: string): void {
    this.value = value;
    this.control.write(value);
    this.submit.hidden = true;
    this.done.hidden = true;
    setNotice(this.fault, null);
  }

  private async set(): Promise<void> {
    try {
      const isSet = await this.hands.set(this.control.read());
      this.reset(this.value ?? "");
      this.done.hidden = !isSet;
    } catch (error) {
      // A switch must not show what does not hold.
      if (this.submit.hidden) this.reset(this.value ?? "");
      setNotice(this.fault, `${sentence(messageOf(error).replace(`${this.field.name}: `, "").replace(/\.$/, ""))}. Not changed.`);
    }
  }

  private makeControl(): Control {
    const { kind, label, hint, choices, unset, usual } = this.field;
    const labelled = (input: HTMLElement, note = hint) =>
      make("label", { className: "field" }, label, make("small", {}, sentence(note)), input);

    if (kind === "switch") {
      const box = make("input", { type: "checkbox" });
      return {
        parts: [make("label", { className: "switch" }, make("span", {}, label, make("small", {}, hint)), box)],
        read: () => (box.checked ? "yes" : "no"),
        write: (value) => Object.assign(box, { checked: value === "yes" }),
      };
    }
    if (kind === "choice") {
      const options = [...(usual === "" ? [""] : []), ...choices].map((value) => make("option", { value }, value || unset));
      const select = make("select", {}, ...options);
      return { parts: [labelled(select)], ...textOf(select) };
    }
    if (kind === "table") {
      const table = make("textarea", { rows: 4, spellcheck: false, placeholder: "deer 1 = 150.125\ndeer 2 = 150.135" });
      return {
        parts: [labelled(table), this.fileChooser(table)],
        // The setting is one line, NAME = FREQUENCY; NAME = FREQUENCY. It is easier to edit with a line for each.
        read: () => (table.value.split("\n")[0]?.includes("=") ? table.value.replaceAll("\n", ";") : table.value),
        write: (value) => textOf(table).write(value.replaceAll("; ", "\n")),
      };
    }

    const input = make("input", { spellcheck: false, autocapitalize: "none", placeholder: unset });
    if (kind === "place") return this.placeControl(input, labelled(input, PLACE_HINT));
    return { parts: [labelled(input)], read: () => input.value, write: (value) => textOf(input).write(asTyped(value)) };
  }

  private placeControl(place: HTMLInputElement, label: HTMLElement): Control {
    place.placeholder = "44.901, -68.668";
    const radius = make("input", { inputMode: "decimal", placeholder: "if you know" });
    const pick = async () => {
      const picked = await this.hands.pickPlace(`Press the ${this.field.label.toLowerCase()}`);
      if (!picked) return;
      place.value = `${picked.latitude.toFixed(5)}, ${picked.longitude.toFixed(5)}`;
      this.submit.hidden = false;
      await this.set();
    };
    const row = make(
      "div",
      { className: "buttons" },
      make("label", { className: "field" }, "May be off by, in m", radius),
      make("button", { type: "button", onclick: pick }, "Press it on the map"),
    );
    return {
      parts: [label, row],
      read: () => (place.value.trim() && radius.value.trim() ? `${place.value} ± ${radius.value}` : place.value),
      write(value) {
        const numbers = value.split(",");
        place.value = numbers.slice(0, 2).join(", ");
        radius.value = numbers[2] ?? "";
      },
    };
  }

  private fileChooser(table: HTMLTextAreaElement): HTMLElement {
    const chooser = make("input", { type: "file" });
    chooser.onchange = () =>
      attempt(async () => {
        const file = chooser.files?.[0];
        if (!file) return;
        if (file.size > MOST_FILE_BYTES) return setNotice(this.fault, `${file.name} is too large to be a list. Save it as CSV.`);
        table.value = decode(new Uint8Array(await file.arrayBuffer()));
        chooser.value = "";
        this.submit.hidden = false;
        await this.set();
      });
    return make("label", { className: "field" }, "Or from a file", chooser);
  }
}

/** The field of a frequency says "MHz" itself, and a bare number under 10 000 is read so. */
export function asTyped(value: string): string {
  return value.replace(/^(\d{1,4}(\.\d+)?)M$/, "$1");
}

function textOf(input: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement): Omit<Control, "parts"> {
  return { read: () => input.value, write: (value) => Object.assign(input, { value }) };
}

/** As a spreadsheet saves it: UTF-16 with its mark, UTF-8, or the Windows code page. */
function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
