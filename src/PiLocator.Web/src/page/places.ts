import { coordinates, mapAppLink } from "./coordinates";
import { byId, list, make, setText } from "./dom";
import type { Place } from "./state";
import { count, error } from "./units";
import { letterOf, percent, type Scene, type View } from "./view";
import { walkTo } from "./walk-link";

interface Row {
  caption: string;
  place: Place;
  text: string;

  /** Null where it is too soon to walk. */
  walk: (() => void) | null;
}

/** The likeliest place's coordinates, in a row that never changes its height. "Share" lists every place. */
export function placesView(): View {
  const show = list(byId("place-rows"), makeRow);
  byId("share").onclick = () => byId<HTMLDialogElement>("place-list").showModal();
  return (scene) => {
    const rows = rowsOf(scene);
    show(rows);
    setText(byId("place-name"), rows[0]?.caption ?? "No coordinates yet");
    setText(byId("place"), rows[0]?.text ?? "");
    byId("share").hidden = rows.length === 0;
  };
}

function rowsOf({ state, units, form }: Scene): Row[] {
  const { answer, marks, marks_average } = state;
  const rows = answer.candidates.map((place, i): Row => {
    const isFix = answer.status === "fix";
    const errorM = place.ellipse95.semi_major_m;
    const caption = `${isFix ? "Beacon" : `Place ${letterOf(i)}, ${percent(place.probability)}`}, ${error(errorM, units)}`;
    return { caption, place, text: coordinates(place, form), walk: isFix ? () => walkTo(place, errorM) : null };
  });
  if (!marks_average) return rows;
  const caption = `Average of ${count(marks.length, "mark")}`;
  return [...rows, { caption, place: marks_average, text: coordinates(marks_average, form), walk: () => walkTo(marks_average) }];
}

function makeRow() {
  const caption = make("p", { className: "caption" });
  const text = make("p", { className: "coordinates" });
  const link = make("a", { className: "button", rel: "noreferrer" }, "Map app");
  const copier = make("button", { type: "button" }, "Copy");
  copier.onclick = () => copy(text.textContent.replace("\n", " "), copier);
  const walk = make("button", { type: "button" }, "Walk there");
  return {
    row: make("div", { className: "place" }, caption, text, copier, link, walk),
    show(item: Row) {
      if (text.textContent !== item.text) setText(copier, "Copy");
      setText(caption, item.caption);
      setText(text, item.text);
      link.href = mapAppLink(item.place);
      walk.disabled = item.walk === null;
      walk.onclick = item.walk;
    },
  };
}

/** The clipboard API exists only under HTTPS, which a station on its own Wi-Fi cannot have. The old command works everywhere. */
function copy(text: string, button: HTMLElement): void {
  const field = make("textarea", { value: text, readOnly: true });
  field.style.position = "fixed";
  button.after(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  setText(button, copied ? "Copied" : "Hold the figures to copy");
}
