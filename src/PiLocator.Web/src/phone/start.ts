import { byId, make, messageOf, setNotice, setText, toast } from "../page/dom";
import { leavingNote, titleOf } from "../page/hunts";
import type { Page } from "../page/page";
import { browserNotes, tabNotes } from "../page/preferences";
import { asTyped } from "../page/settings/field";
import type { PastHunt, State } from "../page/state";
import { sentence } from "../page/view";
import type { Engine } from "./engine";
import { NEEDS_HTTPS, Sensors } from "./sensors";
import "./start.css";
import html from "./start.html";

/** The first screen, and the button that stops a hunt or brings that screen back. */
export class Start {
  private readonly power = make("button", { id: "power", type: "button" }, "Start");
  private readonly dialog: HTMLDialogElement;
  private sensors: Sensors | undefined;
  private running = false;

  /** Null while the field shows the setting as it stands. */
  private typedFrequency: string | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly page: Page,
  ) {
    document.body.insertAdjacentHTML("beforeend", html);
    document.querySelector("header")?.append(this.power);
    this.dialog = byId("start");
    field("frequency").oninput = () => {
      this.typedFrequency = field("frequency").value;
    };
    this.power.onclick = () => (!this.sensors || confirm(`Stop listening? ${leavingNote(page.live)}`)) && this.stop();
    byId("hunt").onclick = () => this.attempt(() => this.hunt(() => this.begin()));
    byId("to-settings").onclick = () => this.attempt(() => this.setFrequency().then(() => this.leaveFor("#settings")));
    byId("try").onclick = () => this.attempt(() => this.demo());
    byId("import").onclick = () => this.attempt(() => this.import());
    byId("to-plan").onclick = () => this.leaveFor("#plan");
    byId("close").onclick = () => this.leaveFor("#hunts");
    engine.onTakeUp = async (takeUp) => {
      tabNotes.remember("declined", "");
      if (this.sensors) return takeUp();
      this.show(null);
      await this.attempt(() => this.hunt(() => this.beginAsBefore().then(takeUp)));
    };
    engine.onProgress = (share) => byId("progress").setAttribute("value", String(share));
    navigator.mediaDevices?.addEventListener("devicechange", listInputs);

    this.show(isSecureContext ? null : NEEDS_HTTPS);
    const goOn = () => this.hunt(() => this.beginAsBefore());
    if (tabNotes.recall("hunting")) void this.attempt(() => listInputs().then(goOn));
  }

  get isIdle(): boolean {
    return !this.running && !byId<HTMLFieldSetElement>("choices").disabled;
  }

  private show(trouble: string | null): void {
    setNotice(byId("trouble"), trouble);
    if (!this.dialog.open) this.dialog.showModal();
    this.dialog.scrollTop = 0;
    void listInputs();
    this.showFrequency().catch(() => undefined);
  }

  private async showFrequency(): Promise<void> {
    const set = (await this.engine.settings()).find(({ name }) => name === "frequency")?.value ?? "";
    if (this.typedFrequency === null) field("frequency").value = asTyped(set);
  }

  private async setFrequency(): Promise<void> {
    await this.engine.change(this.typedFrequency === null ? {} : { frequency: this.typedFrequency });
    this.typedFrequency = null;
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    const choices = byId<HTMLFieldSetElement>("choices");
    const progress = byId("progress");
    choices.disabled = true;
    progress.hidden = false;
    setNotice(byId("trouble"), null);
    progress.removeAttribute("value");
    await work().catch((error) => this.stop(messageOf(error).replace(/^frequency/, sentence)));
    setNotice(byId("waiting"), null);
    choices.disabled = false;
    progress.hidden = true;
  }

  /** Nothing is changed or remembered until this tab is known to be the only one that hunts. */
  private async hunt(begin: () => Promise<void>): Promise<void> {
    if (!isSecureContext) throw new Error(NEEDS_HTTPS);
    this.sensors = new Sensors(this.engine, field("input").value);
    await this.sensors.claim();
    await this.setFrequency();
    browserNotes.remember("input", field("input").value);
    await begin();
    setNotice(byId("waiting"), "Waiting for the microphone. If the browser asks, allow it.");
    await this.sensors.open((error) => this.stop(error.message));
    void navigator.storage?.persist?.();
    this.began();
  }

  private async begin(): Promise<void> {
    const unfinished = await this.engine.call("unfinished");
    tabNotes.remember("declined", unfinished === null || (await goesOn(unfinished)) ? "" : unfinished.name);
    await this.beginAsBefore();
  }

  /** A reload asks nothing, and does not bring back a hunt that the hunter has declined. */
  private beginAsBefore(): Promise<void> {
    return this.engine.begin(tabNotes.recall("declined"));
  }

  private async demo(): Promise<void> {
    await this.engine.call("beginDemo", Math.floor(Math.random() * 1e6));
    this.began();
  }

  private async import(): Promise<void> {
    const recording = field("recording").files?.[0];
    const track = field("track").files?.[0];
    if (!recording || !track) throw new Error("Choose both a recording and a track.");
    const json = await this.engine.call("import", recording, track, field("frequency").value, field("began").value);
    const state: State = JSON.parse(json);
    this.page.showPast("from files, not kept", state);
    this.dialog.close();
  }

  private began(): void {
    this.setRunning(true);
    this.page.showLive();
    this.dialog.close();
  }

  private leaveFor(tab: string): void {
    this.dialog.close();
    location.hash = tab;
  }

  private stop(trouble: string | null = null): void {
    this.sensors?.close();
    this.sensors = undefined;
    this.setRunning(false);
    this.engine.end().catch((error) => toast(messageOf(error)));
    this.show(trouble);
  }

  private setRunning(running: boolean): void {
    this.running = running;
    setText(this.power, running ? "Stop" : "Start");
    tabNotes.remember("hunting", this.sensors ? "yes" : "");
    // The microphone would hear the tone, and the detector take it for a beacon.
    byId("tone-row").hidden = this.sensors !== undefined;
    if (this.sensors) field("tone").checked = false;
  }
}

function field(id: string): HTMLInputElement {
  return byId(id);
}

/** The phone may have been carried to another beacon since it stopped, and only the hunter knows. */
async function goesOn(hunt: PastHunt): Promise<boolean> {
  const ask = (asking: boolean) => {
    byId("unfinished").hidden = !asking;
    for (const id of ["choices", "progress"]) byId(id).hidden = asking;
  };
  setText(byId("unfinished-title"), `The hunt of ${titleOf(hunt.name)} stopped within the hour`);
  ask(true);
  const same = await new Promise<boolean>((resolve) => {
    byId("same-hunt").onclick = () => resolve(true);
    byId("other-hunt").onclick = () => resolve(false);
  });
  ask(false);
  return same;
}

/** Their names are known once the microphone has been allowed. */
async function listInputs(): Promise<void> {
  const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
  const inputs = devices.filter((device) => device.kind === "audioinput" && device.label);
  byId("input").replaceChildren(
    ...inputs.map(({ deviceId, label }) =>
      make("option", { value: deviceId, selected: deviceId === browserNotes.recall("input") }, label),
    ),
  );
  byId("input-row").hidden = inputs.length < 2;
}
