import { byId, make, messageOf, setNotice } from "../../page/dom";
import type { TileSet } from "../../page/map/base/tile-set";
import type { Place } from "../../page/state";
import type { Units } from "../../page/units";
import { goalIn, walkFragment } from "../../page/walk-link";
import { waypointsIn } from "./goals";
import { Way } from "./way";
import "./walk.css";
import html from "./walk.html";

/** Asks for a place, and leads to it. The address's fragment holds the place, so a link opens it and a reload keeps it. */
export class Walk {
  private readonly dialog: HTMLDialogElement;
  private readonly way: Way;

  constructor(parsePlace: (text: string) => Promise<Place>, units: () => Units) {
    document.body.insertAdjacentHTML("beforeend", html);
    this.dialog = byId("walk");
    this.way = new Way(units);

    const text = byId<HTMLInputElement>("walk-text");
    byId("walk-form").onsubmit = (event) => {
      event.preventDefault();
      const linked = goalIn(text.value);
      void this.attempt(async () => lead(linked ?? (await parsePlace(text.value)), linked?.errorM));
    };
    const gpx = byId<HTMLInputElement>("walk-gpx");
    gpx.onchange = () => this.attempt(async () => gpx.files?.[0] && this.choose(gpx.files[0]));
    for (const button of this.dialog.querySelectorAll<HTMLElement>("[data-ends-walk]"))
      button.onclick = () => this.dialog.close();
    this.dialog.onclose = () => {
      this.way.stop();
      if (location.hash.startsWith("#walk")) location.hash = "#map";
    };
    addEventListener("hashchange", () => this.show());
    this.show();
  }

  get isOpen(): boolean {
    return this.dialog.open;
  }

  showTiles(tiles: TileSet | null): void {
    this.way.showTiles(tiles);
  }

  private show(): void {
    if (!location.hash.startsWith("#walk")) {
      this.dialog.close();
      return;
    }

    const goal = goalIn(location.hash);
    byId("walk-form").hidden = goal !== null;
    byId("walk-way").hidden = goal === null;
    setNotice(byId("walk-fault"), goal || location.hash === "#walk" ? null : "That link holds no place. Type it instead.");
    if (!this.dialog.open) this.dialog.showModal();
    if (goal) this.way.start(goal);
    else this.way.stop();
  }

  private async choose(file: File): Promise<void> {
    const [first, ...others] = await waypointsIn(file);
    if (!first) return;
    if (others.length === 0) return lead(first);
    const buttons = [first, ...others].map((point) => make("button", { type: "button", onclick: () => lead(point) }, point.name));
    byId("walk-choices").replaceChildren(...buttons);
  }

  private async attempt(work: () => Promise<unknown>): Promise<void> {
    setNotice(byId("walk-fault"), null);
    byId("walk-choices").replaceChildren();
    await work().catch((error) => setNotice(byId("walk-fault"), messageOf(error)));
  }
}

function lead(place: Place, errorM: number | null = null): void {
  location.hash = walkFragment(place, errorM);
}
