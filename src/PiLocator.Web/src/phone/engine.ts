import type { Backend, Command, PastHunt } from "../page/backend";
import { messageOf } from "../page/dom";
import { browserNotes, tabNotes } from "../page/preferences";
import type { Field, Fields, PlanOffer, State } from "../page/state";
import type { Trouble } from "./microphone";
import type { Fix } from "./position";
import type { Calls, Reply } from "./worker/main";

/** A state is asked for with each fix, so that the arrow is fresh, and this often without one. */
const SLOWEST_MS = 1200;
const FASTEST_MS = 500;

/** The worker that runs the station's own C#, as the page's back end. */
export class Engine implements Backend {
  silence = "The app is loading, or is busy. Do not steer by this.";
  readonly formats = ["gpx", "kml", "geojson", "zip"];
  readonly gpsPlace = "where this phone is";
  readonly samples = "The last two minutes that the microphone heard, with any talk. A reload forgets them";
  onProgress: (share: number) => void = () => undefined;

  /** Sees to it that the app is hunting, and then has the hunt taken up. */
  onTakeUp: (takeUp: () => Promise<void>) => Promise<void> = (takeUp) => takeUp();

  private readonly worker = new Worker("worker.js", { type: "module" });
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private failure: string | undefined;
  private calls = 0;
  private nudge: () => void = () => undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) =>
      data.progress === undefined ? this.waiting.get(data.id)?.(data) : this.onProgress(data.progress);
    this.worker.onerror = () => {
      this.failure = "The app could not start. Reload it, in a recent browser.";
      for (const [id, settle] of this.waiting) settle({ id, error: this.failure });
    };
    this.restoreSettings();
  }

  async watch(show: (state: State) => void): Promise<never> {
    for (;;) {
      const nudged = new Promise<void>((resolve) => {
        this.nudge = resolve;
      });
      const earliest = delay(FASTEST_MS);
      const latest = delay(SLOWEST_MS);
      try {
        const state: State = JSON.parse(await this.call("describe", nowS()));
        queueMicrotask(() => show(state));
        if (state.demo) this.nudge();
        await this.call("work", nowS());
      } catch (error) {
        this.silence = messageOf(error);
      }
      await Promise.all([earliest, Promise.race([nudged, latest])]);
    }
  }

  async send(command: Command): Promise<void> {
    await this.call("obey", JSON.stringify(command), nowS());
    this.nudge();
  }

  async settings(): Promise<Field[]> {
    const form: Fields = JSON.parse(await this.call("fields"));
    return form.fields;
  }

  async change(values: Record<string, string>): Promise<void> {
    const all = await this.call("change", JSON.stringify(values), nowS());
    for (const notes of [tabNotes, browserNotes]) notes.remember("settings", all);
    this.nudge();
  }

  hunts(): Promise<PastHunt[]> {
    return this.call("hunts");
  }

  async open(hunt: string): Promise<State> {
    return JSON.parse(await this.call("review", hunt));
  }

  async download(hunt: string | null, extension: string, withSamples: boolean): Promise<Blob> {
    return new Blob([await this.call("download", hunt, extension, withSamples)], { type: "application/octet-stream" });
  }

  async plan(hunt: string | null, asked: Record<string, string>): Promise<PlanOffer> {
    return JSON.parse(await this.call("plan", Object.entries(asked).flat(), hunt !== null));
  }

  remove(hunt: string): Promise<void> {
    return this.call("remove", hunt);
  }

  async takeUp(hunt: string): Promise<void> {
    await this.onTakeUp(async () => {
      await this.call("takeUp", hunt, nowS());
      await this.change({});
    });
  }

  /** The latest hunt goes on if it is recent, unless it is the one declined. */
  begin(declined: string | null): Promise<void> {
    return this.call("begin", declined, nowS());
  }

  end(): Promise<void> {
    return this.call("end", nowS());
  }

  hear(samples: Float32Array, rateHz: number): void {
    this.tell(this.call("hear", samples, rateHz, nowS()));
  }

  locate(fix: Fix): void {
    this.tell(this.call("locate", fix, nowS()));
    this.nudge();
  }

  report(source: string, radio: Trouble | null, gps: Trouble | null): void {
    this.tell(this.call("report", source, radio ?? [], gps ?? [], nowS()));
  }

  call<Name extends keyof Calls>(name: Name, ...values: Parameters<Calls[Name]>): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const id = ++this.calls;
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(new Error(this.failure));
      this.waiting.set(id, ({ result, error }) => {
        this.waiting.delete(id);
        if (error === undefined) resolve(result as Awaited<ReturnType<Calls[Name]>>);
        else reject(new Error(error));
      });
      this.worker.postMessage({ id, name, values });
    });
  }

  /** A tab keeps its own through a reload, whatever another tab has set. The first release kept only the frequency. */
  private restoreSettings(): void {
    const first = JSON.stringify({ frequency: browserNotes.recall("frequency") ?? "" });
    const kept = tabNotes.recall("settings") ?? browserNotes.recall("settings") ?? first;
    this.call("change", kept, nowS()).catch(() => undefined);
  }

  /** A hunt that cannot take its input must not go on looking live. */
  private tell(call: Promise<void>): void {
    call.catch((error) => {
      this.failure ??= `The app has failed: ${messageOf(error)}. Reload it; the hunt is kept.`;
    });
  }
}

function nowS(): number {
  return performance.now() / 1000;
}

function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
