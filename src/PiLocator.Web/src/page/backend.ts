import type { Field, PastHunt, PlanOffer, State } from "./state";

/** A mark's time is the GPS's, when it was pressed. */
export type Command =
  | { command: "unmark" | "pause" | "resume" | "new-hunt" | "unfound" }
  | { command: "mark"; time?: string }
  | { command: "found"; place?: string }
  | { command: "follow"; beacon: number }
  | { command: "choose"; beacon?: number };

export type { PastHunt };

/** What stands behind the page: the station over HTTP, or the phone's own worker. A failure's message is shown to the hunter. */
export interface Backend {
  /** What to tell the hunter when no new state comes. */
  readonly silence: string;

  /** The extensions that a hunt can be downloaded with. */
  readonly formats: readonly string[];

  /** Where the GPS is, and which samples a zip can hold, in words for the hunter. */
  readonly gpsPlace: string;
  readonly samples: string;

  /** Calls back with each new state: about once a second, or oftener. */
  watch(show: (state: State) => void): void;

  send(command: Command): Promise<void>;

  settings(): Promise<Field[]>;

  /** Makes all the changes or none. An empty value is the default. */
  change(values: Record<string, string>): Promise<void>;

  /** The newest first. */
  hunts(): Promise<PastHunt[]>;

  open(hunt: string): Promise<State>;

  /** The file, or its address. A null name means the hunt in progress. */
  download(hunt: string | null, extension: string, withSamples: boolean): Promise<Blob | string>;

  /** The next flight for a hunt, or the search of an area. What is asked is named as the flags of `pilocator plan` are. */
  plan(hunt: string | null, asked: Record<string, string>): Promise<PlanOffer>;

  /** Makes a past hunt the one that is under way, with its settings. */
  takeUp(hunt: string): Promise<void>;

  remove(hunt: string): Promise<void>;
}
