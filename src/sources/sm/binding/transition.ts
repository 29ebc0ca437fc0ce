import { type Diagnostic, error } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import { describeEvent } from "../../../model/describe.js";
import type { ValueType } from "../../../model/expression.js";
import { repeats } from "../../../support/group.js";
import type { MachineEvent, Named, Next, StateKey, Transition } from "../../../model/machine.js";
import type { Decoded } from "../../decode.js";
import { type Scope, toExpression } from "./expression.js";
import { plainName } from "./header.js";
import { spanOf } from "../syntax/lexer.js";
import { type Declared, resolveState } from "./state-names.js";
import type { NextSyntax, Token, TransitionSyntax } from "../syntax/tree.js";

export const DEFAULT = "Default";

/** What the transitions of one source share while they are read. */
export interface Context {
  readonly source: Decoded;
  readonly declared: Declared;
  readonly enums: Scope["enums"];
  /** An event is added where it is first used. */
  readonly events: Map<string, MachineEvent>;
  readonly problems: Diagnostic[];
}

export function nameOf(token: Token, source: Decoded): Named {
  return { name: token.text, span: spanOf(source, token) };
}

function toType(name: string, context: Context): ValueType {
  if (name === "String" || name === "Int" || name === "Double" || name === "Bool")
    return { kind: name };
  return { kind: context.enums.has(name) ? "enum" : "host", name };
}

function readEvent(syntax: TransitionSyntax, context: Context): MachineEvent {
  const { source, events, problems } = context;
  // These objects are spelled out: V8 gives each `{ ...one, more }` a shape of its own, which slows all that reads it.
  const parameters = syntax.parameters.map((parameter) => {
    const { name, span } = plainName(nameOf(parameter.name, source), problems);
    return { name, span, type: toType(parameter.type, context) };
  });
  const { name, span } = plainName(nameOf(syntax.event, source), problems);
  const event = { name, span, parameters, catchesAll: syntax.event.text === DEFAULT };
  for (const [again] of repeats(parameters, ({ name }) => name)) {
    problems.push(
      error(
        "duplicate-parameter",
        again.span,
        `${event.name} already has a parameter ${again.name}.`,
        "Rename one of them.",
      ),
    );
  }
  const first = events.get(event.name);
  if (event.catchesAll && parameters.length > 0) {
    problems.push(
      error(
        "event-signature",
        event.span,
        "The Default event takes any event, so it has no parameters.",
        "Remove them.",
      ),
    );
  } else if (!first) {
    events.set(event.name, event);
  } else if (describeEvent(first) !== describeEvent(event)) {
    const message = `An event has one signature, and line ${lineOf(first.span)} has ${describeEvent(first)}.`;
    problems.push(
      error("event-signature", event.span, message, "Write the same parameters in both places."),
    );
  }
  return event;
}

function readNext(
  next: NextSyntax,
  map: string,
  scope: Scope,
  { source, declared, problems }: Context,
): Next {
  const state = (token: Token): StateKey =>
    resolveState(nameOf(token, source), map, declared, problems);
  switch (next.kind) {
    case "word":
    case "jump":
      if (next.state.text === "nil") return { kind: "stay" };
      if (next.kind === "word" && next.state.text === "pop" && !declared.get(map)?.has("pop"))
        return { kind: "pop", args: [] };
      return { kind: "go", state: state(next.state) };
    case "push":
      return {
        kind: "push",
        via: next.via && next.via.text !== "nil" ? state(next.via) : undefined,
        state: state(next.state),
      };
    case "pop":
      return {
        kind: "pop",
        event: next.event && plainName(nameOf(next.event, source), problems),
        args: next.args.map((code) => toExpression(code, scope)),
      };
  }
}

export function readTransition(
  syntax: TransitionSyntax,
  map: string,
  context: Context,
): Transition {
  const { name, span, parameters, catchesAll } = readEvent(syntax, context);
  const scope = { source: context.source, enums: context.enums, parameters };
  return {
    event: name,
    catchesAll,
    span,
    guard: syntax.guard ? toExpression(syntax.guard, scope) : undefined,
    next: readNext(syntax.next, map, scope, context),
    action: syntax.action.map((code) => toExpression(code, scope)),
  };
}
