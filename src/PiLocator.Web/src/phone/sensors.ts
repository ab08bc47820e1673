import type { Engine } from "./engine";
import { Microphone } from "./microphone";
import { Position } from "./position";

const CHECK_MS = 1000;
const CLAIM_MS = 3000;

export const NEEDS_HTTPS =
  "Browsers give the microphone and your location only to a page served over HTTPS, and this one is not. " +
  "Open it at an https:// address to hunt. The demo and recordings work here.";

/** The microphone and the GPS while a hunt is on. Each arrival is stamped here, since the worker may be busy with a solve. */
export class Sensors {
  private microphone: Microphone | undefined;
  private position: Position | undefined;
  private readonly closed = new AbortController();

  constructor(
    private readonly engine: Engine,
    private readonly deviceId: string,
  ) {}

  /** The location may be refused long after it was asked for. */
  async open(refused: (error: Error) => void): Promise<void> {
    await this.listen();
    this.position = new Position((fix) => this.engine.locate(fix), refused);
    addEventListener("click", () => this.microphone?.resume(), { signal: this.closed.signal });
    void this.watch();
  }

  close(): void {
    this.closed.abort();
    this.microphone?.close();
    this.position?.close();
  }

  /** Two tabs would write one journal. The wait lets the page from before a reload go. */
  claim(): Promise<void> {
    const untilClosed = new Promise((resolve) => this.closed.signal.addEventListener("abort", resolve));
    return new Promise((resolve, reject) => {
      const hold = () => {
        resolve();
        return untilClosed;
      };
      navigator.locks
        .request("pilocator", { signal: AbortSignal.timeout(CLAIM_MS) }, hold)
        .catch(() => reject(new Error("The app is hunting in another tab already.")));
    });
  }

  private async listen(): Promise<void> {
    const fresh = await Microphone.open(this.deviceId, (samples, rateHz) => this.engine.hear(samples, rateHz));
    this.microphone?.close();
    this.microphone = fresh;
    if (this.closed.signal.aborted) fresh.close();
  }

  private async watch(): Promise<void> {
    while (!this.closed.signal.aborted && this.microphone) {
      this.engine.report(this.microphone.name, this.microphone.trouble, this.position?.trouble ?? null);
      this.microphone.resume();
      // While it stays unplugged, the trouble above says so.
      if (this.microphone.unplugged) await this.listen().catch(() => undefined);
      await new Promise((resolve) => setTimeout(resolve, CHECK_MS));
    }
  }
}
