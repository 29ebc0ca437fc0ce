import { lineOf } from "../../diagnostics/problem.js";
import type { ChartEvent } from "../model/chart.js";
import { describeParameters } from "../model/describe.js";
import { groupBy } from "../../support/group.js";
import { type ItemNode, type TriggerNode, namesIn } from "../syntax/tree.js";
import { type Scope, namedBy, refuse, refuseUnknown } from "./scope.js";
import { bindTypedList } from "./types.js";

function bindEvent(
  uses: readonly [TriggerNode, ...TriggerNode[]],
  isPrivate: boolean,
  scope: Scope,
): ChartEvent | undefined {
  const [declaration = uses[0], ...others] = uses.filter(({ parameters }) => parameters);
  const named = namedBy(declaration.name, scope);
  const parameters = bindTypedList(declaration.parameters, scope);
  if (!parameters) return void scope.doubtful.add(named.name);
  const signature = describeParameters(parameters);
  for (const other of others) {
    if (describeParameters(bindTypedList(other.parameters, scope) ?? parameters) === signature)
      continue;
    const message = `${named.name} has other parameters on line ${lineOf(named.span)}.`;
    refuse(
      scope,
      "event-signature",
      other,
      message,
      `Write ${named.name}(${signature}), or leave the list out.`,
    );
  }
  return { ...named, parameters, isPrivate };
}

/** Adds each event that some transition names, in order of first use. An event has one list of parameters. */
export function declareEvents(
  items: readonly ItemNode[],
  events: Map<string, ChartEvent>,
  scope: Scope,
): void {
  const privates = items.flatMap((item) => (item.kind === "private" ? namesIn(item.names) : []));
  const privateNames = new Set(privates.map(({ text }) => text));
  const triggers = items
    .flatMap((item) =>
      item.kind === "transition" && item.trigger?.kind === "trigger" ? item.trigger : [],
    )
    .filter(({ name, outcome }) => !outcome && name.text !== "Default")
    .sort((a, b) => a.name.offset - b.name.offset);
  for (const [name, uses] of groupBy(triggers, (trigger) => trigger.name.text)) {
    const event = bindEvent(uses, privateNames.has(name), scope);
    if (event) events.set(name, event);
  }
  for (const name of privates.filter(({ text }) => !events.has(text)))
    refuseUnknown(
      scope,
      "unknown-event",
      name,
      `No transition takes an event ${name.text}.`,
      () => events.keys(),
      "Add one that does.",
    );
}
