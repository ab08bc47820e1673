import { type LatLng, latLng } from "leaflet";
import type { Candidate, Place } from "../state";

// WGS-84
const EQUATOR_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.006_694_379_990_14;

const RADIANS = Math.PI / 180;
const SIDES = 96;

export type Project = (place: Place) => LatLng;

/** Keeps every longitude within half a turn of the hunt's, so that a hunt across the date line stays in one piece. */
export function projectNear(longitude: number): Project {
  return (place) => latLng(place.latitude, place.longitude + 360 * Math.round((longitude - place.longitude) / 360));
}

/** The outline of a candidate's 95% ellipse, through the ellipsoid's two radii of curvature at its centre. */
export function outlineOf({ latitude, longitude, ellipse95 }: Candidate): Place[] {
  const w = Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(latitude * RADIANS) ** 2);
  const northMPerDeg = (RADIANS * EQUATOR_RADIUS_M * (1 - ECCENTRICITY_SQUARED)) / w ** 3;
  const eastMPerDeg = (RADIANS * EQUATOR_RADIUS_M * Math.cos(latitude * RADIANS)) / w;
  const sin = Math.sin(ellipse95.azimuth_deg * RADIANS);
  const cos = Math.cos(ellipse95.azimuth_deg * RADIANS);
  return Array.from({ length: SIDES }, (_, side) => {
    const alongM = ellipse95.semi_major_m * Math.cos((2 * Math.PI * side) / SIDES);
    const acrossM = ellipse95.semi_minor_m * Math.sin((2 * Math.PI * side) / SIDES);
    return {
      latitude: latitude + (alongM * cos - acrossM * sin) / northMPerDeg,
      longitude: longitude + (alongM * sin + acrossM * cos) / eastMPerDeg,
    };
  });
}

/** The great circle's first course, on a sphere: within 0.2° of the ellipsoid's. */
export function bearingDeg(from: Place, to: Place): number {
  const fromLatitude = from.latitude * RADIANS;
  const toLatitude = to.latitude * RADIANS;
  const apart = (to.longitude - from.longitude) * RADIANS;
  const east = Math.sin(apart) * Math.cos(toLatitude);
  const north = Math.cos(fromLatitude) * Math.sin(toLatitude) - Math.sin(fromLatitude) * Math.cos(toLatitude) * Math.cos(apart);
  return Math.atan2(east, north) / RADIANS;
}
