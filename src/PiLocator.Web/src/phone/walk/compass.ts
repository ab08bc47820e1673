/** A compass that has said nothing for this long has stopped. */
const FRESH_MS = 3000;

/** Held steeper than this, the top of the phone points at the sky. */
const STEEPEST_DEG = 70;

interface Orientation extends DeviceOrientationEvent {
  /** Safari's, from magnetic north. Its accuracy is negative while it is not to be used. */
  webkitCompassHeading?: number;
  webkitCompassAccuracy?: number;
}

type Asking = { requestPermission?(): Promise<string> } | undefined;

/** The phone's compass: where the top of the screen points, from magnetic north. */
export class Compass {
  private last: { headingDeg: number; atMs: number } | undefined;

  constructor(turned: () => void, signal: AbortSignal) {
    const take = (event: Event) => {
      const headingDeg = headingOf(event as Orientation);
      if (headingDeg === null) return;
      this.last = { headingDeg: headingDeg + (screen.orientation?.angle ?? 0), atMs: performance.now() };
      turned();
    };
    for (const type of ["deviceorientationabsolute", "deviceorientation"]) addEventListener(type, take, { signal });
  }

  get magneticDeg(): number | null {
    return this.last && performance.now() - this.last.atMs < FRESH_MS ? this.last.headingDeg : null;
  }

  /** Safari gives it only when asked, from a touch. */
  get mustAsk(): boolean {
    return !this.last && (window.DeviceOrientationEvent as Asking)?.requestPermission !== undefined;
  }

  async ask(): Promise<void> {
    await (window.DeviceOrientationEvent as Asking)?.requestPermission?.().catch(() => undefined);
  }
}

function headingOf({ webkitCompassHeading, webkitCompassAccuracy = 0, absolute, alpha, beta }: Orientation): number | null {
  if (webkitCompassHeading !== undefined) return webkitCompassAccuracy < 0 ? null : webkitCompassHeading;
  // Alpha runs anticlockwise, and without "absolute" from wherever the phone first pointed.
  return absolute && alpha !== null && Math.abs(beta ?? 0) < STEEPEST_DEG ? 360 - alpha : null;
}
