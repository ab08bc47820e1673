import { circle, type LatLng, type Map as LeafletMap, latLng, map as leafletMap, polygon, polyline } from "leaflet";
import { byId } from "../dom";
import type { Place, Plan } from "../state";
import type { Scene, View } from "../view";
import { AutoFit } from "./auto-fit";
import { mapChooser } from "./base/chooser";
import { baseLayer } from "./base/layer";
import type { MapStore, TileSet } from "./base/tile-set";
import { outlineOf, type Project, projectNear } from "./geometry";
import { heatLayer } from "./heat";
import { pickPlace } from "./pick";
import { pinLayer, thinLabels } from "./pins";
import { scaleBar } from "./scale";
import { trackLayer } from "./track";

const CLOSEST_ZOOM = 21;

/** A place that is less likely than this is drawn, but does not set the scale. */
const LIKELY = 0.2;

const FIX_STYLE = { color: "#00632b", fillColor: "#19b85a", dashArray: "" };
const DOUBT_STYLE = { color: "#000", fillColor: "#fff", dashArray: "8 6" };
const LANDING_STYLE = { color: "#0a47b8", weight: 2, dashArray: "4 6", fill: false, interactive: false, className: "near" };
const PLAN_STYLE = { color: "#c000c0", weight: 3, dashArray: "10 5", interactive: false, className: "plan" };

/** Draws something more on the map, and returns the points that "All" should keep in view. */
export type Layer = (scene: Scene, project: Project) => LatLng[];

/** The map. It needs no tiles: track, places and scale are drawn from the state alone. */
export class HuntMap {
  /** Drawn under the track, from the next state on. */
  plan: Plan | null = null;

  private readonly map = leafletMap("map", {
    center: [0, 0],
    zoom: 14,
    minZoom: 3,
    maxZoom: CLOSEST_ZOOM,
    zoomSnap: 0.25,
    attributionControl: false,
    trackResize: false,
  });

  private readonly autoFit = new AutoFit(this.map);
  private readonly showBase = baseLayer(this.map);
  private readonly showHeat = heatLayer(this.map);
  private readonly planned = polyline([], PLAN_STYLE).addTo(this.map);
  private readonly showTrack = trackLayer(this.map);
  private readonly showPins = pinLayer(this.map);
  private readonly showScale = scaleBar(this.map);
  private readonly ellipses = polygon([], {
    weight: 3,
    fillOpacity: 0.3,
    smoothFactor: 0,
    interactive: false,
    className: "ellipse",
  }).addTo(this.map);
  private readonly way = polyline([], { color: "#000", weight: 3, dashArray: "1 8", interactive: false }).addTo(this.map);
  private readonly layers: Layer[] = [];
  private readonly landing = circle([0, 0], { ...LANDING_STYLE, radius: 1 });
  private showChooser: View | undefined;
  private scene: Scene | undefined;
  private isZooming = false;

  /** The corners of the map file, which are shown while there is nothing else. */
  private covered: LatLng[] = [];

  constructor() {
    // During a pinch Leaflet stretches what it has drawn, and would stretch a new drawing too.
    this.map.on("zoomstart", () => {
      this.isZooming = true;
    });
    this.map.on("zoomend", () => {
      this.isZooming = false;
      queueMicrotask(() => this.scene && this.show(this.scene));
    });
  }

  addLayer(make: (map: LeafletMap) => Layer): void {
    this.layers.push(make(this.map));
  }

  /** Shows the map until the hunter presses a place on it; null if they would rather not. */
  pickPlace(prompt: string): Promise<Place | null> {
    this.autoFit.free();
    return pickPlace(this.map, prompt).finally(() => this.autoFit.choose("all"));
  }

  /** @param opened Is told of each map that is drawn. */
  useMapFrom(store: MapStore, opened?: (tiles: TileSet | null) => void): void {
    this.showChooser = mapChooser(store, (tiles) => {
      this.showBase(tiles);
      opened?.(tiles);
      const [west = 0, south = 0, east = 0, north = 0] = tiles?.bounds ?? [];
      this.covered = tiles?.bounds ? [latLng(south, west), latLng(north, east)] : [];
      if (this.scene) this.show(this.scene);
    });
  }

  show(scene: Scene): void {
    const { state, units, past } = scene;
    const { track, answer, near } = state;
    if (past !== (this.scene?.past ?? null)) this.autoFit.choose("all");
    this.scene = scene;
    if (this.isZooming) return;

    const project = projectNear(track.longitude[0] ?? (state.vehicle ?? near ?? this.plan?.centre)?.longitude ?? 0);
    const flights = this.plan?.flights.map((flight) => flight.waypoints.map(project)) ?? [];
    const points = track.latitude.map((latitude, i) => project({ latitude, longitude: track.longitude[i] ?? 0 }));
    const vehicle = state.vehicle && past === null ? [project(state.vehicle)] : [];
    const outlines = answer.candidates.map((candidate) => outlineOf(candidate).map(project));
    const likely = answer.candidates.filter((candidate, i) => i === 0 || candidate.probability >= LIKELY).map(project);
    const goals = likely.length === 0 && near ? [project(near)] : likely;
    const truth = state.found ?? state.truth;

    const all = [...points, ...vehicle, ...goals, ...flights.flat(), ...(truth ? [project(truth)] : [])];
    all.push(...this.layers.flatMap((layer) => layer(scene, project)));
    if (all.length === 0) all.push(...this.covered);
    byId("blank").hidden = all.length > 0;
    this.autoFit.show({ all, way: [...vehicle, ...goals.slice(0, 1)], beacon: outlines[0] ?? [] });

    this.showHeat(state.heat_map, project);
    this.planned.setLatLngs(flights);
    this.showTrack(points, state);
    if (near?.radius_m) this.landing.setLatLng(project(near)).setRadius(near.radius_m).addTo(this.map);
    else this.landing.remove();
    this.ellipses.setLatLngs(outlines.map((outline) => [outline])).setStyle(answer.status === "fix" ? FIX_STYLE : DOUBT_STYLE);
    this.way.setLatLngs(state.guidance.steer?.distance_m == null ? [] : [...vehicle, ...goals.slice(0, 1)]);
    this.showPins(state, past === null, project);
    thinLabels(this.map);
    this.showScale(units);
    this.showChooser?.(scene);
  }
}
