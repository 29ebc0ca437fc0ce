// Everything that a chart declares, by name. A declaration is bound when it is first looked up.
import type { Reporting } from "../../syntax/literals.js";
import type { Token } from "../../syntax/tree.js";
import type { Chart, ChartEvent } from "../model/chart.js";
import type { ItemNode } from "../syntax/tree.js";
import { Declarations, bindConstant, bindFunc, bindMethod, bindVariable } from "./declarations.js";
import { bindHeader } from "./header.js";
import type { Scope } from "./scope.js";
import { declareStates } from "./states.js";
import { bindTypeDeclaration } from "./types.js";

export interface Declared {
  readonly header: ReturnType<typeof bindHeader>;
  readonly drafts: ReturnType<typeof declareStates>;
  readonly scope: Scope;
  /** The scope's events, which are added once the other declarations are bound. */
  readonly events: Map<string, ChartEvent>;
  /** Gives the declarations that have no error. */
  readonly bindAll: () => Pick<Chart, "types" | "constants" | "variables" | "funcs" | "members">;
}

export function declareAll(
  items: readonly ItemNode[],
  { source, problems }: Reporting,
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
    bindTypeDeclaration,
    current,
  );
  const constants = new Declarations(
    items.filter((item) => item.kind === "const"),
    byName,
    bindConstant,
    current,
  );
  const variables = new Declarations(
    items.filter((item) => item.kind === "var"),
    ({ declared }) => declared.name,
    bindVariable,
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
  const scope: Scope = {
    source,
    problems,
    doubtful,
    nesting: { depth: 0 },
    types,
    constants,
    variables,
    funcs,
    members,
    states,
    events,
  };

  const bindAll: Declared["bindAll"] = () => ({
    types: types.all(),
    constants: constants.all(),
    variables: variables.all(),
    funcs: funcs.all(),
    members: members.all(),
  });
  return { header, drafts, scope, events, bindAll };
}
