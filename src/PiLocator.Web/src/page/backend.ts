import type { PastHunt, PlanOffer, State } from "./state";

/** A mark's time is the GPS's, when it was pressed. */
export type Command =
  | { command: "mark"; time?: string }
  | { command: "unmark" | "pause" | "resume" | "new-hunt" }
  | { command: "follow"; beacon: number };

export type { PastHunt };

/** What stands behind the page: the station over HTTP, or the phone's own worker. A failure's message is shown to the hunter. */
export interface Backend {
  /** What to tell the hunter when no new state comes. */
  readonly silence: string;

  /** The extensions that a hunt can be downloaded with. */
  readonly formats: readonly string[];

  /** Calls back with each new state: about once a second, or oftener. */
  watch(show: (state: State) => void): void;

  send(command: Command): Promise<void>;

  /** The newest first. */
  hunts(): Promise<PastHunt[]>;

  open(hunt: string): Promise<State>;

  /** The file, or its address. A null name means the hunt in progress. */
  download(hunt: string | null, extension: string): Promise<Blob | string>;

  /** The next flight for a hunt, or the search of an area. What is asked is named as the flags of `pilocator plan` are. */
  plan(hunt: string | null, asked: Record<string, string>): Promise<PlanOffer>;

  /** Where the hunter has no other way to make room. */
  remove?(hunt: string): Promise<void>;
}
