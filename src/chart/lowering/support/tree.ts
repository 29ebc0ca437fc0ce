// What the program knows of how the states are nested. It is a table with a row for each node.
import type { ChartState } from "../../model/chart.js";
import { fallbackOf, initialOf, isHistory, statesWithRoot } from "../../model/structure.js";
import { BOOL, INT, STRING } from "../../model/types.js";
import type { Constant, Field, Statement, Struct, Term } from "../../program/program.js";
import {
  FALSE,
  NODE,
  TRUE,
  and,
  assign,
  at,
  call,
  constantTerm,
  declareMutable,
  each,
  equal,
  get,
  give,
  isEmpty,
  listOf,
  literal,
  local,
  loop,
  make,
  node,
  nodes,
  notEqual,
  only,
  operate,
  optionalOf,
  text,
  toOptional,
  when,
  forEach,
} from "../../program/build.js";
import { type Lowering, once, procedure } from "../context.js";
import { longList } from "../splitting.js";

const NODES = listOf(NODE);
const NAME: Field = { name: "name", type: STRING };
const PARENT: Field = { name: "parent", type: NODE, comment: "The root is its own parent." };
const INITIAL: Field = {
  name: "initial",
  type: NODES,
  initial: nodes([]),
  comment: "Where entering it leads. For a history, where it leads until its state was left.",
};
const REGIONS: Field = { name: "regions", type: NODES, initial: nodes([]) };
const IS_FINAL: Field = { name: "isFinal", type: BOOL, initial: FALSE };
const IS_HISTORY: Field = { name: "isHistory", type: BOOL, initial: FALSE };

/** The root, the states and the histories, in written order. */
export function nodesOf({ chart }: Lowering): readonly ChartState[] {
  return [
    chart.root,
    ...[...chart.states, ...chart.histories].sort((a, b) => a.span.start - b.span.start),
  ];
}

/** As a snapshot has it. No state can have the root's. */
export function keyOf({ name, parent }: ChartState): string {
  return parent ? name : "";
}

function treeOf(lowering: Lowering): Term {
  const { chart, features } = lowering;
  const tree = once(lowering, "tree", (): Constant => {
    const hasFinals =
      features.regions && statesWithRoot(chart).some(({ kind }) => kind === "final");
    const fields = [
      NAME,
      PARENT,
      INITIAL,
      ...only(features.regions, REGIONS),
      ...only(hasFinals, IS_FINAL),
      ...only(chart.histories.length > 0, IS_HISTORY),
    ];
    const struct: Struct = {
      kind: "struct",
      name: "Branch",
      comment: "A node's place among the others.",
      fields,
    };
    const rows = nodesOf(lowering).map((state) => {
      const initial = isHistory(state) ? fallbackOf(state) : initialOf(state);
      const nodeList = (states: readonly ChartState[]): Term =>
        longList({ name: "nodes", isStatic: true }, NODES, states.map(node));
      return make(
        struct,
        [NAME, text(keyOf(state))],
        [PARENT, node(state.parent ?? state)],
        [INITIAL, initial.length > 0 ? nodeList(initial) : undefined],
        [REGIONS, state.kind === "parallel" ? nodeList(state.children) : undefined],
        [IS_FINAL, state.kind === "final" ? TRUE : undefined],
        [IS_HISTORY, isHistory(state) ? TRUE : undefined],
      );
    });
    return {
      name: "tree",
      value: longList({ name: "tree", isStatic: true }, listOf(struct), rows),
    };
  });
  return constantTerm(tree);
}

const positionOf = (state: Term): Term => operate("position", INT, state);
const column =
  (field: Field) =>
  (lowering: Lowering, state: Term): Term =>
    get(field, at(treeOf(lowering), positionOf(state)));

export const parentIn = column(PARENT);
export const initialIn = column(INITIAL);
export const regionsIn = column(REGIONS);
export const isFinalIn = column(IS_FINAL);
export const isHistoryIn = column(IS_HISTORY);

function namesOf(lowering: Lowering): Term {
  const names = (): Term =>
    lowering.features.nesting
      ? each("map", treeOf(lowering), "branch", (branch) => get(NAME, branch))
      : longList(
          { name: "names", isStatic: true },
          listOf(STRING),
          nodesOf(lowering).map((state) => text(keyOf(state))),
        );
  return constantTerm(once(lowering, "names", (): Constant => ({ name: "names", value: names() })));
}

export function nameIn(lowering: Lowering, state: Term): Term {
  return at(namesOf(lowering), positionOf(state));
}

/** It is the root for a name that no node has. */
export function nodeNamed(lowering: Lowering, name: Term): Term {
  return operate("nodeAt", NODE, operate("indexOf", INT, namesOf(lowering), name));
}

export function isLeaf(lowering: Lowering, subject: Term): Term {
  if (!lowering.features.nesting) return notEqual(subject, lowering.root);
  const leaf = procedure(
    lowering,
    { name: "isLeaf", parameters: { state: NODE }, result: BOOL },
    ({ state }) => [
      give(
        and(
          isEmpty(initialIn(lowering, state)),
          lowering.features.regions ? isEmpty(regionsIn(lowering, state)) : TRUE,
        ),
      ),
    ],
  );
  return call(leaf, subject);
}

/** Walks from a node to just below the root. */
function climb(lowering: Lowering, from: Term, visit: (inner: Term) => Statement): Statement[] {
  const inner = local("inner", NODE);
  return [
    declareMutable(inner, from),
    loop(notEqual(inner, lowering.root), [visit(inner), assign(inner, parentIn(lowering, inner))]),
  ];
}

export function isInside(lowering: Lowering, subject: Term, around: Term): Term {
  const inside = procedure(
    lowering,
    { name: "isInside", parameters: { state: NODE, outer: NODE }, result: BOOL },
    ({ state, outer }) => [
      ...climb(lowering, state, (inner) =>
        when(equal(parentIn(lowering, inner), outer), [give(TRUE)]),
      ),
      give(FALSE),
    ],
  );
  return call(inside, subject, around);
}

export function childToward(lowering: Lowering, subject: Term, wanted: Term): Term {
  const result = optionalOf(NODE);
  const comment = "The child of a state that is one of the targets, or has one inside it.";
  const child = procedure(
    lowering,
    { name: "childToward", comment, parameters: { state: NODE, targets: NODES }, result },
    ({ state, targets }) => [
      forEach("target", targets, (target) =>
        climb(lowering, target, (inner) =>
          when(equal(parentIn(lowering, inner), state), [give(toOptional(inner))]),
        ),
      ),
      give(literal(null, result)),
    ],
  );
  return call(child, subject, wanted);
}
