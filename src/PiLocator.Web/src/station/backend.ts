import type { Backend, Command, PastHunt } from "../page/backend";
import { byId } from "../page/dom";
import { browserNotes } from "../page/preferences";
import type { Station as About, Field, Fields, PastHunts, PlanOffer, State } from "../page/state";

const POLL_MS = 400;

/** A phone that has left the Wi-Fi gets no error, only silence. */
const STATE_PATIENCE_MS = 4000;

/** For a slow card. */
const DISK_PATIENCE_MS = 15_000;

/** For a Pi to solve an old hunt again, or to draw a report. */
const WORK_PATIENCE_MS = 120_000;

const NO_ANSWER = "No news from the station: do not steer by this. Stay on its Wi-Fi, with mobile data off. Trying again…";

/** The station, over HTTP. It is polled: there is no connection to lose, and a stalled page holds nothing of the station's. */
export class Station implements Backend {
  silence = NO_ANSWER;
  formats: string[] = [];
  readonly gpsPlace = "where the station's GPS is, not the phone";
  readonly samples = "Those that Record samples has kept, under Settings. They may be hundreds of MB";
  private about: About | undefined;
  private tag: string | null = null;

  async watch(show: (state: State) => void): Promise<never> {
    for (;;) {
      try {
        const state = await this.poll();
        // A fault in drawing is then not taken for a fault of the link.
        if (state) queueMicrotask(() => show(state));
        this.silence = NO_ANSWER;
      } catch (error) {
        this.silence = error instanceof Refusal ? error.message : NO_ANSWER;
      }
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }

  async send(command: Command): Promise<void> {
    await ask("api/commands", STATE_PATIENCE_MS, sending("POST", command));
  }

  async settings(): Promise<Field[]> {
    const form: Fields = await (await ask("api/settings/fields", STATE_PATIENCE_MS)).json();
    return form.fields;
  }

  async change(values: Record<string, string>): Promise<void> {
    await ask("api/settings", DISK_PATIENCE_MS, sending("PATCH", values));
  }

  async hunts(): Promise<PastHunt[]> {
    const past: PastHunts = await (await ask("api/hunts", DISK_PATIENCE_MS)).json();
    return past.hunts;
  }

  async open(hunt: string): Promise<State> {
    return (await ask(`${pathOf(hunt)}/state`, WORK_PATIENCE_MS)).json();
  }

  async download(hunt: string | null, extension: string, withSamples: boolean): Promise<Blob | string> {
    const path = `${pathOf(hunt)}/download.${extension}`;
    const units = new URLSearchParams({ units: browserNotes.recall("units") ?? "metric" });
    if (extension !== "zip") return (await ask(`${path}?${units}`, WORK_PATIENCE_MS)).blob();

    // Fetched here, a failure has a reason. But with samples in it, a zip may be too large for a phone's memory.
    return withSamples ? path : (await ask(`${path}?samples=no`, WORK_PATIENCE_MS)).blob();
  }

  async takeUp(hunt: string): Promise<void> {
    await ask(`${pathOf(hunt)}/resume`, DISK_PATIENCE_MS, sending("POST", {}));
  }

  async remove(hunt: string): Promise<void> {
    await ask(pathOf(hunt), DISK_PATIENCE_MS, { method: "DELETE" });
  }

  async plan(hunt: string | null, asked: Record<string, string>): Promise<PlanOffer> {
    return (await ask(`${pathOf(hunt)}/plan?${new URLSearchParams(asked)}`, WORK_PATIENCE_MS)).json();
  }

  private async poll(): Promise<State | null> {
    if (!this.about) this.learn(await (await ask("api/station", STATE_PATIENCE_MS)).json());
    const response = await ask("api/state", STATE_PATIENCE_MS, { headers: this.tag ? { "If-None-Match": this.tag } : {} });
    reloadIfOutdated(response.headers.get("PiLocator-Page"));
    if (response.status === 304) return null;
    const state: State = await response.json();
    this.tag = response.headers.get("ETag");
    return state;
  }

  private learn(about: About): void {
    this.about = about;
    this.formats = about.formats;
  }
}

/** The station answered, with a line that says why not. */
class Refusal extends Error {}

export async function ask(path: string, patienceMs: number, request: RequestInit = {}): Promise<Response> {
  const response = await fetch(path, { ...request, cache: "no-store", signal: AbortSignal.timeout(patienceMs) }).catch(() => {
    throw new Error("The station does not answer.");
  });
  if (response.status >= 400) throw new Refusal((await response.text()).trim() || `The station said ${response.status}.`);
  return response;
}

function sending(method: string, body: object): RequestInit {
  return { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
}

function pathOf(hunt: string | null): string {
  return hunt === null ? "api" : `api/hunts/${encodeURIComponent(hunt)}`;
}

/** After an upgrade. Once for each version, lest a cache that will not let go of the old page cause a loop. */
function reloadIfOutdated(version: string | null): void {
  if (!version || version === byId<HTMLMetaElement>("version").content || history.state === version) return;
  history.replaceState(version, "");
  location.reload();
}
