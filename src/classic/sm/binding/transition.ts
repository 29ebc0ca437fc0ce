import { error } from "../../../diagnostics/diagnostic.js";
import { Failure } from "../../../diagnostics/failure.js";
import { lineOf } from "../../../diagnostics/problem.js";
import { repeats } from "../../../support/group.js";
import { MAX_NESTING, tooDeep } from "../../../syntax/limits.js";
import { spanOf } from "../../../syntax/tokens.js";
import { type Token, soundItems } from "../../../syntax/tree.js";
import { describeEvent } from "../../model/describe.js";
import type { MachineEvent, Next, StateKey, Transition } from "../../model/machine.js";
import { type ValueType, isBuiltIn } from "../../model/types.js";
import type { ParameterNode, TargetNode, TransitionNode, TypeNode } from "../syntax/tree.js";
import { type Context, dottedNameOf, nameOf, plainName } from "./context.js";
import { type Scope, bindAction, bindExpression } from "./expression.js";
import { resolveState } from "./state-names.js";

export const DEFAULT = "Default";

function bindType(node: TypeNode, context: Context, depth = 0): ValueType {
  if (depth > MAX_NESTING) {
    const token = node.kind === "optional" ? node.mark : node.name.word;
    throw new Failure([tooDeep(spanOf(context.source, token))]);
  }
  if (node.kind === "optional")
    return { kind: "optional", of: bindType(node.of, context, depth + 1) };
  const { name } = dottedNameOf(node.name, context.source);
  const args = soundItems(node.args?.items).map((each) => bindType(each, context, depth + 1));
  if (args.length === 0 && isBuiltIn(name)) return { kind: name };
  return args.length === 0 && context.enums.has(name)
    ? { kind: "enum", name }
    : { kind: "host", name, args };
}

function bindEvent(
  token: Token,
  written: readonly ParameterNode[],
  context: Context,
): MachineEvent {
  const { source, events, problems } = context;
  // These objects are spelled out: V8 gives each `{ ...one, more }` a shape of its own, which slows all that reads it.
  const parameters = written.map((parameter) => {
    const { name, span } = plainName(nameOf(parameter.name, source), problems);
    return { name, span, type: bindType(parameter.type, context) };
  });
  const { name, span } = plainName(nameOf(token, source), problems);
  const event = { name, span, parameters, catchesAll: name === DEFAULT };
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

function bindTarget(target: TargetNode, map: string, scope: Scope, context: Context): Next {
  const { source, states, problems } = context;
  const state = (token: Token): StateKey => resolveState(nameOf(token, source), map, context);
  switch (target.kind) {
    case "target":
    case "jump":
      if (target.state.text === "nil") return { kind: "stay" };
      if (target.kind === "target" && target.state.text === "pop" && !states.get(map)?.has("pop"))
        return { kind: "pop", args: [] };
      return { kind: "go", state: state(target.state) };
    case "push":
      return {
        kind: "push",
        via: target.via && target.via.text !== "nil" ? state(target.via) : undefined,
        state: state(target.state),
      };
    case "pop":
      return {
        kind: "pop",
        event: target.event && plainName(nameOf(target.event, source), problems),
        args: soundItems(target.items).map((code) => bindExpression(code, scope)),
      };
  }
}

/** Undefined if its signature, guard or target is broken. The other parts still report their problems. */
export function bindTransition(
  { event: token, signature, guard, target, action }: TransitionNode,
  map: string,
  context: Context,
): Transition | undefined {
  // A broken target may have swallowed a signature that lacks its first bracket.
  const event =
    signature?.kind === "broken" || (!signature && target.kind === "broken")
      ? undefined
      : bindEvent(token, soundItems(signature?.items), context);
  const parameters = event?.parameters.length
    ? new Map(event.parameters.map(({ name, type }) => [name, type]))
    : undefined;
  const scope = { context, parameters };
  const [written] = guard?.kind === "group" ? soundItems(guard.items) : [];
  const condition = written && bindExpression(written, scope);
  const next = target.kind === "broken" ? undefined : bindTarget(target, map, scope, context);
  const statements = bindAction(action, scope);
  if (!event || !next || guard?.kind === "broken") return undefined;
  const { name, catchesAll, span } = event;
  return { event: name, catchesAll, span, guard: condition, next, action: statements };
}
