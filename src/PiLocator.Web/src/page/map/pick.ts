import type { Map as LeafletMap, LeafletMouseEvent } from "leaflet";
import { byId, setText } from "../dom";
import type { Place } from "../state";

/** Asks for a press on the map, then goes back to the tab that asked. Going to another tab cancels it. */
export function pickPlace(map: LeafletMap, prompt: string): Promise<Place | null> {
  const from = location.hash;
  location.hash = "#map";
  setText(byId("pick-prompt"), prompt);
  byId("picking").hidden = false;

  return new Promise((resolve) => {
    const pressed = ({ latlng }: LeafletMouseEvent) => {
      // An empty map lies at 0° N, 0° E.
      if (byId("blank").hidden) end({ latitude: latlng.lat, longitude: latlng.wrap().lng });
      else setText(byId("pick-prompt"), "The map is empty. Type the place instead.");
    };
    const left = () => location.hash !== "#map" && end(null);
    function end(place: Place | null): void {
      map.off("click", pressed);
      removeEventListener("hashchange", left);
      byId("picking").hidden = true;
      if (location.hash === "#map") location.hash = from;
      resolve(place);
    }
    map.on("click", pressed);
    addEventListener("hashchange", left);
    byId("pick-cancel").onclick = () => end(null);
  });
}
