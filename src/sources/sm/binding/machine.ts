import { type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import type { Expression } from "../../../model/expression.js";
import { groupBy, repeats } from "../../../support/group.js";
import {
  type Machine,
  type Named,
  type State,
  type StateKey,
  type StateMap,
  statesNamedBy,
} from "../../../model/machine.js";
import type { Decoded } from "../../decode.js";
import { toExpression } from "./expression.js";
import { plainName, readHeader } from "./header.js";
import { parseSource } from "../syntax/parse.js";
import { resolveStart } from "./state-names.js";
import { type StateSyntax, type Token, list } from "../syntax/tree.js";
import { type Context, DEFAULT, nameOf, readTransition } from "./transition.js";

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

function readState(syntax: StateSyntax, map: string, context: Context): WrittenState {
  const { source, enums, problems } = context;
  const { name, span } = plainName(nameOf(syntax.name, source), problems);
  reportRepeats("block", syntax.blocks, context);
  const block = (keyword: string): Expression[] =>
    syntax.blocks
      .find((candidate) => candidate.name.text === keyword)
      ?.action.map((code) => toExpression(code, { source, enums, parameters: [] })) ?? [];
  return {
    name,
    span,
    map,
    key: `${map}::${name}`,
    entry: block("Entry"),
    exit: block("Exit"),
    transitions: syntax.transitions.map((transition) => readTransition(transition, map, context)),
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

export function readSm(source: Decoded, fileName: string, problems: Diagnostic[]): Machine {
  const parsed = parseSource(source);
  const syntax = { directives: list(parsed.directives), maps: list(parsed.maps) };
  const header = readHeader(source, syntax.directives, problems);
  const context: Context = {
    source,
    problems,
    declared: new Map(
      [...groupBy(syntax.maps, ({ name }) => name.text)].map(([name, maps]) => [
        name,
        new Set(maps.flatMap(({ states }) => states.map((state) => state.name.text))),
      ]),
    ),
    enums: new Map(header.enums.map(({ name }) => [name, new Map<string, Named>()])),
    events: new Map(),
  };
  const initial = header.start ? resolveStart(header.start, context.declared, problems) : "";
  reportRepeats("map", syntax.maps, context);
  const written = syntax.maps.map((map) => {
    const { name } = plainName(nameOf(map.name, source), problems);
    reportRepeats("state", map.states, context);
    return { name, states: map.states.map((state) => readState(state, name, context)) };
  });
  for (const { next } of written
    .flatMap(({ states }) => states)
    .flatMap(({ transitions }) => transitions)) {
    if (next.kind === "pop" && next.event && !context.events.has(next.event.name)) {
      context.events.set(next.event.name, { ...next.event, parameters: [], catchesAll: false });
    }
  }
  const maps = arrange(written, initial, problems);
  return {
    name: header.className.name,
    span: header.className.span,
    origin: "sm",
    fileName,
    package: header.package,
    isPublic: header.isPublic,
    onMainActor: header.onMainActor,
    initial,
    maps,
    states: new Map(maps.flatMap(({ states }) => states).map((state) => [state.key, state])),
    events: context.events,
    enums: header.enums.map((named) => ({
      ...named,
      values: [...(context.enums.get(named.name)?.values() ?? [])].sort(
        (a, b) => a.span.start - b.span.start,
      ),
    })),
    properties: [],
    document: {},
  };
}
