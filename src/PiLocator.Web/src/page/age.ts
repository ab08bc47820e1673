import { byId, setNotice, setText } from "./dom";
import type { State } from "./state";
import { duration } from "./units";

const STALE_S = 5;
const TICK_MS = 500;

/** Shows how old the state is, and greys the page once it can no longer be steered by. */
export class Age {
  // The monotonic clock stops while a phone sleeps, and the wall clock can be set back: the older of the two ages counts.
  private arrived = { wallMs: Date.now(), steadyMs: performance.now() };
  private connected = false;
  private stale = false;

  /** What stands in place of "live" while nothing is hunted. */
  private idle: string | null = null;

  constructor(
    private readonly silence: () => string,
    private readonly isLive: () => boolean,
    private readonly wentStale: () => void,
  ) {
    setInterval(() => this.show(), TICK_MS);
    document.addEventListener("visibilitychange", () => this.show());
  }

  renew({ demo, truth, gps }: State): void {
    this.idle = demo && truth ? "ended" : gps === null ? "not hunting" : null;
    this.arrived = { wallMs: Date.now(), steadyMs: performance.now() };
    this.connected = true;
  }

  show(): void {
    const ageS = Math.max(Date.now() - this.arrived.wallMs, performance.now() - this.arrived.steadyMs) / 1000;
    const stale = this.isLive() && ageS > STALE_S;
    const label = !this.connected ? "connecting" : stale ? `${duration(ageS)} old` : (this.idle ?? `● live, ${duration(ageS)}`);
    setText(byId("age"), this.isLive() ? label : "");
    setNotice(byId("lost"), stale ? this.silence() : null);
    document.body.classList.toggle("stale", stale);
    if (stale && !this.stale) this.wentStale();
    this.stale = stale;
  }
}
