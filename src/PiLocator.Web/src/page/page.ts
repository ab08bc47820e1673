import "leaflet/dist/leaflet.css";
import "uplot/dist/uPlot.min.css";
import "./styles/frame.css";
import "./styles/controls.css";
import "./styles/guidance.css";
import "./styles/map.css";
import { Age } from "./age";
import { keepAwake } from "./awake";
import type { Backend } from "./backend";
import type { CoordinateForm } from "./coordinates";
import { byId } from "./dom";
import { downloadsView } from "./downloads";
import { foundView } from "./found";
import { guidanceView } from "./guidance";
import { huntView } from "./hunts";
import { listView } from "./list";
import { listLayer } from "./map/list-layer";
import { HuntMap } from "./map/map";
import { Marks } from "./marks";
import { meterView } from "./meter";
import { PastHunts } from "./past-hunts";
import { placesView } from "./places";
import { planView } from "./plan";
import { preference } from "./preferences";
import { Settings } from "./settings/settings";
import { beaconsView } from "./signal/beacons";
import { pingsView } from "./signal/pings";
import { spectrumView } from "./signal/spectrum";
import { Speech } from "./speech";
import type { State } from "./state";
import { statusView } from "./status";
import { startTabs } from "./tabs";
import { tonePlayer } from "./tone";
import type { Units } from "./units";
import type { View } from "./view";

/** The whole page: it shows the back end's latest state, or a past hunt that the hunter opened. */
export class Page {
  readonly map = new HuntMap();
  readonly units = preference<Units>("units", () => this.draw());
  live: State | undefined;
  private readonly form = preference<CoordinateForm>("coordinates", () => this.draw());
  private readonly views: View[];
  private readonly age: Age;
  private past: { name: string; state: State } | undefined;

  constructor(backend: Backend) {
    const speech = new Speech();
    const playTone = tonePlayer();
    const pickPlace = (prompt: string) => this.map.pickPlace(prompt);
    const settings = new Settings(backend, pickPlace);
    const pastHunts = new PastHunts(backend, this.units, async (name) =>
      name === null ? this.showLive() : this.showPast(name, await backend.open(name)),
    );
    const marks = new Marks(backend);
    this.views = [statusView(), guidanceView(), meterView(), placesView(), pingsView(), spectrumView(), beaconsView(backend)];
    this.views.push(
      listView(backend),
      planView(backend, (plan) => {
        this.map.plan = plan;
        queueMicrotask(() => this.draw());
      }),
      huntView(backend),
      foundView(backend, pickPlace),
      downloadsView(backend),
      (scene) => marks.show(scene),
      (scene) => this.map.show(scene),
    );
    this.map.addLayer(listLayer);
    this.age = new Age(
      () => backend.silence,
      () => !this.past,
      () => speech.say("No new data"),
    );

    byId("back").onclick = () => this.showLive();
    startTabs(() => pastHunts.refresh());
    keepAwake();
    backend.watch((state) => {
      this.live = state;
      this.age.renew(state);
      marks.follow(state);
      settings.follow(state);
      pastHunts.follow(state);
      speech.follow(state, this.units(), !this.past);
      this.draw();
      if (!this.past) playTone(state);
    });
  }

  showPast(name: string, state: State): void {
    this.past = { name, state };
    location.hash = "#map";
    this.draw();
  }

  showLive(): void {
    this.past = undefined;
    this.draw();
  }

  private draw(): void {
    const state = this.past?.state ?? this.live;
    this.age.show();
    if (!state) return;
    const scene = { state, live: this.live ?? state, units: this.units(), form: this.form(), past: this.past?.name ?? null };
    for (const view of this.views) view(scene);
  }
}
