import { byId, setText } from "./dom";
import { browserNotes } from "./preferences";

const BY_HAND = "Set the phone's screen timeout to its longest.";

/** Keeps the screen on, where the browser allows it. The lock is lost whenever the page is hidden. */
export function keepAwake(): void {
  const note = byId("awake");
  const why = whyNot();
  if (why) {
    setText(note, `${why} ${BY_HAND}`);
    warnOnce(`The screen may go dark. ${BY_HAND}`);
    return;
  }

  let lock: WakeLockSentinel | undefined;
  const request = async () => {
    if (document.hidden || lock?.released === false) return;
    try {
      lock = await navigator.wakeLock.request("screen");
      setText(note, "The screen stays on while this page is open.");
    } catch {
      setText(note, `The phone would not keep the screen on, perhaps to save its battery. ${BY_HAND}`);
    }
  };
  document.addEventListener("visibilitychange", request);
  // Safari grants it only after a touch.
  document.addEventListener("click", request);
  void request();
}

function whyNot(): string | null {
  if (!isSecureContext) return "Only an HTTPS page may keep the screen on.";
  if (!("wakeLock" in navigator)) return "This browser cannot keep the screen on.";

  // There the lock is granted, and does nothing: WebKit's bug 254545.
  const [, major, minor] = /OS (\d+)_(\d+)/.exec(navigator.userAgent) ?? [];
  const isInstalled = "standalone" in navigator && navigator.standalone === true;
  const isOld = 100 * Number(major) + Number(minor) < 1804;
  return isInstalled && isOld ? "Before iOS 18.4, an app on the home screen cannot keep the screen on." : null;
}

function warnOnce(text: string): void {
  setText(byId("sleepy-text"), text);
  byId("sleepy").hidden = browserNotes.recall("sleepy") !== null;
  byId("sleepy-ok").onclick = () => {
    browserNotes.remember("sleepy", "told");
    byId("sleepy").hidden = true;
  };
}
