// The JSON of an XState 5 machine as a chart.
import type { Decoded } from "../../syntax/decode.js";
import { groupBy } from "../../support/group.js";
import { type Imported, finish } from "../finish.js";
import { Names } from "../names.js";
import { Sketch, type SketchState, blockOf, transitionText, upToUnguarded } from "../sketch.js";
import {
  checkAlways,
  checkWildcards,
  conditionToYield,
  descriptorsOf,
  transitionsFor,
} from "./choice.js";
import { HandlerReader, type Handlers, type Transition } from "./handlers.js";
import { type Json, readJson, textIn } from "./json.js";
import { Members } from "./members.js";
import { StateTree, checkKeys } from "./states.js";
import { Values } from "./values.js";

function textsIn({ value, items, fields }: Json): string[] {
  return typeof value === "string"
    ? [value]
    : (items ?? [...(fields?.values() ?? [])]).flatMap(textsIn);
}

function addContext(sketch: Sketch, values: Values, context: Json | undefined): void {
  if (context && !context.fields) checkKeys(sketch, context, []);
  const names = new Names(context?.fields?.keys() ?? []);
  for (const [key, json] of context?.fields ?? []) {
    const { type, text } = values.of(json, key);
    const comments = type === "Bool" || type === "String" ? [] : ["The type is a guess."];
    sketch.sections.data.push({
      text: `var ${names.fresh(key, "value")}: ${type} = ${text}`,
      span: json.span,
      comments,
    });
  }
}

function addBlocks(members: Members, state: SketchState, { fields }: Json, machine: Json): void {
  // Nothing leaves a chart's top, so the machine's own exit runs after that of each state that ends it.
  const endsMachine = state.kind === "final" && !state.parent?.parent;
  const exits = [
    state.parent && fields?.get("exit"),
    endsMachine ? machine.fields?.get("exit") : undefined,
  ];
  for (const [keyword, lists] of [
    ["Entry", [fields?.get("entry")]],
    ["Exit", exits],
  ] as const) {
    const statements = lists.flatMap((list) => members.actions(list));
    if (statements.length > 0)
      state.lines.push({ text: `${keyword} ${blockOf(statements)}`, span: state.span });
  }
}

function write(
  state: SketchState,
  trigger: string,
  transitions: readonly Transition[],
  condition?: string,
): void {
  for (const { guard, target, action, span, comments } of upToUnguarded(transitions)) {
    const whole = [condition, guard].filter(Boolean).join(" && ") || undefined;
    state.lines.push({
      text: transitionText(trigger, { guard: whole }, target, action),
      span,
      comments,
    });
  }
}

function addTransitions(sketch: Sketch, all: readonly Handlers[]): void {
  const named = [...new Set(all.flatMap(({ on }) => [...on.keys()]))]
    .filter((event) => event !== "*")
    .map((event) => event.replace(/\.\*$/, ""));
  const atTop = named.filter((event) => all[0] && transitionsFor(all[0], event).length > 0);
  const events = sketch.nameEvents(named, new Set(atTop));
  const listeners = groupBy(
    all.flatMap((handlers) =>
      [...handlers.on.keys()].map((descriptor) => ({ descriptor, handlers })),
    ),
    ({ descriptor }) => descriptor,
  );
  for (const { state, always, runs } of all) {
    for (const { call, span } of runs) state.lines.push({ text: `Run ${call}`, span });
    write(state, "", always);
  }
  const choices = [...events].flatMap(([event, name]) => {
    const listening = descriptorsOf(event)
      .flatMap((each) => listeners.get(each) ?? [])
      .map(({ handlers }) => handlers);
    const takers = [...new Set(listening)].filter(
      (handlers) => transitionsFor(handlers, event).length > 0,
    );
    return takers.map((handlers) => ({
      handlers,
      event,
      name,
      condition: conditionToYield(handlers, event, takers),
    }));
  });
  // `Default` yields to no region, so in such a state `*` is written out for each event.
  const yielding = new Set(
    choices.flatMap(({ handlers, condition }) => (condition === undefined ? [] : handlers.state)),
  );
  for (const { handlers, event, name, condition } of choices) {
    const left = yielding.has(handlers.state) ? [] : (handlers.on.get("*") ?? []);
    write(
      handlers.state,
      name,
      transitionsFor(handlers, event).filter((each) => !left.includes(each)),
      condition,
    );
  }
  for (const { state, on, ends, onDone } of all) {
    for (const [trigger, transitions] of ends) write(state, trigger, transitions);
    write(state, `${state.name}.done`, onDone);
    if (!yielding.has(state)) write(state, "Default", on.get("*") ?? []);
  }
}

/** `stem` names the chart if the machine has no id. */
export function importXState(source: Decoded, stem: string): Imported {
  const machine = readJson(source);
  const sketch = new Sketch(textIn(machine, "id") ?? stem, {
    ...machine.span,
    end: machine.span.start + 1,
  });
  const tree = new StateTree(sketch, machine);
  const names = new Names(textsIn(machine));
  const values = new Values(sketch, names);
  const members = new Members(sketch, names, values);
  addContext(sketch, values, machine.fields?.get("context"));
  const reader = new HandlerReader(sketch, tree, members);
  const all = [...tree.configs].map(([state, json]) => {
    addBlocks(members, state, json, machine);
    return reader.read(state, json);
  });
  checkWildcards(sketch, all);
  checkAlways(sketch, all);
  addTransitions(sketch, all);
  return finish(sketch);
}
