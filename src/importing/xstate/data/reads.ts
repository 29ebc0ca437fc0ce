// What a function that cannot be translated reads of the machine's data, and which keys it returns.
// The host's method that stands for it gets the former as arguments.
import type { Node } from "@babel/types";
import type { Closure } from "../script/code.js";
import { bare, calledNameOf, isFunction, isMember, nodesIn, plainKeyOf } from "../script/syntax.js";
import type { Expressions } from "./expressions.js";
import type { Learner } from "./types.js";
import type { Term, Value } from "./values.js";

function isKey(node: Node, parent: Node | undefined): boolean {
  if (parent && isMember(parent)) return parent.property === node && !parent.computed;
  return (
    parent?.type === "ObjectProperty" &&
    parent.key === node &&
    parent.value !== node &&
    !parent.computed
  );
}

function termsIn(value: Value | undefined, learner: Learner): Term[] {
  if (value?.kind !== "object") return value?.kind === "term" ? [value] : [];
  return [...value.fields.values()].flatMap((field) => termsIn(learner.attempt(field), learner));
}

/** Also gives each object that it touches. */
export function readsOf(
  closure: Closure,
  args: readonly Value[],
  expressions: Expressions,
  learner: Learner,
): { terms: Term[]; objects: Set<Value> } {
  const [terms, objects, parents] = [
    [] as Term[],
    new Set<Value>(),
    new Map<Node, Node | undefined>(),
  ];
  let place = expressions.placeIn(closure, args);
  for (const [start, holder] of nodesIn(closure.node.body)) {
    parents.set(start, holder);
    const local =
      start.type === "Identifier" && !isKey(start, holder)
        ? place.locals.get(start.name)
        : undefined;
    if (!local || (holder && calledNameOf(holder) === "assertEvent")) continue;
    let [node, parent, value] = [start, holder, learner.attempt(local)];
    for (; value?.kind === "object" && parent; [node, parent] = [parent, parents.get(parent)]) {
      const [owner, key] = [
        value,
        isMember(parent) && parent.object === node
          ? plainKeyOf(parent.property, parent.computed)
          : undefined,
      ];
      objects.add(owner);
      if (key !== undefined) value = learner.attempt(() => expressions.members.field(owner, key));
      else if (bare(parent) === parent) break;
    }
    const whole = value;
    if (whole?.kind === "object" && parent?.type === "VariableDeclarator" && parent.init === node)
      place = expressions.bind(parent.id, () => whole, place);
    else terms.push(...termsIn(whole, learner));
  }
  return { terms: [...new Map(terms.map((each) => [each.text, each])).values()], objects };
}

function keysOfLiteral(written: Node, isContext: (name: string) => boolean): string[] | undefined {
  const node = bare(written);
  if (node.type === "Identifier") return isContext(node.name) ? [] : undefined;
  const parts =
    node.type === "ConditionalExpression"
      ? [node.consequent, node.alternate].map((each) => keysOfLiteral(each, isContext))
      : node.type === "ObjectExpression"
        ? node.properties.map((each) => {
            if (each.type === "SpreadElement") return keysOfLiteral(each.argument, isContext);
            const key = plainKeyOf(each.key, each.computed);
            return key === undefined ? undefined : [key];
          })
        : [undefined];
  return parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
}

/** Undefined unless each of its results is an object that is written out, or the context. */
export function returnedKeysOf(
  { node: { body } }: Closure,
  isContext: (name: string) => boolean,
): string[] | undefined {
  const [results, inner] = [body.type === "BlockStatement" ? [] : [body], new Set<Node>()];
  for (const [node, parent] of nodesIn(body))
    if (isFunction(node) || (parent && inner.has(parent))) inner.add(node);
    else if (node.type === "ReturnStatement" && node.argument) results.push(node.argument);
  const keys = results.map((each) => keysOfLiteral(each, isContext));
  return keys.includes(undefined) ? undefined : [...new Set(keys.flatMap((each) => each ?? []))];
}
