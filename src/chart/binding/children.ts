// `child verify: VerifyCode`, and the names that go into a child.
import { listOf } from "../../diagnostics/wording.js";
import type { Named } from "../../model/names.js";
import { itemAt } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { Token } from "../../syntax/tree.js";
import type { Chart, ChartEvent, ChartState, Child } from "../model/chart.js";
import { wholeOf } from "../model/children.js";
import { conditionsOf, partsOf } from "../model/code.js";
import { copyForChild } from "../model/copy-for-child.js";
import { inputsOf } from "../model/first-values.js";
import { allNamesOf } from "../model/former-names.js";
import {
  allExpressions,
  allStatements,
  publicEventsOf,
  statesWithRoot,
  transitionsOf,
} from "../model/structure.js";
import type { ChildNode } from "../syntax/tree.js";
import { type Scope, declaredBy, refuse, refuseUnknown } from "./scope.js";

/** With their own children. A real app has a handful. */
const MOST_CHILDREN = 200;
/** Each child's code is written into its parent's. The largest real charts have a few thousand. */
const MOST_PARTS = 100_000;

const sizeOfChild = memoize((file: Chart) => {
  const whole = wholeOf(file);
  const parts = [
    ...[statesWithRoot(whole), whole.histories, whole.variables, whole.events, whole.members],
    ...[transitionsOf(whole), allStatements(whole)],
    ...[...whole.states, ...whole.histories, ...whole.variables].map(
      ({ formerNames = [] }) => formerNames,
    ),
    ...[...allExpressions(whole), ...whole.properties.flatMap(conditionsOf)].map((each) =>
      partsOf(each),
    ),
  ];
  return {
    children: whole.children.length + 1,
    parts: parts.reduce((sum, { length }) => sum + length, 0),
  };
});

function findChart(name: Token, used: readonly Chart[], scope: Scope): Chart | undefined {
  const file = used.find((each) => each.name === name.text);
  if (file?.isTypes)
    return refuse(
      scope,
      "type-mismatch",
      name,
      `${name.text} is a %types file, which cannot run.`,
      "Name a chart.",
    );
  return (
    file ??
    refuseUnknown(
      scope,
      "unknown-name",
      name,
      `This file uses no chart ${name.text}.`,
      () => used.filter(({ isTypes }) => !isTypes).map((each) => each.name),
      `Add a line such as: %use "${name.text}.sm"`,
    )
  );
}

/** Gives what binds one chart's children. It adds up their sizes, and copies none that is past the limit. */
export function childBinder(
  used: readonly Chart[],
): (node: ChildNode, scope: Scope) => Child | undefined {
  let [children, parts] = [0, 0];
  const isTooMuch = (): boolean => children > MOST_CHILDREN || parts > MOST_PARTS;
  return (node, scope) => {
    const file = findChart(node.chart, used, scope);
    if (!file || isTooMuch()) return undefined;
    const named = declaredBy(node, node.name, scope);
    children += sizeOfChild(file).children;
    // Each of its parts goes by each of its names.
    parts += sizeOfChild(file).parts * allNamesOf(named).length;
    if (isTooMuch())
      return refuse(
        scope,
        "too-large",
        node.name,
        children > MOST_CHILDREN
          ? `A chart may have ${MOST_CHILDREN} children, counting theirs.`
          : "A chart's children, with theirs, may have 100,000 states, transitions, statements and operands.",
        "Run one child from several states, or let the host run a part of the flow.",
      );
    return {
      kind: "task",
      ...named,
      parameters: inputsOf(file),
      result: file.result?.type,
      file,
      chart: copyForChild(named, file),
    };
  };
}

/** One of a child's states, events, variables, funcs or children, by the name that its own source gives it. */
export function partOfChild<Item extends Named>(
  child: Child,
  items: readonly Item[],
  { text }: Token,
): Item | undefined {
  return items.find(({ name }) => name === `${child.name}.${text}`);
}

/** The same, with an error if there is none. `what` is the kind of part, as a message names it. */
export function findInChild<Item extends Named>(
  child: Child,
  items: readonly Item[],
  name: Token,
  what: string,
  scope: Scope,
): Item | undefined {
  const known = (): string[] => items.map((item) => item.name.slice(child.name.length + 1));
  return (
    partOfChild(child, items, name) ??
    refuseUnknown(
      scope,
      "unknown-name",
      name,
      `${child.name} has no ${what} ${name.text}.`,
      known,
      items.length > 0 ? `It has ${listOf(known().slice(0, 20), "and")}.` : "It has none.",
    )
  );
}

/** The child that these names lead to, each but the first a child of the one before. */
export function findChild([first, ...rest]: readonly Token[], scope: Scope): Child | undefined {
  if (!first) return undefined;
  let child =
    scope.children.get(first.text) ??
    refuseUnknown(
      scope,
      "unknown-name",
      first,
      `There is no child ${first.text}.`,
      () => scope.children.keys(),
      `Declare it at the top: child ${first.text}: Chart`,
    );
  for (const name of rest) child &&= findInChild(child, child.chart.children, name, "child", scope);
  return child;
}

/** For `verify.cancel`. */
export function findEventOfChild(path: readonly Token[], scope: Scope): ChartEvent | undefined {
  const child = findChild(path.slice(0, -1), scope);
  return (
    child &&
    findInChild(
      child,
      publicEventsOf(child.chart),
      itemAt(path, path.length - 1),
      "public event",
      scope,
    )
  );
}

/** For `in(verify.Entering)`, and for `in(verify)`, which holds while the child runs. */
export function findStateOfChild(path: readonly Token[], scope: Scope): ChartState | undefined {
  const last = itemAt(path, path.length - 1);
  if (path.length === 1) return findChild(path, scope)?.chart.root;
  const child = findChild(path.slice(0, -1), scope);
  const states = child
    ? [...child.chart.states, ...child.chart.children.map(({ chart }) => chart.root)]
    : [];
  return child && findInChild(child, states, last, "state", scope);
}
