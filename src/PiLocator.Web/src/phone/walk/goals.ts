import type { Place } from "../../page/state";

/** Larger than any GPX of a hunt. */
const MOST_BYTES = 20e6;

export interface Waypoint extends Place {
  name: string;
}

export async function waypointsIn(file: File): Promise<Waypoint[]> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is too large for a GPX of waypoints.`);
  const text = decode(new Uint8Array(await file.arrayBuffer()));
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

/** Some Windows programs save UTF-16, which begins with its mark. */
function decode(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}
