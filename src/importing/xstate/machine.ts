// One XState machine as the sketch of a chart.
import { isEnding } from "../../chart/model/structure.js";
import { groupBy } from "../../support/group.js";
import { type SketchState, blockOf, bothOf, transitionText, upToUnguarded } from "../sketch.js";
import { Actions } from "./actions.js";
import {
  checkAlways,
  checkWildcards,
  conditionToYield,
  descriptorsOf,
  transitionsFor,
} from "./choice.js";
import { ContextWriter, declareContext } from "./context.js";
import type { ChildFlow, Flow } from "./flow.js";
import { NO_EVENT } from "./site.js";
import { Guards } from "./guards.js";
import { HandlerReader, type Handlers, type Readers, type Transition } from "./handlers.js";
import { Invokes } from "./invokes.js";
import { type Json, fieldOf, itemsOf } from "./json.js";
import { Outputs } from "./outputs.js";
import { withSnapshotsAsEvents } from "./snapshots.js";
import { StateTree } from "./states.js";
import { stateIn5 } from "./versions.js";

function addBlocks(
  { actions, outputs }: Readers,
  state: SketchState,
  json: Json,
  machine: Json,
): void {
  const statementsOf = (owner: Json, key: string): string[] =>
    actions.statementsOf(fieldOf(owner, key), { label: `${state.name} ${key}`, event: NO_EVENT });
  const entry = [...statementsOf(json, "entry"), ...outputs.write(state)];
  // Nothing leaves a chart's top, so the machine's own exit runs after that of each state that ends it.
  const exit = [
    ...(state.parent ? statementsOf(json, "exit") : []),
    ...(isEnding(state) ? statementsOf(machine, "exit") : []),
  ];
  for (const [keyword, statements] of [
    ["Entry", entry],
    ["Exit", exit],
  ] as const)
    if (statements.length > 0)
      state.lines.push({ text: `${keyword} ${blockOf(statements)}`, span: state.span });
}

function write(
  state: SketchState,
  trigger: string,
  transitions: readonly Transition[],
  condition?: string,
): void {
  for (const { guard, target, action, span, comments } of upToUnguarded(transitions)) {
    state.lines.push({
      text: transitionText(trigger, { guard: bothOf(condition, guard) }, target, action),
      span,
      comments,
    });
  }
}

function nameEvents(flow: Flow, { configs }: StateTree): void {
  const [top = [], ...others] = [...configs.values()].map((json) => [
    ...(fieldOf(json, "on")?.fields?.keys() ?? []),
  ]);
  const descriptors = [top, ...others].flat();
  const named = [...new Set(descriptors)]
    .filter((event) => event !== "*")
    .map((event) => event.replace(/\.\*$/, ""));
  flow.hasWildcards = descriptors.some((each) => each.endsWith("*"));
  flow.events = flow.sketch.nameEvents(
    named,
    new Set(named.filter((event) => descriptorsOf(event).some((each) => top.includes(each)))),
  );
}

function addTransitions(flow: Flow, all: readonly Handlers[]): void {
  const { events } = flow;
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
      name: name + flow.signatureOf(flow.parametersOf(event)),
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

/** `givenKeys` are the keys of its context that a parent gives, in version 4. */
export function sketchMachine(flow: Flow, givenKeys: readonly string[]): ChildFlow {
  const { sketch, family } = flow;
  const config =
    flow.version === 4
      ? stateIn5(flow.machine.config)
      : withSnapshotsAsEvents(flow.machine.config, sketch);
  const tree = new StateTree(sketch, config, flow.version);
  declareContext(flow, fieldOf(config, "context"));
  nameEvents(flow, tree);
  const context = new ContextWriter(flow, config, givenKeys);
  context.write();
  const readers = {
    actions: new Actions(flow, new Guards(flow, tree)),
    invokes: new Invokes(flow),
    outputs: new Outputs(flow, tree),
  };
  for (const [state, json] of tree.configs)
    for (const invoke of itemsOf(fieldOf(json, "invoke")))
      readers.invokes.declareChild(invoke, state.name);
  const reader = new HandlerReader(flow, tree, readers);
  const all = [...tree.configs].map(([state, json]) => {
    addBlocks(readers, state, json, config);
    return reader.read(state, json);
  });
  checkWildcards(sketch, all);
  checkAlways(sketch, all);
  addTransitions(flow, all);

  for (const json of flow.machine.options.flatMap((each) => [
    each,
    ...(each.fields?.values() ?? []),
  ]))
    for (const span of json.code?.kind === "unknown" ? [json.span] : (json.gaps ?? []))
      sketch.leave(
        span,
        "These implementations cannot be worked out. Check that none replaces one that is translated.",
      );
  const exit = fieldOf(config, "exit");
  if (exit && !sketch.states.some(isEnding))
    sketch.leave(
      exit.span,
      "A chart runs no Exit when it is stopped, so this is left out. Do it where the app calls stop().",
    );
  if (
    flow.assignsFirst &&
    flow.variables.size > 0 &&
    sketch.sections.members.some(({ text }) => /^action \w+\([^)]/.test(text))
  )
    sketch.warn(
      sketch.root.span,
      "Without predictableActionArguments, XState 4 runs all the assigns of a step first. The chart does so only within one Exit, transition or Entry.",
      "Check what each action is given.",
    );
  const [{ inputs }, { result }, { types }] = [context, readers.outputs, family.writer];
  const parameters = inputs.map(({ name, type }) => types.declarationOf(name, type));
  sketch.signature =
    (inputs.length > 0 ? `(${parameters.join(", ")})` : "") +
    (result ? `: ${types.of(result)}` : "");
  return { flow, inputs, result };
}
