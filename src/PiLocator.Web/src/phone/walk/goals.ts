import type { Place } from "../../page/state";

/** Larger than any GPX of a hunt. */
const MOST_BYTES = 20e6;

export interface Waypoint extends Place {
  name: string;
}

export async function waypointsIn(file: File): Promise<Waypoint[]> {
  const text = file.size > MOST_BYTES ? "" : await file.text();
  if (!/<(\w+:)?gpx\b/.test(text)) throw new Error(`${file.name} is not a GPX file.`);
  const gpx = new DOMParser().parseFromString(text.trimStart(), "application/xml");
  const waypoints = [...gpx.getElementsByTagNameNS("*", "wpt")]
    .map((point, i) => ({
      name: point.getElementsByTagNameNS("*", "name")[0]?.textContent.trim() || `Waypoint ${i + 1}`,
      latitude: Number(point.getAttribute("lat") || Number.NaN),
      longitude: Number(point.getAttribute("lon") || Number.NaN),
    }))
    .filter(({ latitude, longitude }) => Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180);
  if (waypoints.length === 0) throw new Error(`${file.name} holds no waypoint.`);
  return waypoints;
}
