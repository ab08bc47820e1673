import { fromLatLon } from "utm";
import type { Place } from "./state";

export type CoordinateForm = "degrees" | "minutes" | "utm";

/** A place in two lines, each to about a metre. Beyond UTM's latitudes it is given in degrees. */
export function coordinates({ latitude, longitude }: Place, form: CoordinateForm): string {
  if (form === "minutes") return `${minutes(latitude, 2, "NS")}\n${minutes(longitude, 3, "EW")}`;
  if (form === "utm" && latitude >= -80 && latitude <= 84) {
    const { zoneNum, zoneLetter, easting, northing } = fromLatLon(latitude, longitude);
    return `${zoneNum}${zoneLetter} ${Math.round(easting)}E\n${Math.round(northing)}N`;
  }
  return `${latitude.toFixed(5)},\n${longitude.toFixed(5)}`;
}

/** RFC 5870, with the query that makes Android's map apps drop a pin. Apple's devices refuse that, and open their own link. */
export function mapAppLink({ latitude, longitude }: Place): string {
  const place = `${latitude.toFixed(6)},${longitude.toFixed(6)}`;
  const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  return isApple ? `https://maps.apple.com/?ll=${place}&q=Beacon` : `geo:${place}?q=${place}`;
}

function minutes(degrees: number, width: number, hemispheres: string): string {
  // Rounded as a whole, so that 59.9996′ carries into the degrees.
  const thousandths = Math.round(Math.abs(degrees) * 60_000);
  const whole = String(Math.floor(thousandths / 60_000)).padStart(width, "0");
  const rest = ((thousandths % 60_000) / 1000).toFixed(3).padStart(6, "0");
  return `${hemispheres[degrees < 0 ? 1 : 0]} ${whole}°${rest}'`;
}
