import { byId, setText } from "../page/dom";

/** Keeps the app on the device. A newer version takes over at once if nothing is under way, or else at a later start. */
export async function install(isIdle: () => boolean): Promise<void> {
  const note = byId("offline");
  if (!("serviceWorker" in navigator)) return setText(note, "Here the app cannot be kept for use offline.");

  setText(note, "Saving the app for use offline…");
  const failed = () => setText(note, "The app could not be saved for use offline. Reload it while you have a network.");
  void navigator.serviceWorker.ready.then(() => setText(note, "Ready for use offline. Add it to your home screen."));
  if (navigator.serviceWorker.controller) navigator.serviceWorker.oncontrollerchange = () => isIdle() && location.reload();

  const registration = await navigator.serviceWorker.register("offline.js").catch(() => undefined);
  if (!registration) return navigator.serviceWorker.controller ? undefined : failed();

  const offer = () => isIdle() && registration.waiting?.postMessage("take over");
  const watch = () =>
    registration.installing?.addEventListener("statechange", ({ target }) => {
      if ((target as ServiceWorker).state === "redundant" && !registration.active) failed();
      offer();
    });
  registration.onupdatefound = watch;
  watch();
  offer();
}
