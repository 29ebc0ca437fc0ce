// The tree of states, and then what each one holds.
import { warning } from "../../diagnostics/diagnostic.js";
import type { Named } from "../../model/names.js";
import { repeats } from "../../support/group.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import type { Reporting } from "../../syntax/literals.js";
import { soundItems } from "../../syntax/tree.js";
import type { ChartState } from "../model/chart.js";
import { isHistory, isInside } from "../model/structure.js";
import type { ExpressionNode, ItemNode, TargetNode } from "../syntax/tree.js";
import { type Scope, declaredBy, refuse, spanOfNode } from "./scope.js";
import { bindResult } from "./signature.js";
import { bindBlock } from "./statements.js";
import { bindBehaviour, bindTargets } from "./transitions.js";

/** A state while it is being bound, with what its source has in it. */
export interface Draft {
  readonly state: { -readonly [Key in keyof ChartState]: ChartState[Key] };
  readonly items: readonly ItemNode[];
  /** A history's `default`. */
  readonly fallback?: TargetNode;
  /** What a final state gives. */
  readonly result?: ExpressionNode;
}

export function emptyState(
  named: Named,
  kind: ChartState["kind"],
  parent?: ChartState,
): Draft["state"] {
  return {
    name: named.name,
    span: named.span,
    documentation: named.documentation,
    formerNames: named.formerNames,
    kind,
    parent,
    children: [],
    initial: [],
    entry: [],
    exit: [],
    work: [],
    transitions: [],
  };
}

/** Every state and history in written order, after the root. None holds anything yet but its children. */
export function declareStates(
  chart: Named,
  items: readonly ItemNode[],
  reporting: Reporting,
): [Draft, ...Draft[]] {
  const drafts: [Draft, ...Draft[]] = [{ state: emptyState(chart, "state"), items }];
  const declareInside = ({ state: parent, items: inside }: Draft, depth: number): void => {
    const children: ChartState[] = [];
    for (const node of inside) {
      if (node.kind !== "state" && node.kind !== "history") continue;
      const named = declaredBy(node, node.name, reporting);
      if (node.kind === "history") {
        drafts.push({
          state: emptyState(named, node.deep ? "deep history" : "history", parent),
          items: [],
          fallback: node.target,
        });
        continue;
      }
      if (depth > MAX_NESTING) reporting.problems.push(tooDeep(named.span));
      const state = emptyState(named, node.keyword.text as ChartState["kind"], parent);
      const draft = {
        state,
        items: depth > MAX_NESTING ? [] : soundItems(node.body.items),
        result: node.result,
      };
      drafts.push(draft);
      children.push(state);
      declareInside(draft, depth + 1);
    }
    parent.children = children;
  };
  declareInside(drafts[0], 1);
  return drafts;
}

function checkShape({ state, items }: Draft, scope: Scope, isPartial: boolean): void {
  const { kind, name, span, parent, children } = state;
  const misplaced = (message: string, remedy: string, at: ItemNode | Named["span"] = span): void =>
    refuse(scope, "misplaced", at, message, remedy);
  const extra = kind === "final" ? items.find((item) => item.kind !== "block") : undefined;
  if (extra)
    misplaced(
      "A final state holds only Entry and Exit.",
      `Move this out, or make ${name} a state.`,
      extra,
    );
  if (kind === "final" && parent?.kind === "parallel")
    misplaced(`${name} is a region, and a region cannot be final.`, "Put it inside a state.");
  if (isHistory(state) && !parent?.parent)
    misplaced(
      "Nothing leaves the chart itself, so it has no history.",
      "Put the history inside a state.",
    );
  if (isPartial) return;
  if (isHistory(state) && parent?.children.length === 0)
    misplaced(`${parent.name} has no states for a history to remember.`, "Remove the history.");
  if (children.length === 0 && (kind === "parallel" || !parent))
    refuse(
      scope,
      "missing-state",
      span,
      `${name} has no states.`,
      "Add one, as in: state First {}",
    );
}

/** What `initial`, or a history's `default`, names. */
function bindInitial(node: TargetNode, { state }: Draft, scope: Scope): readonly ChartState[] {
  const owner = isHistory(state) ? (state.parent ?? state) : state;
  const targets = bindTargets(node, scope) ?? [];
  const outside = targets.find((target) => !isInside(target, owner));
  const sibling =
    isHistory(state) && targets.find((target) => isHistory(target) && target.parent === owner);
  if (outside)
    refuse(
      scope,
      "invalid-target",
      node,
      `${outside.name} is not inside ${owner.name}.`,
      "Name a state that is.",
    );
  else if (sibling)
    refuse(
      scope,
      "invalid-target",
      node,
      `${sibling.name} is a history of the same state.`,
      "Name a state.",
    );
  return (outside ?? sibling) ? [] : targets;
}

export function bindState(draft: Draft, scope: Scope, isPartial: boolean): void {
  const { state, items, fallback } = draft;
  checkShape(draft, scope, isPartial);
  const singles = items.filter((item) => item.kind === "initial" || item.kind === "block");
  for (const [{ keyword }] of repeats(singles, (item) => item.keyword.text))
    refuse(
      scope,
      "duplicate-block",
      keyword,
      `${state.name} has an ${keyword.text} already.`,
      "Keep one of them.",
    );
  if (fallback) state.initial = bindInitial(fallback, draft, scope);
  for (const node of singles) {
    if (node.kind === "initial") state.initial = bindInitial(node.target, draft, scope);
    else if (node.keyword.text === "Entry") state.entry = bindBlock(node.body, scope);
    else if (state.parent) state.exit = bindBlock(node.body, scope);
    else {
      const message = "Nothing leaves the chart itself, so this Exit never runs.";
      scope.problems.push(
        warning("no-effect", spanOfNode(node.keyword, scope), message, "Move it to a final state."),
      );
    }
  }
  if (state.kind === "final")
    state.entry = [...state.entry, ...bindResult(state, draft.result, scope)];
  Object.assign(state, bindBehaviour(state, items, scope));
}
