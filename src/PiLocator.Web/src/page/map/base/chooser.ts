import { byId, messageOf, setNotice, setText } from "../../dom";
import { size } from "../../units";
import type { View } from "../../view";
import html from "./chooser.html";
import { hasRoads } from "./style";
import type { KeptMap, MapStore, TileSet } from "./tile-set";

/** A station that is out of reach is asked again after this. */
const RETRY_MS = 3000;

const LAYERS_NAMED = 5;

/** The map file in Settings: says what is kept, and loads or removes it. */
export function mapChooser(store: MapStore, draw: (tiles: TileSet | null) => void): View {
  byId("hunt-settings").insertAdjacentHTML("afterend", html);
  const input = byId<HTMLInputElement>("map-file");
  const progress = byId<HTMLProgressElement>("map-progress");
  let kept: KeptMap | null = null;
  let retry = 0;

  async function reopen(): Promise<void> {
    clearTimeout(retry);
    try {
      const old = kept;
      kept = await store.open();
      draw(kept?.tiles ?? null);
      old?.tiles.close?.();
      setText(byId("map-kept"), kept ? `A map of ${size(kept.bytes)} is loaded.` : "No map is loaded, so no roads are shown.");
      setNotice(byId("map-roadless"), whyRoadless(kept?.tiles.layers ?? []));
      byId("map-remove").hidden = !kept?.removable;
    } catch (error) {
      setText(byId("map-kept"), messageOf(error));
      retry = setTimeout(reopen, RETRY_MS);
    }
  }

  async function change(work: () => Promise<void>): Promise<void> {
    setNotice(byId("map-fault"), null);
    input.disabled = true;
    progress.hidden = false;
    progress.removeAttribute("value");
    await work().then(reopen, (error) => setNotice(byId("map-fault"), messageOf(error)));
    input.disabled = false;
    input.value = "";
    progress.hidden = true;
  }

  input.onchange = () => {
    const file = input.files?.[0];
    if (file) void change(() => store.keep(file, (share) => progress.setAttribute("value", String(share))));
  };
  byId("map-remove").onclick = () => confirm("Remove the map?") && change(() => store.remove());
  void reopen();

  return ({ state }) => {
    const here = state.vehicle ?? state.near;
    const [west = -180, south = -90, east = 180, north = 90] = kept?.tiles.bounds ?? [];
    const isOff = here && (here.longitude < west || here.longitude > east || here.latitude < south || here.latitude > north);
    setNotice(byId("map-elsewhere"), isOff ? "This map does not cover the place of this hunt." : null);
    setText(byId("map-terms"), store.terms);
  };
}

function whyRoadless(layers: string[]): string | null {
  if (layers.length === 0 || hasRoads(layers)) return null;
  const names = layers.slice(0, LAYERS_NAMED).join(", ") + (layers.length > LAYERS_NAMED ? "…" : "");
  return `No roads can be drawn from this map's layers (${names}). Use one of OpenMapTiles, Protomaps or Shortbread.`;
}
