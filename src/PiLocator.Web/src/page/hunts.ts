import type { Backend, Command } from "./backend";
import { attempt, byId, setText, toast } from "./dom";
import type { State } from "./state";
import "./styles/hunts.css";
import type { View } from "./view";

/** The commands of the hunt that is under way. */
export function huntView(backend: Backend): View {
  let shown: State | undefined;

  function send(command: Command, done?: string): Promise<void> {
    return attempt(async () => {
      await backend.send(command);
      if (done) toast(done);
    });
  }

  byId("go-on").onclick = () => send({ command: "resume" });
  byId("pause").onclick = () => send({ command: shown?.hunt.paused ? "resume" : "pause" });
  byId("new-hunt").onclick = async () => {
    if (confirm(`Start a new hunt? ${leavingNote(shown)}`)) await send({ command: "new-hunt" }, "A new hunt has begun");
  };

  return ({ state, past }) => {
    shown = state;
    setText(byId("hunt-title"), past === null ? "This hunt" : "The hunt that is open");
    setText(byId("hunt-name"), titleOf(state.hunt.name ?? ""));
    setText(byId("pause"), state.hunt.paused ? "Resume" : "Pause");
    byId("commands").hidden = past !== null;
    byId<HTMLButtonElement>("pause").disabled = state.time === null;
  };
}

/** The start that a hunt's name tells, in the phone's own time zone. One that has been renamed goes by its name. */
export function titleOf(name: string): string {
  const start = new Date(name.replace(/^(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z(-\d+)?$/, "$1:$2:$3Z"));
  const isStart = /T\d{6}Z/.test(name) && !Number.isNaN(start.getTime());
  return isStart ? start.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : name;
}

/** What becomes of the hunt that is under way, when another takes its place. */
export function leavingNote(state: State | undefined): string {
  if (state?.demo) return "A demo's hunt is not kept.";
  return state?.hunt.kept
    ? "This one is kept under Past hunts."
    : "This one is NOT being saved, and will be lost. Download it first.";
}
