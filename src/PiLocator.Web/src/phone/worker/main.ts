// The worker: the station's C# as WebAssembly, and the journals that it writes.
import { strToU8, zipSync } from "fflate";
import type { PastHunt, PastHunts, Place } from "../../page/state";
import type { Fix } from "../position";
import { type Bridge, startRuntime } from "./runtime";
import { Store, type Stored } from "./store";

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

export type Calls = ReturnType<typeof callsOf>;

export interface Reply {
  id: number;
  result?: unknown;
  error?: string;

  /** Of the recording that is being read, from 0 to 1. */
  progress?: number;
}

const store = new Store();
const summaries = new Map<string, PastHunt>();
let opened: File[] = [];

const ready = startRuntime({
  append: (hunt, file, text) => store.append(hunt, file, text),
  read(index, offset, into) {
    const file = opened[index] ?? new Blob();
    const bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(offset, offset + into.length)));
    into.set(bytes);
    if (index === 0) reply({ id: 0, progress: offset / Math.max(1, file.size) });
    return bytes.length;
  },
}).then(callsOf);

self.onmessage = async ({ data: { id, name, values } }: MessageEvent<{ id: number; name: keyof Calls; values: unknown[] }>) => {
  try {
    reply({ id, result: await Reflect.apply((await ready)[name], undefined, values) });
  } catch (error) {
    reply({ id, error: error instanceof Error ? error.message : String(error) });
  }
};

function reply(message: Reply): void {
  postMessage(message);
}

async function journalOf(hunt: string | null): Promise<string[]> {
  return hunt === null ? [] : Object.entries(await store.read(hunt)).flat();
}

/** A hunt is read again only when it has grown. */
async function summarise(bridge: Bridge, { name, bytes }: Stored): Promise<PastHunt> {
  if (summaries.get(name)?.bytes !== bytes) {
    const { "hunt.csv": header = "", "events.csv": events = "" } = await store.read(name);
    const past: PastHunts = JSON.parse(bridge.Summarise(name, bytes, ["hunt.csv", header, "events.csv", events]));
    summaries.set(name, past.hunts[0] as PastHunt);
  }
  return summaries.get(name) as PastHunt;
}

/** There is one also with no hunt: that is when a fault report is most needed. */
async function zip(bridge: Bridge, past: string | null, withSamples: boolean): Promise<Uint8Array<ArrayBuffer>> {
  const name = past ?? bridge.CurrentHunt();
  const texts = name === null ? {} : await store.read(name);
  if (name !== null && Object.keys(texts).length === 0)
    throw new Error("The demo and opened files have no journal to zip. Download another format.");

  const files = Object.entries({ ...texts, "report.txt": bridge.ReportFault(past !== null) });
  const entries = files.map(([file, text]): [string, Uint8Array] => [file, strToU8(text)]);
  const sound = withSamples ? bridge.Sound(name) : null;
  if (sound?.length) entries.push(["sound.wav", sound]);
  return zipSync(Object.fromEntries(entries.map(([file, bytes]) => [`${name ?? "pilocator"}/${file}`, bytes])));
}

function callsOf(bridge: Bridge) {
  return {
    fields: () => bridge.Fields(),
    change: (values: string, nowS: number) => bridge.Change(values, nowS),
    place(text: string): Place {
      const [latitude = 0, longitude = 0] = bridge.Place(text);
      return { latitude, longitude };
    },
    async unfinished(): Promise<PastHunt | null> {
      const latest = await store.latest();
      return latest && bridge.IsUnfinished(latest.name, await journalOf(latest.name)) ? summarise(bridge, latest) : null;
    },
    async begin(declined: string | null, nowS: number) {
      const latest = (await store.latest())?.name ?? null;
      bridge.Begin(latest, await journalOf(latest), latest !== declined, nowS);
    },
    takeUp: async (hunt: string, nowS: number) => bridge.TakeUp(hunt, await journalOf(hunt), nowS),
    beginDemo: (seed: number) => bridge.BeginDemo(seed),
    end(nowS: number) {
      bridge.End(nowS);
      return store.save();
    },
    hear: (samples: Float32Array, rateHz: number, arrivedS: number) =>
      bridge.Hear(new Uint8Array(samples.buffer), rateHz, arrivedS),
    locate: (fix: Fix, arrivedS: number) => bridge.Locate(...fix, arrivedS),
    report: (source: string, radio: string[], gps: string[], nowS: number) => bridge.Report(source, radio, gps, nowS),
    obey: (command: string, nowS: number) => bridge.Obey(command, nowS),
    describe: (nowS: number) => bridge.Describe(nowS, store.failure),
    async work(nowS: number) {
      await store.save();
      bridge.Work(nowS);
    },
    async hunts(): Promise<PastHunt[]> {
      const past: PastHunt[] = [];
      for (const hunt of await store.list()) if (hunt.name !== bridge.CurrentHunt()) past.push(await summarise(bridge, hunt));
      return past;
    },
    review: async (hunt: string) => bridge.Review(hunt, await journalOf(hunt)),
    async remove(hunt: string) {
      const isHunting = (await navigator.locks?.query())?.held?.some(({ name }) => name === "pilocator");
      if (isHunting && hunt === (await store.latest())?.name) throw new Error("That hunt is under way in another tab.");
      await store.remove(hunt);
    },
    async download(hunt: string | null, extension: string, withSamples: boolean): Promise<Uint8Array<ArrayBuffer>> {
      if (extension === "zip") return zip(bridge, hunt, withSamples);
      const name = hunt ?? bridge.CurrentHunt();
      if (name === null) throw new Error("No hunt is under way. Open a past hunt to download it.");
      return bridge.Export(extension, name, hunt !== null, await journalOf(name).catch(() => []));
    },
    plan: (asked: string[], past: boolean) => bridge.Plan(asked, past),
    import(recording: File, track: File, frequency: string, start: string) {
      opened = [recording, track];
      return bridge.Import(recording.name, track.name, frequency, start);
    },
  };
}
