import type { Backend, Command, PastHunt } from "./backend";
import { attempt, byId, make, messageOf, save, setText, toast } from "./dom";
import { size } from "./units";
import type { Scene } from "./view";

const FORMAT_NOTES: Record<string, string> = {
  gpx: "for a GPS or map app",
  kml: "for Google Earth",
  geojson: "for a GIS",
  png: "a picture to send",
  html: "a full report",
  zip: "the whole journal",
};

/** The hunt's commands, its downloads, and the past hunts. */
export class Hunts {
  private scene: Scene | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly open: (hunt: string) => Promise<void>,
  ) {
    byId("go-on").onclick = () => this.send({ command: "resume" });
    byId("pause").onclick = () => this.send({ command: this.scene?.state.hunt.paused ? "resume" : "pause" });
    byId("new-hunt").onclick = async () => {
      if (!confirm("Start a new hunt? This one is kept under Past hunts.")) return;
      await this.send({ command: "new-hunt" }, "A new hunt has begun");
    };
  }

  show(scene: Scene): void {
    const { state, past } = scene;
    const renamed = this.scene && this.scene.state.hunt.name !== state.hunt.name;
    this.scene = scene;
    setText(byId("hunt-title"), past === null ? "This hunt" : "The hunt that is open");
    setText(byId("hunt-name"), state.hunt.name ?? "");
    setText(byId("pause"), state.hunt.paused ? "Resume" : "Pause");
    byId("commands").hidden = past !== null;
    byId<HTMLButtonElement>("pause").disabled = state.time === null;
    if (renamed && document.body.dataset.view === "hunts") void this.refresh();
  }

  async refresh(): Promise<void> {
    const rows = byId("past-hunts");
    try {
      const hunts = await this.backend.hunts();
      byId("downloads").replaceChildren(...this.backend.formats.map((extension) => this.downloadButton(extension)));
      rows.replaceChildren(...hunts.map((hunt) => this.row(hunt)));
      if (hunts.length === 0) rows.append(make("p", { className: "caption" }, "None yet."));
    } catch (error) {
      rows.replaceChildren(make("p", { className: "caption" }, messageOf(error)));
    }
  }

  private send(command: Command, done?: string): Promise<void> {
    return attempt(async () => {
      await this.backend.send(command);
      if (done) toast(done);
    });
  }

  private row({ name, bytes }: PastHunt): HTMLElement {
    const buttons = make(
      "div",
      {},
      busyButton(() => this.open(name), "Open"),
    );
    if (this.backend.remove)
      buttons.prepend(
        busyButton(() => this.remove(name), "Delete"),
        " ",
      );
    return make("li", {}, make("div", {}, name, make("small", {}, size(bytes))), buttons);
  }

  private async remove(hunt: string): Promise<void> {
    if (!confirm(`Delete hunt ${hunt} for good?`)) return;
    await this.backend.remove?.(hunt);
    await this.refresh();
  }

  private downloadButton(extension: string): HTMLElement {
    return busyButton(() => this.download(extension), extension.toUpperCase(), make("small", {}, FORMAT_NOTES[extension] ?? ""));
  }

  private async download(extension: string): Promise<void> {
    const name = this.scene?.past ?? this.scene?.state.hunt.name ?? "hunt";
    save(`${name}.${extension}`, await this.backend.download(this.scene?.past ?? null, extension));
  }
}

/** A button that cannot be pressed again until its work is done. */
function busyButton(work: () => Promise<void>, ...label: (Node | string)[]): HTMLElement {
  const button = make("button", { type: "button" }, ...label);
  button.onclick = async () => {
    button.disabled = true;
    await attempt(work);
    button.disabled = false;
  };
  return button;
}
