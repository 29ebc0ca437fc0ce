import type { ProblemCode } from "../../diagnostics/codes.js";
import { MAX_DIAGNOSTICS, type Span, error } from "../../diagnostics/diagnostic.js";
import { lineOf } from "../../diagnostics/problem.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import type { Named } from "../../model/names.js";
import { repeats } from "../../support/group.js";
import { documentationBefore } from "../../syntax/comments-above.js";
import type { Reporting } from "../../syntax/literals.js";
import { type AnyNode, type Token, endOf } from "../../syntax/tree.js";
import type {
  ChartEvent,
  ChartResult,
  ChartState,
  Child,
  Constant,
  Func,
  HostMember,
  Variable,
} from "../model/chart.js";
import type { DeclaredType, Typed } from "../model/types.js";
import { type Renamed, formerNamesIn } from "../syntax/tree.js";

/** Symbols of one kind. A lookup may bind its declaration first, so declarations come in any order. */
export interface Table<Item> {
  get(name: string): Item | undefined;
  keys(): Iterable<string>;
}

/** The symbols of one chart, as far as they are seen from one place in it. */
export interface Scope extends Reporting {
  /** Names that a part with an error may have declared. Their uses get no error of their own. */
  readonly doubtful: Set<string>;
  /** How many expressions are being bound inside each other, those of the declarations that wait included. */
  readonly nesting: { depth: number };
  /** For each name that several used files declare, those files. */
  readonly ambiguous?: ReadonlyMap<string, readonly string[]>;
  readonly types: Table<DeclaredType>;
  readonly constants: Table<Constant>;
  readonly variables: Table<Variable>;
  readonly funcs: Table<Func>;
  readonly members: Table<HostMember>;
  readonly children: Table<Child>;
  /** Absent if the chart has no type for a result. It gives undefined if that has an error. */
  readonly result?: () => ChartResult | undefined;
  /** In a test: what `given` and `called` may name beside the chart's own methods. */
  readonly ofHost?: Table<HostMember>;
  /** In a test: the chart's root and states, and those of its children. */
  readonly everyState?: () => readonly ChartState[];
  readonly states: Table<ChartState>;
  readonly events: Table<ChartEvent>;
  /** Those that the transition lists. */
  readonly parameters?: readonly Typed[];
  /** A later one hides an earlier one, and each hides a variable or a constant. */
  readonly locals?: readonly Typed[];
  /** In a step of a test or a simulation, `any` stands for a value of a host's type. */
  readonly allowsAny?: boolean;
  /** For the editor, which wants only types: a call with wrong arguments still has its result's. */
  readonly isLenient?: boolean;
}

export function withLocals(scope: Scope, ...locals: readonly Typed[]): Scope {
  return { ...scope, locals: [...(scope.locals ?? []), ...locals] };
}

export function findLocal(name: string, { locals }: Scope): Typed | undefined {
  return locals?.findLast((local) => local.name === name);
}

function edgeToken(node: AnyNode, end: 0 | -1): Token {
  let inner = node as Readonly<Record<string, unknown>> & AnyNode;
  while (inner.kind !== "token") {
    let edge: unknown;
    for (const key in inner) {
      const field = inner[key];
      if (typeof field !== "object" || (Array.isArray(field) && field.length === 0)) continue;
      edge = field;
      if (end === 0) break;
    }
    inner = edge as typeof inner;
  }
  return inner as unknown as Token;
}

export function spanOfNode(node: AnyNode, { source }: Reporting): Span {
  return { source, start: edgeToken(node, 0).offset, end: endOf(edgeToken(node, -1)) };
}

export function namedBy(token: Token, reporting: Reporting): Named {
  return { name: token.text, span: spanOfNode(token, reporting) };
}

/** The name that a node declares, with its former names and the comment above the node. */
export function declaredBy(node: AnyNode & Renamed, name: Token, reporting: Reporting): Named {
  const first = edgeToken(node, 0);
  const isItemOfList = node.kind === "typed" || node.kind === "enumValue";
  const documentation = first.leading.includes("//")
    ? documentationBefore(first, isItemOfList)
    : undefined;
  const named = { name: name.text, span: spanOfNode(name, reporting), documentation };
  return node.was
    ? { ...named, formerNames: formerNamesIn(node).map((each) => namedBy(each, reporting)) }
    : named;
}

/** Reports an error. It gives undefined, which is what a binder returns for a part that has one. */
export function refuse(
  reporting: Reporting,
  code: ProblemCode,
  at: AnyNode | Span,
  message: string,
  remedy: string,
): undefined {
  reporting.problems.push(
    error(code, "kind" in at ? spanOfNode(at, reporting) : at, message, remedy),
  );
  return undefined;
}

/** Reports a name that nothing declares, with the nearest of `known` or else the remedy. */
export function refuseUnknown(
  scope: Scope,
  code: ProblemCode,
  name: Token,
  message: string,
  known: () => Iterable<string>,
  remedy: string,
): undefined {
  if (scope.doubtful.has(name.text)) return undefined;
  const homes = scope.ambiguous?.get(name.text);
  if (homes)
    return refuse(
      scope,
      "duplicate-name",
      name,
      `${listOf(homes, "and")} each declare ${name.text}.`,
      "Rename it in one of them.",
    );
  // Looking for a suggestion takes as long as there are names.
  const hint = scope.problems.length < MAX_DIAGNOSTICS ? didYouMean(name.text, known()) : undefined;
  return refuse(scope, code, name, message, hint ?? remedy);
}

export function findState(name: Token, scope: Scope): ChartState | undefined {
  return (
    scope.states.get(name.text) ??
    refuseUnknown(
      scope,
      "unknown-state",
      name,
      `There is no state ${name.text}.`,
      () => scope.states.keys(),
      `Declare it with state ${name.text} {}.`,
    )
  );
}

export function refuseRepeats(
  reporting: Reporting,
  code: ProblemCode,
  names: readonly Named[],
): void {
  for (const [again, first] of repeats(names, ({ name }) => name))
    refuse(
      reporting,
      code,
      again.span,
      `${again.name} is declared on line ${lineOf(first.span)} already.`,
      "Rename one of them.",
    );
}

/** The items, unless one of them had an error. */
export function allBound<Item>(items: readonly (Item | undefined)[]): readonly Item[] | undefined {
  return items.includes(undefined) ? undefined : (items as readonly Item[]);
}
