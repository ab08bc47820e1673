import type { Backend, PastHunt } from "./backend";
import { busyButton, byId, make, messageOf, toast } from "./dom";
import { megahertz } from "./frequency";
import { leavingNote, titleOf } from "./hunts";
import type { State } from "./state";
import { count, error, size, type Units } from "./units";

const RETRY_MS = 2000;

/** The list of past hunts. It is asked for whenever its tab shows, and again until it comes. */
export class PastHunts {
  private live: State | undefined;
  private asked = 0;

  constructor(
    private readonly backend: Backend,
    private readonly units: () => Units,
    private readonly show: (hunt: string | null) => Promise<void>,
  ) {}

  /** Takes each live state: a hunt that ends joins the list. */
  follow(state: State): void {
    const isAnother = state.hunt.name !== this.live?.hunt.name;
    this.live = state;
    if (isAnother) void this.refresh();
  }

  async refresh(): Promise<void> {
    if (document.body.dataset.view !== "hunts") return;
    const asked = ++this.asked;
    const note = (text: string) => make("p", { className: "caption" }, text);
    const rows = await this.backend.hunts().then(
      (hunts) => (hunts.length > 0 ? hunts.map((hunt) => this.row(hunt)) : [note("None yet.")]),
      (fault) => {
        setTimeout(() => asked === this.asked && this.refresh(), RETRY_MS);
        return [note(`${messageOf(fault)} Trying again…`)];
      },
    );
    if (asked === this.asked) byId("past-hunts").replaceChildren(...rows);
  }

  private row(hunt: PastHunt): HTMLElement {
    const facts = [...(hunt.frequency_hz === null ? [] : [megahertz(hunt.frequency_hz), this.result(hunt)]), size(hunt.bytes)];
    const title = make("div", { title: hunt.name }, titleOf(hunt.name), make("small", {}, facts.join(" · ")));
    if (hunt.damage !== null) title.append(make("small", { className: "damage" }, `Damaged: ${hunt.damage}`));
    const buttons = make(
      "div",
      { className: "buttons" },
      busyButton(() => this.show(hunt.name), "Open"),
      busyButton(() => this.takeUp(hunt), "Go on with it"),
      busyButton(() => this.remove(hunt), "Delete"),
    );
    return make("li", {}, title, buttons);
  }

  private result({ fix, beacons_fixed, found }: PastHunt): string {
    if (beacons_fixed > 0) return `${count(beacons_fixed, "beacon")} with a fix`;
    const answer = fix ? `fix ${error(fix.radius_m ?? 0, this.units())}` : "no fix";
    return found ? `${answer} · found` : answer;
  }

  private async takeUp(hunt: PastHunt): Promise<void> {
    const question = `Go on with the hunt of ${titleOf(hunt.name)}? Do so only if its beacon has not been moved.`;
    if (!confirm(this.live?.pings_received ? `${question} ${leavingNote(this.live)}` : question)) return;
    await this.backend.takeUp(hunt.name);
    await this.show(null);
    location.hash = "#map";
  }

  private async remove(hunt: PastHunt): Promise<void> {
    if (!confirm(`Delete the hunt of ${titleOf(hunt.name)} for good?`)) return;
    await this.backend.remove(hunt.name);
    toast("Deleted");
    await this.show(null);
    await this.refresh();
  }
}
