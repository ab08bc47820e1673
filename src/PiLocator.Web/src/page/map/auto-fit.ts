import { type LatLng, type Map as LeafletMap, latLngBounds, point } from "leaflet";
import { byId } from "../dom";

/** What the map can keep in view. */
export interface Subjects {
  all: LatLng[];
  way: LatLng[];
  beacon: LatLng[];
}

/** Room for a label, and for the advised course ahead of the vehicle. A small map has less to spare. */
const MARGIN_PX = 56;
const MARGIN_SHARE = 0.16;

const CLOSEST_ZOOM = { all: 17, way: 19, beacon: 21 };

/** Keeps the chosen subject in view, with no hand on the phone. Moving the map by hand frees it until a subject is chosen. */
export class AutoFit {
  private readonly choices = [...byId("follow").querySelectorAll("input")];
  private subjects: Subjects = { all: [], way: [], beacon: [] };
  private fitting = false;

  /** To be framed once more, although the map is free. */
  private due: keyof Subjects | undefined;

  constructor(private readonly map: LeafletMap) {
    byId("follow").onchange = () => this.fit(true);
    map.on("dragstart zoomstart", () => this.fitting || this.choose(null));
    new ResizeObserver(() => this.fit(false)).observe(map.getContainer());
  }

  choose(subject: keyof Subjects | null): void {
    for (const choice of this.choices) choice.checked = choice.value === subject;
  }

  /** Stops following. A map that is hidden or empty has not followed, so it first catches up. */
  free(): void {
    if (this.subjects.all.length === 0) this.due = "all";
    else if (this.map.getContainer().clientHeight === 0) this.due = this.chosen;
    this.choose(null);
  }

  show(subjects: Subjects): void {
    this.subjects = subjects;
    this.fit(false);
  }

  private get chosen(): keyof Subjects | undefined {
    return this.choices.find((choice) => choice.checked)?.value as keyof Subjects | undefined;
  }

  private fit(now: boolean): void {
    if (this.map.getContainer().clientHeight === 0) return;
    this.fitting = true;
    this.map.invalidateSize({ animate: false });
    const subject = this.chosen ?? this.due;
    if (this.subjects.all.length > 0) this.due = undefined;
    if (subject) this.frame(this.subjects[subject].length > 0 ? subject : "all", now);
    this.fitting = false;
  }

  /** The map moves only once its subject leaves it or has become small, since a map that keeps still is read faster. */
  private frame(subject: keyof Subjects, now: boolean): void {
    if (this.subjects[subject].length === 0) return;
    const bounds = latLngBounds(this.subjects[subject]);
    const maxZoom = CLOSEST_ZOOM[subject];
    const size = this.map.getSize();
    const margin = point(Math.min(MARGIN_PX, MARGIN_SHARE * size.x), Math.min(MARGIN_PX, MARGIN_SHARE * size.y));
    const { offsetWidth, offsetHeight } = byId("follow");
    const areButtonsOnTop = offsetWidth > offsetHeight;
    const paddingTopLeft = margin.add([0, areButtonsOnTop ? offsetHeight : 0]);
    const paddingBottomRight = margin.add([areButtonsOnTop ? 0 : offsetWidth, 0]);
    const bestZoom = Math.min(maxZoom, this.map.getBoundsZoom(bounds, false, paddingTopLeft.add(paddingBottomRight)));
    const clear = latLngBounds(
      this.map.containerPointToLatLng(paddingTopLeft.multiplyBy(0.8)),
      this.map.containerPointToLatLng(this.map.getSize().subtract(paddingBottomRight.multiplyBy(0.8))),
    );
    if (now || !clear.contains(bounds) || Math.abs(bestZoom - this.map.getZoom()) > 0.3)
      this.map.fitBounds(bounds, { paddingTopLeft, paddingBottomRight, maxZoom, animate: false });
  }
}
