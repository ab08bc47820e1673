import { byId, setText } from "./dom";

const BY_HAND = "Set the phone's screen timeout to its longest.";

/** Keeps the screen on, where the browser allows it. The lock is lost whenever the page is hidden. */
export function keepAwake(): void {
  const note = byId("awake");
  if (!("wakeLock" in navigator)) {
    const why = isSecureContext ? "This browser cannot keep the screen on." : "Only an HTTPS page may keep the screen on.";
    setText(note, `${why} ${BY_HAND}`);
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
