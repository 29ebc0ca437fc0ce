// The body of an `enqueueActions`, where that is only conditions and actions.
import type { Node } from "@babel/types";
import { ifStatementOf } from "../sketch.js";
import type { Actions } from "./actions.js";
import { assignmentsOf, mentions } from "./assignments.js";
import type { Place } from "./data/expressions.js";
import { untranslatable } from "./data/types.js";
import { BOOL, type Value } from "./data/values.js";
import type { Site } from "./site.js";
import type { Json } from "./json.js";
import { bare, bodyOf, calledNameOf, isCall, isMember, plainKeyOf } from "./script/syntax.js";

export function enqueuedBy(
  actions: Actions,
  origin: Json,
  site: Site,
  params?: Value,
): string[] | undefined {
  const [{ flow, guards }, { code }] = [actions, origin];
  if (code?.kind !== "function") return undefined;
  const [{ expressions, family }, args, assigned] = [
    flow,
    flow.argumentsAt(site, params),
    new Set<string>(),
  ];
  /** The function reads the context as it was before any of its actions, and a chart reads it as it is. */
  const unchanged = (texts: readonly string[]): void => {
    if ([...assigned].some((name) => texts.some((text) => mentions(text, name)))) untranslatable();
  };
  const jsonOf = (node: Node, { scope, locals }: Place): Json => {
    const inner = scope.inner();
    for (const name of locals.keys()) inner.hide({ type: "Identifier", name });
    return family.constants.valueOf(node, inner);
  };
  const testOf = (node: Node, place: Place): string => {
    const checked = isCall(node) && calledNameOf(node) === "check" ? node.arguments[0] : undefined;
    const own = checked
      ? guards.testOf(jsonOf(checked, place), site)
      : flow.attempt(origin.span, () => expressions.testOf(node, place));
    const text = own
      ? family.writer.as(own, BOOL).text
      : flow.host.ask(
          `${site.label} condition`,
          { ...origin, code: { ...code, node: { ...code.node, start: node.start } } },
          site,
          BOOL,
          params,
        );
    unchanged([text]);
    return text;
  };
  const enqueue = (node: Node, place: Place): string[] => {
    const callee = isCall(node) ? bare(node.callee) : untranslatable();
    const [first = untranslatable(), ...rest] = isCall(node) ? node.arguments : [];
    const [owner, kind] = isMember(callee)
      ? [callee.object, plainKeyOf(callee.property)]
      : [callee];
    if (plainKeyOf(owner) !== "enqueue") untranslatable();
    const given = (): Value => expressions.apply(expressions.valueOf(first, place), args);
    const builtIn = (name: string): Json => ({
      span: place.scope.spanOf(node),
      code: {
        kind: "builtIn",
        name,
        args: [first, ...rest].map((each) => jsonOf(each, place)),
        typeArguments: [],
        node,
        scope: place.scope,
      },
    });
    const own =
      kind === "assign"
        ? assignmentsOf(flow, { changes: given, origin, params }, site)
        : kind === "raise" && rest.length === 0
          ? actions.raising(given, origin, site)
          : actions.statementsOf(kind === undefined ? jsonOf(first, place) : builtIn(kind), site);
    if (kind !== undefined) unchanged((own ?? []).map((text) => text.replace(/^\w+ = /, "")));
    for (const text of own ?? [])
      for (const [name] of text.matchAll(/\w+(?= [+-]?= )/g)) assigned.add(name);
    return own ?? untranslatable();
  };
  const statementsOf = (body: readonly Node[], start: Place): string[] => {
    let place = start;
    return body.flatMap((statement) => {
      const next = expressions.after(statement, place);
      place = next ?? place;
      if (next) return [];
      if (statement.type !== "IfStatement")
        return enqueue(
          bare(statement.type === "ExpressionStatement" ? statement.expression : statement),
          place,
        );
      const test = testOf(bare(statement.test), place);
      const before = [...assigned];
      const yes = statementsOf(bodyOf(statement.consequent), place);
      const ofYes = [...assigned];
      for (const name of ofYes) if (!before.includes(name)) assigned.delete(name);
      const no = statementsOf(bodyOf(statement.alternate), place);
      for (const name of ofYes) assigned.add(name);
      return ifStatementOf(test, yes, no);
    });
  };
  return flow.attempt(origin.span, () =>
    statementsOf(bodyOf(code.node.body), expressions.placeIn(code, args)),
  );
}
