import type { Backend } from "./backend";
import { byId, make, messageOf, save, setNotice } from "./dom";
import type { Plan, PlanFile, PlanOffer } from "./state";
import { sentence, type View } from "./view";

const FORMAT_NOTES: Record<string, string> = {
  plan: "for QGroundControl",
  waypoints: "for Mission Planner",
  gpx: "for a pilot's tablet",
  kml: "for a DJI planner",
};

/**
 * Asks for a flight plan, says what to expect of it, and offers its files.
 * A plan lasts until its form is changed, or another hunt is shown.
 */
export function planView(backend: Backend, draw: (plan: Plan | null) => void): View {
  const form = byId<HTMLFormElement>("plan-form");
  const submit = byId<HTMLButtonElement>("make-plan");
  let past: string | null = null;
  let hunt: string | null = null;

  function offer(offered: PlanOffer | null): void {
    const { summary = [], warnings = [] } = offered?.plan ?? {};
    byId("plan-result").hidden = offered === null;
    byId("plan-text").replaceChildren(
      ...summary.map((line) => make("p", {}, line)),
      ...warnings.map((line) => make("p", { className: "notice caution" }, line)),
    );
    byId("plan-files").replaceChildren(...(offered?.files ?? []).map(fileButton));
    setNotice(byId("plan-fault"), null);
    draw(offered?.plan ?? null);
  }

  byId("clear-plan").onclick = () => offer(null);

  // Else a file with the old height could be downloaded beneath the new one.
  form.oninput = () => offer(null);
  form.onsubmit = async (event) => {
    event.preventDefault();
    const asked = Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
    submit.disabled = true;
    offer(null);
    try {
      offer(await backend.plan(past, asked));
      byId("plan-result").scrollIntoView();
    } catch (error) {
      setNotice(byId("plan-fault"), sentence(messageOf(error)));
    }
    submit.disabled = false;
  };

  return (scene) => {
    // A plan that was made before the GPS's first fix is for the hunt that begins with it.
    const isAnother = scene.past !== past || (hunt !== null && scene.state.hunt.name !== hunt);
    past = scene.past;
    hunt = scene.state.hunt.name;
    if (isAnother) offer(null);
  };
}

function fileButton({ name, text }: PlanFile): HTMLElement {
  const note = make("small", {}, FORMAT_NOTES[name.slice(name.lastIndexOf(".") + 1)] ?? "");

  // A phone would add ".txt" to the name of anything that it takes for text.
  const onclick = () => save(name, new Blob([text], { type: "application/octet-stream" }));
  return make("button", { type: "button", onclick }, name, note);
}
