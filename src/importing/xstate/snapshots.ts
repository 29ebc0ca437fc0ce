// A task reports only its end. So what a machine does on each snapshot of an actor becomes an event, which the host sends.
import type { Sketch } from "../sketch.js";
import { type Json, fieldOf, itemsOf, textIn } from "./json.js";
import { changed, mapped } from "./versions.js";

export function withSnapshotsAsEvents(state: Json, sketch: Sketch): Json {
  if (!state.fields) return state;
  let on = fieldOf(state, "on");
  const invokes = itemsOf(fieldOf(state, "invoke")).map((invoke) => {
    const transitions = fieldOf(invoke, "onSnapshot");
    if (!transitions) return invoke;
    const name =
      textIn(invoke, "id") ?? textIn(invoke, "src") ?? fieldOf(invoke, "src")?.name ?? "actor";
    on = changed(on ?? { span: invoke.span }, { [`${name} snapshot`]: transitions });
    sketch.leave(
      transitions.span,
      `This is now an event. Let the host send it for each snapshot of ${name}.`,
    );
    return changed(invoke, { onSnapshot: undefined });
  });
  const states = mapped(fieldOf(state, "states"), (each) => withSnapshotsAsEvents(each, sketch));
  return changed(state, {
    on,
    states,
    invoke: invokes.length > 0 ? { span: state.span, items: invokes } : undefined,
  });
}
