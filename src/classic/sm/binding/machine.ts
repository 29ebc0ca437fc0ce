import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import type { Import } from "../../../model/names.js";
import { groupBy, repeats } from "../../../support/group.js";
import type { Decoded } from "../../../syntax/decode.js";
import { type BrokenNode, type Token, soundItems } from "../../../syntax/tree.js";
import type { Expression } from "../../model/expression.js";
import {
  type Machine,
  type State,
  type StateKey,
  type StateMap,
  statesNamedBy,
} from "../../model/machine.js";
import { parseSource } from "../syntax/parse.js";
import type { MapNode, SourceNode, StateNode } from "../syntax/tree.js";
import { type Context, nameOf, plainName } from "./context.js";
import { bindAction } from "./expression.js";
import { bindHeader } from "./header.js";
import { bindImport } from "./imports.js";
import { resolveStart } from "./state-names.js";
import { DEFAULT, bindTransition } from "./transition.js";

type WrittenState = Omit<State, "id">;

function reportRepeats(
  kind: "map" | "state" | "block",
  items: readonly { readonly name: Token }[],
  { source, problems }: Context,
): void {
  for (const [again, first] of repeats(
    items.map(({ name }) => nameOf(name, source)),
    ({ name }) => name,
  )) {
    const hint = kind === "block" ? "Join them." : "Join them, or rename one.";
    problems.push(
      error(
        `duplicate-${kind}`,
        again.span,
        `${again.name} is already written on line ${lineOf(first.span)}.`,
        hint,
      ),
    );
  }
}

function bindState(node: StateNode, map: string, context: Context): WrittenState {
  const { name, span } = plainName(nameOf(node.name, context.source), context.problems);
  const blocks = soundItems(node.blocks);
  reportRepeats("block", blocks, context);
  const block = (keyword: string): Expression[] =>
    bindAction(blocks.find((each) => each.name.text === keyword)?.action, { context });
  return {
    name,
    span,
    map,
    key: `${map}::${name}`,
    entry: block("Entry"),
    exit: block("Exit"),
    transitions: soundItems(node.transitions?.items)
      .map((transition) => bindTransition(transition, map, context))
      .filter((transition) => transition !== undefined),
  };
}

function targetsOf(state: WrittenState): StateKey[] {
  return state.transitions.flatMap(({ next }) => statesNamedBy(next));
}

/** Sets apart each `Default` state that nothing starts in or goes to, and numbers the rest. */
function arrange(
  written: readonly { name: string; states: WrittenState[] }[],
  initial: StateKey,
  problems: Diagnostic[],
): StateMap[] {
  const all = written.flatMap(({ states }) => states);
  const entered = new Set([initial, ...all.flatMap(targetsOf)]);
  const isReal = (state: WrittenState): boolean => state.name !== DEFAULT || entered.has(state.key);
  const mentions = new Set(
    all.flatMap((state) => [...(isReal(state) ? [state.key] : []), ...targetsOf(state)]),
  );
  const ids = new Map([...mentions].map((key, id) => [key, id]));
  return written.map(({ name, states }) => {
    const defaults = states.find((state) => !isReal(state));
    if (defaults && defaults.entry.length + defaults.exit.length > 0) {
      problems.push(
        warning(
          "no-effect",
          defaults.span,
          "Default is never entered or left, so its Entry and Exit never run.",
          "Move them to a state.",
        ),
      );
    }
    return {
      name,
      states: states.filter(isReal).map((state) => ({ id: ids.get(state.key) ?? 0, ...state })),
      defaults: defaults?.transitions ?? [],
    };
  });
}

/** The words of the broken pieces between maps and between states, and in a state's head. */
function unreadWordsIn(tree: SourceNode, maps: readonly MapNode[]): Set<string> {
  const states = maps.flatMap((map) => map.states);
  const pieces = [...tree.items, ...states, ...soundItems(states).flatMap(({ blocks }) => blocks)];
  return new Set(
    pieces
      .filter((piece): piece is BrokenNode => piece.kind === "broken")
      .flatMap(({ tokens }) => tokens.flatMap(({ text }) => text.match(/\w+/g) ?? [])),
  );
}

function pushesIn({ transitions }: StateNode): boolean {
  return soundItems(transitions?.items).some(({ target }) => target.kind === "push");
}

/** Binds whatever parses, so that one broken state hides nothing about the others. */
export function readSm(source: Decoded, fileName: string, problems: Diagnostic[]): Machine {
  const { tree, problems: syntaxErrors } = parseSource(source);
  for (const problem of syntaxErrors) problems.push(problem);
  const isPartial = syntaxErrors.length > 0;
  const mapNodes = tree.items.filter((item) => item.kind === "map");
  const header = bindHeader(tree, { source, problems });
  const context: Context = {
    source,
    problems,
    states: new Map(
      [...groupBy(mapNodes, ({ name }) => name.text)].map(([name, maps]) => [
        name,
        new Set(maps.flatMap(({ states }) => soundItems(states).map((state) => state.name.text))),
      ]),
    ),
    unreadWords: isPartial ? unreadWordsIn(tree, mapNodes) : new Set(),
    enums: header.enums,
    events: new Map(),
    pushes: mapNodes.some(({ states }) => soundItems(states).some(pushesIn)),
  };
  const initial = header.start ? resolveStart(header.start, context) : "";
  reportRepeats("map", mapNodes, context);
  const written = mapNodes.map((map) => {
    const { name } = plainName(nameOf(map.name, source), problems);
    const states = soundItems(map.states);
    // What stands where a state should, and has no transitions, may be a stray transition.
    reportRepeats(
      "state",
      states.filter(({ transitions }) => transitions),
      context,
    );
    return { name, states: states.map((state) => bindState(state, name, context)) };
  });
  for (const { next } of written
    .flatMap(({ states }) => states)
    .flatMap(({ transitions }) => transitions)) {
    if (next.kind === "pop" && next.event && !context.events.has(next.event.name)) {
      context.events.set(next.event.name, { ...next.event, parameters: [], catchesAll: false });
    }
  }
  const maps = arrange(written, initial, problems);
  const imports: Import[] = [];
  const machine: Machine = {
    name: header.className.name,
    span: header.className.span,
    origin: "sm",
    fileName,
    package: header.package,
    access: header.access,
    imports,
    onMainActor: header.onMainActor,
    initial,
    maps,
    states: new Map(maps.flatMap(({ states }) => states).map((state) => [state.key, state])),
    events: context.events,
    enums: [...header.enums.values()].map(({ name, span, values }) => ({
      name,
      span,
      values: [...values.values()].sort((a, b) => a.span.start - b.span.start),
    })),
    properties: [],
    document: {},
    isPartial,
  };
  for (const line of header.importLines) imports.push(...bindImport(line, machine, context));
  return machine;
}
