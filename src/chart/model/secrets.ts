// What no text form, log or trace may show: what the source calls secret, each unsaved variable, and whatever comes
// from outside and goes straight into one of those.

import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { groupBy } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type { Chart, Expression } from "./chart.js";
import { wholeOf } from "./children.js";
import { operandsOf } from "./code.js";
import { type Flow, type Holder, flowsOf, holderOfOutcome, holderOfParameter } from "./flows.js";
import { transitionsOf } from "./structure.js";
import { type Typed, containsType, hasSecretField } from "./types.js";
import { usedFilesOf } from "./uses.js";

export type Secrets = (holder: Holder | undefined) => boolean;

/** The parts whose value the expression passes on as it is. */
function straightPartsOf(part: Expression): Expression[] {
  const operands = operandsOf(part);
  const isWrapping =
    part.kind === "toOptional" ||
    part.kind === "list" ||
    (part.kind === "builtIn" && part.builtIn.form === "conversion") ||
    (part.kind === "binary" && (part.operator === "??" || part.type.kind === "list"));
  if (isWrapping) return operands.flatMap(straightPartsOf);
  return part.kind === "conditional" ? operands.slice(1).flatMap(straightPartsOf) : [part];
}

/** Gives the holders that a value comes straight from, through any locals. */
function sourcesIn(chart: Chart): (value: Expression) => Holder[] {
  const all = flowsOf(chart);
  const locals = new Map(
    all.flows.filter(({ kind }) => kind === "local").map(({ into, value }) => [into, value]),
  );
  const sourcesOf = memoize((value: Expression): Holder[] => {
    const holders = straightPartsOf(value).flatMap((part) => {
      const named = part.kind === "local" ? locals.get(part.local) : undefined;
      return named ? sourcesOf(named) : (all.holderOf(part) ?? []);
    });
    return [...new Set(holders)];
  });
  return sourcesOf;
}

function declaredSecretsOf(chart: Chart): Holder[] {
  return [
    ...chart.variables.filter(({ isSaved, isSecret }) => isSecret === true || !isSaved),
    ...chart.members.flatMap((member) =>
      member.isSecret ? holderOfOutcome(member, member.item ? "item" : "done") : [],
    ),
    ...transitionsOf(chart).flatMap((transition) =>
      transition.parameters.flatMap(
        ({ isSecret }, index) => (isSecret && holderOfParameter(transition, index)) || [],
      ),
    ),
  ];
}

function hasSecretFields(chart: Chart): boolean {
  return [chart, ...usedFilesOf(chart)].some(({ types }) => types.some(hasSecretField));
}

/** Of the chart and its children. */
export const secretsOf = memoize((own: Chart): Secrets => {
  const chart = wholeOf(own);
  const secrets = new Set<Holder | undefined>(declaredSecretsOf(chart));
  const isSecret: Secrets = (holder) =>
    secrets.has(holder) || (typeof holder === "object" && holder.isSecret === true);
  if (secrets.size === 0 && !hasSecretFields(chart)) return isSecret;
  const sourcesOf = sourcesIn(chart);
  const fromOutside = new Set<Holder>([
    ...chart.events.flatMap(({ parameters }) => parameters),
    ...chart.variables.filter(({ role }) => role),
  ]);
  const byHolder = groupBy<Flow, Holder | undefined>(flowsOf(chart).flows, ({ into }) => into);
  for (const holder of byHolder.keys()) if (isSecret(holder)) secrets.add(holder);
  // The loop also reaches those that it adds.
  for (const holder of secrets)
    for (const source of (byHolder.get(holder) ?? []).flatMap(({ value }) => sourcesOf(value)))
      if (typeof source === "string" || fromOutside.has(source)) secrets.add(source);
  return isSecret;
});

/** Those that a text form has. */
export function shownAmong<Item extends Typed>(chart: Chart, items: readonly Item[]): Item[] {
  return items.filter((item) => !secretsOf(chart)(item));
}

/** No secret goes straight into a variable or a field that shows. Nothing prints one of the app's own types. */
export function leakedSecrets(chart: Chart): Diagnostic[] {
  if (declaredSecretsOf(wholeOf(chart)).length === 0 && !hasSecretFields(chart)) return [];
  const [isSecret, sourcesOf] = [secretsOf(chart), sourcesIn(wholeOf(chart))];
  return flowsOf(wholeOf(chart)).flows.flatMap(({ kind, into, value }) => {
    const isShown = (kind === "variable" || kind === "field") && !isSecret(into);
    if (!isShown || value.span.source !== chart.span.source || containsType(into.type, "host"))
      return [];
    return sourcesOf(value).some(isSecret)
      ? warning(
          "leaked-secret",
          value.span,
          `This is secret, and the ${kind} ${into.name} is not, so logs and traces would show it.`,
          `Write secret in the declaration of ${into.name}.`,
        )
      : [];
  });
}
