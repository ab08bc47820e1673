import type { CoordinateForm } from "./coordinates";
import type { State } from "./state";
import type { Units } from "./units";

/** A state, and how the hunter wants to see it. */
export interface Scene {
  state: State;

  /** The same as the state, unless a past hunt is open. */
  live: State;
  units: Units;
  form: CoordinateForm;

  /** The name of the past hunt that is open; null while the page is live. */
  past: string | null;
}

/** A part of the page. */
export type View = (scene: Scene) => void;

/** "A" for the likeliest of several places, "B" for the next. */
export function letterOf(index: number): string {
  return String.fromCharCode(65 + index);
}

export function percent(probability: number): string {
  return `${Math.min(99, Math.max(1, Math.round(100 * probability)))}%`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
