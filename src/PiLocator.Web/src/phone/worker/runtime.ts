import type { Fix } from "../position";

/** The methods of src/PiLocator.Phone/Bridge.cs. A journal travels as its files' names and texts, by turns. */
export interface Bridge {
  Fields(): string;
  Change(values: string, nowS: number): string;
  Place(text: string): Float64Array;
  IsUnfinished(hunt: string, journal: string[]): boolean;
  Begin(latest: string | null, journal: string[], mayGoOn: boolean, nowS: number): void;
  TakeUp(hunt: string, journal: string[], nowS: number): void;
  BeginDemo(seed: number): void;
  End(nowS: number): void;
  Hear(samples: Uint8Array, rateHz: number, arrivedS: number): void;
  Locate(...fix: [...Fix, arrivedS: number]): void;
  Report(source: string, radio: string[], gps: string[], nowS: number): void;
  Obey(command: string, nowS: number): void;
  Work(nowS: number): void;
  Describe(nowS: number, unsaved: string | null): string;
  CurrentHunt(): string | null;
  Review(hunt: string, journal: string[]): string;
  Summarise(hunt: string, bytes: number, journal: string[]): string;
  ReportFault(past: boolean): string;
  Sound(hunt: string | null): Uint8Array;
  Export(extension: string, name: string, past: boolean, journal: string[]): Uint8Array<ArrayBuffer>;
  Plan(asked: string[], past: boolean): string;
  Import(recording: string, track: string, frequency: string, start: string): string;
}

/** What src/PiLocator.Phone/Browser.cs calls. */
export interface Browser {
  append(hunt: string, file: string, text: string): void;
  read(file: number, offset: number, into: { length: number; set(bytes: Uint8Array): void }): number;
}

interface Runtime {
  setModuleImports(name: string, imports: Browser): void;
  getAssemblyExports(assembly: string): Promise<{ PiLocator: { Phone: { Bridge: Bridge } } }>;
}

const RUNTIME = "./_framework/dotnet.js";

export async function startRuntime(browser: Browser): Promise<Bridge> {
  // Without this, .NET takes a worker that has a message handler for one of its own threads, and never starts.
  Object.assign(globalThis, { dotnetSidecar: true });
  const runtime: Runtime = await (await import(RUNTIME)).dotnet.create();
  runtime.setModuleImports("browser", browser);
  return (await runtime.getAssemblyExports("PiLocator.Phone")).PiLocator.Phone.Bridge;
}
