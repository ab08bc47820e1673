import { byId, setNotice } from "./dom";
import { browserNotes } from "./preferences";
import type { Place } from "./state";

/** A place to walk to, and how far off it may be. */
export interface Goal extends Place {
  errorM: number | null;
}

/** The place is in the fragment, which is never sent to the app's host. */
export function walkFragment({ latitude, longitude }: Place, errorM: number | null = null): string {
  return `#walk=${latitude.toFixed(6)},${longitude.toFixed(6)}${errorM === null ? "" : `,${Math.ceil(errorM)}`}`;
}

export function goalIn(link: string): Goal | null {
  const [, latitude, longitude, errorM] = /#walk=(-?\d+(?:\.\d+)?),(-?\d+(?:\.\d+)?)(?:,(\d+))?$/.exec(link.trim()) ?? [];
  const goal = { latitude: Number(latitude), longitude: Number(longitude), errorM: errorM ? Number(errorM) : null };
  return Math.abs(goal.latitude) <= 90 && Math.abs(goal.longitude) <= 180 ? goal : null;
}

/** Hands a place to the phone app. The station's page is plain HTTP, to which a browser gives neither location nor compass. */
export function walkTo(place: Place, errorM: number | null = null): void {
  const fragment = walkFragment(place, errorM);
  if (document.getElementById("walk")) {
    byId<HTMLDialogElement>("place-list").close();
    location.hash = fragment;
    return;
  }

  const form = byId<HTMLFormElement>("app-form");
  const field = byId<HTMLInputElement>("app-address");
  field.value = browserNotes.recall("app") ?? "";
  form.hidden = false;
  form.scrollIntoView();
  form.onsubmit = (event) => {
    event.preventDefault();
    const address = addressIn(field.value);
    setNotice(byId("app-fault"), address ? null : "Give the address at which you opened the app, like https://example.org/app/");
    if (!address) return;
    browserNotes.remember("app", address);
    open(address + fragment, "_blank", "noreferrer");
  };
}

function addressIn(text: string): string | null {
  try {
    const url = new URL(/^[a-z]+:\/\//i.test(text.trim()) ? text : `https://${text.trim()}`);
    return /^https?:$/.test(url.protocol) && !url.host.includes("%") ? url.origin + url.pathname : null;
  } catch {
    return null;
  }
}
