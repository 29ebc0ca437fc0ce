// A name in an older snapshot must lead to one thing.

import { lineOf } from "../../diagnostics/problem.js";
import type { Named } from "../../model/names.js";
import type { Chart } from "../model/chart.js";
import { type Scope, refuse } from "./scope.js";

function checkAmong(items: readonly Named[], scope: Scope, others: readonly Named[] = []): void {
  if (!items.some(({ formerNames }) => formerNames)) return;
  const owners = new Map([...others, ...items].map((item) => [item.name, item]));
  for (const item of items)
    for (const { name, span } of item.formerNames ?? []) {
      const owner = owners.get(name);
      if (!owner) owners.set(name, item);
      else
        refuse(
          scope,
          "duplicate-name",
          span,
          owner.name === name
            ? `${name} is still in use, on line ${lineOf(owner.span)}.`
            : `${owner.name} has taken the place of ${name} already.`,
          "Remove this was, or choose a name that nothing had before.",
        );
    }
}

export function checkFormerNames(chart: Chart, scope: Scope): void {
  const { states, histories, variables, children, types } = chart;
  checkAmong([chart], scope);
  checkAmong([...variables, ...children], scope);
  checkAmong([...states, ...histories], scope, children);
  for (const type of types)
    if (type.kind !== "host") checkAmong(type.kind === "enum" ? type.values : type.fields, scope);
}
