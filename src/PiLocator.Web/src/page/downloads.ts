import type { Backend } from "./backend";
import { busyButton, byId, make, save, setText } from "./dom";
import type { Scene, View } from "./view";

const FORMAT_NOTES: Record<string, string> = {
  gpx: "for a GPS or map app",
  kml: "for Google Earth",
  geojson: "for a GIS",
  csv: "for a spreadsheet",
  png: "a picture to send",
  html: "a full report",
};

/** The downloads of the hunt that is shown, and its zip, which is also a fault report. */
export function downloadsView(backend: Backend): View {
  const samples = byId<HTMLInputElement>("with-samples");
  let shown: Scene | undefined;

  async function download(extension: string): Promise<void> {
    const name = shown?.state.hunt.name ?? "pilocator";
    save(`${name}.${extension}`, await backend.download(shown?.past ?? null, extension, samples.checked));
  }

  const button = (extension: string, note = FORMAT_NOTES[extension] ?? "") =>
    busyButton(() => download(extension), extension.toUpperCase(), make("small", {}, note));
  setText(byId("samples-note"), backend.samples);
  byId("report").append(button("zip", "the whole hunt"));

  return (scene) => {
    shown = scene;
    // A station names its formats only once it answers.
    const formats = backend.formats.filter((extension) => extension !== "zip");
    if (byId("downloads").childElementCount !== formats.length)
      byId("downloads").replaceChildren(...formats.map((extension) => button(extension)));
  };
}
