import type { Backend } from "./backend";
import { attempt, byId, make, messageOf, setNotice, setText } from "./dom";
import html from "./found.html";
import type { Place } from "./state";
import { length } from "./units";
import { letterOf, type Scene, sentence, type View } from "./view";

/** "Found it here": records where the beacon really lay, and says how good the answer was. */
export function foundView(backend: Backend, pickPlace: (prompt: string) => Promise<Place | null>): View {
  document.body.insertAdjacentHTML("beforeend", html);
  const dialog = byId<HTMLDialogElement>("finding");
  const typed = byId<HTMLInputElement>("found-place");
  const offer = make("button", { type: "button", onclick: ask }, "Found it here");
  const result = make("a", { href: "#hunts", className: "notice" });

  function ask(): void {
    setNotice(byId("found-fault"), null);
    dialog.showModal();
  }

  async function record(place?: string): Promise<void> {
    try {
      await backend.send({ command: "found", ...(place === undefined ? {} : { place }) });
      dialog.close();
      typed.value = "";
    } catch (error) {
      if (!dialog.open) dialog.showModal();
      setNotice(byId("found-fault"), sentence(messageOf(error)));
    }
  }

  setText(byId("found-gps-note"), backend.gpsPlace);
  byId("found").onclick = ask;
  byId("unfound").onclick = () => attempt(() => backend.send({ command: "unfound" }));
  byId("found-cancel").onclick = () => dialog.close();
  byId("found-gps").onclick = () => record();
  byId("found-form").onsubmit = (event) => {
    event.preventDefault();
    void record(typed.value);
  };
  byId("found-map").onclick = async () => {
    dialog.close();
    const place = await pickPlace("Press where the beacon lies");
    if (place) await record(`${place.latitude.toFixed(7)},${place.longitude.toFixed(7)}`);
  };

  return (scene) => {
    const { state, past } = scene;
    const outcome = outcomeOf(scene);
    const onMap = outcome !== null ? result : past === null && state.guidance.on_foot ? offer : null;
    if (byId("outcome").firstChild !== onMap) byId("outcome").replaceChildren(...(onMap ? [onMap] : []));
    setText(result, outcome ?? "");
    setNotice(byId("miss"), outcome);
    byId("found").hidden = past !== null || outcome !== null;
    byId("unfound").hidden = past !== null || outcome === null;
    byId<HTMLButtonElement>("found").disabled = state.time === null;
    byId<HTMLButtonElement>("found-gps").disabled = state.vehicle === null;
  };
}

function outcomeOf({ state: { found, answer }, units }: Scene): string | null {
  if (!found) return null;
  if (found.miss_m === null) return "The true place is kept. The miss shows once there is an answer.";
  const miss = length(found.miss_m, units);
  const held = found.held_by;
  if (answer.candidates.length === 1) return `Found ${miss} from the fix, ${held === null ? "outside" : "inside"} its ellipse.`;
  return `Found ${miss} from A, ${held === null ? "outside every ellipse" : `inside ${letterOf(held)}'s ellipse`}.`;
}
