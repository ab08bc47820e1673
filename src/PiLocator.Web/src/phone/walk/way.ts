import { circle, circleMarker, latLng, latLngBounds, map as leafletMap, polyline } from "leaflet";
import { magvar } from "magvar";
import { coordinates } from "../../page/coordinates";
import { makeDial } from "../../page/dial";
import { byId, setText } from "../../page/dom";
import { baseLayer } from "../../page/map/base/layer";
import { bearingDeg, projectNear } from "../../page/map/geometry";
import { scaleBar } from "../../page/map/scale";
import { error, heading, length, type Units } from "../../page/units";
import type { Goal } from "../../page/walk-link";
import { Compass } from "./compass";

/** A phone that lies still may report only now and then. An older position is not to be walked by. */
const FRESH_MS = 15_000;
const TICK_MS = 1000;

/** Slower than this, a GPS's course is noise. Faster than a walk, the phone is in a car, whose steel turns a compass. */
const WALKING_MPS = 0.7;
const DRIVING_MPS = 3;

/** Within this the hunter has arrived, if the GPS is about as sure. */
const FEW_STEPS_M = 5;
const SEARCHABLE_M = 20;

const REFUSED = "Allow precise location in this site's settings.";

/** The arrow, the distance and a map, from the phone's own GPS and compass. It needs no hunt. */
export class Way {
  private readonly map = leafletMap("walk-map", {
    center: [0, 0],
    zoom: 16,
    maxZoom: 20,
    zoomControl: false,
    attributionControl: false,
  });
  readonly showTiles = baseLayer(this.map);
  private readonly showScale = scaleBar(this.map);
  private readonly showDial = makeDial(byId("walk-dial"));
  private readonly line = polyline([], { color: "#000", weight: 4, dashArray: "1 9" }).addTo(this.map);
  private readonly area = circle([0, 0], { radius: 1, color: "#00632b", fillColor: "#19b85a" }).addTo(this.map);
  private readonly target = circleMarker([0, 0], { radius: 4, color: "#00632b", fillOpacity: 1 }).addTo(this.map);
  private readonly walker = circleMarker([0, 0], { radius: 8, color: "#fff", fillColor: "#000", fillOpacity: 1 });
  private running: AbortController | undefined;
  private fix: { coords: GeolocationCoordinates; atMs: number } | undefined;
  private isRefused = false;
  private follows = true;

  constructor(private readonly units: () => Units) {
    this.map.on("dragstart", () => {
      this.follows = false;
    });
  }

  start(goal: Goal): void {
    this.stop();
    this.running = new AbortController();
    this.fix = undefined;
    this.isRefused = false;
    this.follows = true;
    const show = () => this.show(goal, compass);
    const compass = new Compass(show, this.running.signal);
    byId("walk-compass").onclick = () => compass.ask();

    const watch = navigator.geolocation.watchPosition(
      ({ coords }) => {
        this.fix = { coords, atMs: Date.now() };
        this.drawMap(goal);
        show();
      },
      ({ code, PERMISSION_DENIED }) => {
        this.isRefused = code === PERMISSION_DENIED;
      },
      { enableHighAccuracy: true, maximumAge: 0 },
    );
    const timer = setInterval(show, TICK_MS);
    this.running.signal.onabort = () => {
      navigator.geolocation.clearWatch(watch);
      clearInterval(timer);
    };
    this.drawMap(goal);
    show();
  }

  stop(): void {
    this.running?.abort();
  }

  private show(goal: Goal, compass: Compass): void {
    const units = this.units();
    setText(byId("walk-goal"), `To ${coordinates(goal, "degrees")} ${goal.errorM === null ? "" : error(goal.errorM, units)}`);
    byId("walk-compass").hidden = !compass.mustAsk;
    const here = this.fix && Date.now() - this.fix.atMs < FRESH_MS ? this.fix.coords : undefined;
    if (!here) {
      say(this.isRefused ? "No location" : "Waiting", "", this.isRefused ? REFUSED : "for this phone's GPS");
      this.showDial({ upDeg: 0, steerDeg: null, arrived: false });
      return;
    }

    const distanceM = latLng(here.latitude, here.longitude).distanceTo([goal.latitude, goal.longitude]);
    const wayDeg = bearingDeg(here, goal);
    const [upDeg, up] = upOf(here, compass);
    const isWithinError = distanceM <= Math.max(FEW_STEPS_M, here.accuracy);
    const arrived = isWithinError && here.accuracy <= SEARCHABLE_M;
    const gps = `GPS ${error(here.accuracy, units)}`;
    if (arrived) say(length(distanceM, units), "Look around", `and up. ${gps}`);
    else if (isWithinError) say("Waiting", "", `for a better position. ${gps}`);
    else say(length(distanceM, units), heading(wayDeg, null), `${up}. ${gps}`);
    this.showDial({ upDeg, steerDeg: isWithinError ? null : wayDeg, arrived });
  }

  private drawMap(goal: Goal): void {
    const project = projectNear(goal.longitude);
    const there = project(goal);
    const here = this.fix && project(this.fix.coords);
    this.map.invalidateSize();
    if (this.follows)
      this.map.fitBounds(latLngBounds([there, here ?? there]), { padding: [40, 40], maxZoom: 19, animate: false });
    this.target.setLatLng(there);
    this.area.setLatLng(there).setRadius(goal.errorM ?? 0);
    this.line.setLatLngs(here ? [here, there] : []);
    if (here) this.walker.setLatLng(here).addTo(this.map);
    else this.walker.remove();
    this.showScale(this.units());
  }
}

/** The true azimuth of the top of the screen, and how it is known. */
function upOf({ latitude, longitude, speed, heading: courseDeg }: GeolocationCoordinates, compass: Compass): [number, string] {
  const { magneticDeg } = compass;
  const trustsCourse = (speed ?? 0) > (magneticDeg === null ? WALKING_MPS : DRIVING_MPS);
  if (trustsCourse && courseDeg !== null && Number.isFinite(courseDeg)) return [courseDeg, "Your course is up"];
  if (magneticDeg === null) return [0, "No compass: north is up"];
  return [magneticDeg + magvar(latitude, longitude), "Hold the phone flat"];
}

function say(lead: string, second: string, third: string): void {
  for (const [id, text] of Object.entries({ lead, second, third })) setText(byId(`walk-${id}`), text);
  byId("walk-lead").classList.toggle("long", !/^\d/.test(lead));
}
