// Everything that a chart declares, by name. A declaration is bound when it is first looked up.
import { lazily } from "../../support/memoize.js";
import type { Reporting } from "../../syntax/literals.js";
import { type Token, soundItems } from "../../syntax/tree.js";
import type { Chart, ChartEvent } from "../model/chart.js";
import { isRegion } from "../model/resolved.js";
import type { DeclaredType } from "../model/types.js";
import { type ItemNode, chartDirectiveIn } from "../syntax/tree.js";
import { childBinder } from "./children.js";
import { Declarations, bindConstant, bindFunc, bindMethod, bindVariable } from "./declarations.js";
import { bindHeader } from "./header.js";
import type { Scope } from "./scope.js";
import { bindInput, bindResultType, nameOfResult } from "./signature.js";
import { declareStates } from "./states.js";
import { bindTypeDeclaration } from "./types.js";
import { UsedNames, pureFuncsOf } from "./used-names.js";

export interface Declared {
  readonly header: ReturnType<typeof bindHeader>;
  readonly drafts: ReturnType<typeof declareStates>;
  readonly scope: Scope;
  /** The scope's events, which are added once the other declarations are bound. */
  readonly events: Map<string, ChartEvent>;
  /** Gives the declarations that have no error. */
  readonly bindAll: () => Pick<
    Chart,
    "types" | "constants" | "variables" | "result" | "funcs" | "members" | "children"
  >;
}

/** A source among others. */
export interface Surroundings {
  readonly used?: readonly Chart[];
  /** The source is bound for a file that uses it, and so is the home of its types. */
  readonly isUsed?: boolean;
}

export function declareAll(
  items: readonly ItemNode[],
  { source, problems }: Reporting,
  { used = [], isUsed }: Surroundings = {},
  doubtful = new Set<string>(),
): Declared {
  const header = bindHeader(items, { source, problems });
  const drafts = declareStates({ name: header.name, span: header.span }, items, {
    source,
    problems,
  });
  const nested = drafts.slice(1).map(({ state }) => state);

  const byName = ({ name }: { readonly name: Token }): Token => name;
  const current = (): Scope => scope;
  const types = new Declarations(
    items.filter(
      (item) => item.kind === "enum" || item.kind === "record" || item.kind === "hostType",
    ),
    byName,
    (node, inner): DeclaredType | undefined => {
      const type = bindTypeDeclaration(node, inner);
      return type && isUsed ? { ...type, home: header } : type;
    },
    current,
  );
  const constants = new Declarations(
    items.filter((item) => item.kind === "const"),
    byName,
    bindConstant,
    current,
  );
  const { inputs, result: resultType } = chartDirectiveIn(items) ?? {};
  const variables = new Declarations(
    [...soundItems(inputs?.items), ...items.filter((item) => item.kind === "var")],
    ({ declared }) => declared.name,
    (node, inner) => (node.kind === "var" ? bindVariable(node, inner) : bindInput(node, inner)),
    current,
  );
  const resultName = resultType && nameOfResult(items, nested.filter(isRegion));
  const result = resultType && lazily(() => bindResultType(resultType, resultName ?? "", scope));
  const children = new Declarations(
    items.filter((item) => item.kind === "child"),
    byName,
    childBinder(used),
    current,
  );
  const funcs = new Declarations(
    items.filter((item) => item.kind === "func"),
    byName,
    bindFunc,
    current,
  );
  const members = new Declarations(
    items.filter((item) => item.kind === "method"),
    byName,
    bindMethod,
    current,
  );
  const events = new Map<string, ChartEvent>();
  const states = new Map(nested.toReversed().map((state) => [state.name, state]));
  const usedNames = new UsedNames(used, {
    values: new Set([
      ...types.keys(),
      ...constants.keys(),
      ...variables.keys(),
      ...children.keys(),
    ]),
    calls: new Set([...types.keys(), ...funcs.keys(), ...members.keys()]),
  });
  const scope: Scope = {
    source,
    problems,
    doubtful,
    nesting: { depth: 0 },
    ambiguous: usedNames.ambiguous,
    types: usedNames.behind(types, (file) => file.types, "values", "calls"),
    constants: usedNames.behind(constants, (file) => file.constants, "values"),
    variables: {
      get: (name) => (name === resultName ? result?.()?.variable : variables.get(name)),
      keys: () => variables.keys(),
    },
    result,
    children,
    funcs: usedNames.behind(funcs, pureFuncsOf, "calls"),
    members,
    states,
    events,
  };

  const bindAll: Declared["bindAll"] = () => ({
    types: types.all(),
    constants: constants.all(),
    variables: variables.all().concat(result?.()?.variable ?? []),
    result: result?.(),
    children: children.all(),
    funcs: funcs.all(),
    members: members.all(),
  });
  return { header, drafts, scope, events, bindAll };
}
