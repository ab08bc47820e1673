import type { Backend } from "./backend";
import { attempt, byId } from "./dom";
import type { State } from "./state";
import type { Scene } from "./view";

/** A second press this soon is a bounce of the thumb, or impatience. */
const BOUNCE_MS = 2000;
const UNDO_MS = 15_000;

/** The quickest of so many states shows the GPS's time best. */
const STATES_KEPT = 120;

/** Mark and Undo. A mark carries the time of its press, so that a slow link does not move it. */
export class Marks {
  /** For each recent state, the GPS's time less the page's own when it arrived. */
  private offsetsMs: number[] = [];
  private hunt: string | null = null;
  private isBusy = false;
  private undoTimer = 0;

  constructor(private readonly backend: Backend) {
    byId("mark").onclick = () => this.mark();
    for (const button of document.querySelectorAll<HTMLElement>("#undo, #unmark")) button.onclick = () => this.undo();
  }

  follow({ time, hunt }: State): void {
    if (hunt.name !== this.hunt) {
      this.offsetsMs = [];
      byId("marked").hidden = true;
    }
    this.hunt = hunt.name;
    if (time !== null) this.offsetsMs = [...this.offsetsMs.slice(-STATES_KEPT), Date.parse(time) - performance.now()];
  }

  show({ state, past }: Scene): void {
    byId("mark").hidden = past !== null;
    byId<HTMLButtonElement>("mark").disabled = state.vehicle === null;
    byId<HTMLButtonElement>("unmark").disabled = state.time === null || state.marks.length === 0;
  }

  private async mark(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    const bounced = new Promise((resolve) => setTimeout(resolve, BOUNCE_MS));
    const pressedMs = performance.now() + Math.max(...this.offsetsMs);
    const time = Number.isFinite(pressedMs) ? new Date(pressedMs).toISOString() : undefined;
    await attempt(async () => {
      await this.backend.send({ command: "mark", time });
      this.offerUndo(true);
      await bounced;
    });
    this.isBusy = false;
  }

  private undo(): Promise<void> {
    this.offerUndo(false);
    return attempt(() => this.backend.send({ command: "unmark" }));
  }

  private offerUndo(offered: boolean): void {
    clearTimeout(this.undoTimer);
    byId("marked").hidden = !offered;
    if (offered) this.undoTimer = setTimeout(() => this.offerUndo(false), UNDO_MS);
  }
}
