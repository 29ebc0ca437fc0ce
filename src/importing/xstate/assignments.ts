// XState's `assign` as a chart's assignments.
import { returnedKeysOf } from "./data/reads.js";
import { untranslatable } from "./data/types.js";
import { type Value, hasAllFields } from "./data/values.js";
import type { Flow } from "./flow.js";
import type { Site } from "./site.js";
import type { Json } from "./json.js";

export interface Assign {
  /** The object of changes. It may be past translating. */
  readonly changes: () => Value;
  /** The function or the object that gives them. */
  readonly origin: Json;
  readonly name?: string;
  readonly params?: Value;
}

export function mentions(text: string, name: string): boolean {
  return new RegExp(`(?<![\\w.])${name}\\b`).test(text);
}

function keysIn(changes: Value): string[] {
  if (changes.kind === "choice") return [...keysIn(changes.yes()), ...keysIn(changes.no())];
  if (changes.kind === "literal") return [];
  return changes.kind === "object" && hasAllFields(changes)
    ? [...changes.fields.keys()]
    : untranslatable();
}

function changeOf(changes: Value, key: string, same: Value): Value {
  if (changes.kind === "choice")
    return {
      ...changes,
      yes: () => changeOf(changes.yes(), key, same),
      no: () => changeOf(changes.no(), key, same),
    };
  return (changes.kind === "object" ? changes.fields.get(key)?.() : undefined) ?? same;
}

function statementOf([name, text]: readonly [string, string]): string {
  const [, sign, amount = ""] =
    new RegExp(`^${name} ([+-]) ([\\w.]+|\\[[^\\]]*\\])$`).exec(text) ?? [];
  return sign === undefined ? `${name} = ${text}` : `${name} ${sign}= ${amount}`;
}

/** XState works all the values out before it assigns any. So a variable is assigned after those that read it, or else by way of a `let`. */
function inSafeOrder(flow: Flow, assignments: readonly (readonly [string, string])[]): string[] {
  const [left, statements, last] = [new Set(assignments), [] as string[], [] as string[]];
  while (left.size > 0) {
    const free = [...left].find(
      (own) => ![...left].some((other) => other !== own && mentions(other[1], own[0])),
    );
    const [next = ["", ""] as const] = free ? [free] : left;
    left.delete(next);
    const local = free ? undefined : flow.dataNames.fresh(`next ${next[0]}`, "value");
    const type = [...flow.variables.values()].find(({ text }) => text === next[0])?.type;
    statements.push(
      local === undefined || !type
        ? statementOf(next)
        : `let ${local}: ${flow.family.writer.types.of(type)} = ${next[1]}`,
    );
    if (local !== undefined) last.push(`${next[0]} = ${local}`);
  }
  return [...statements, ...last];
}

/** A key whose value cannot be translated gets a query. Undefined where not even the keys can be told. */
export function assignmentsOf(
  flow: Flow,
  { changes, origin, name, params }: Assign,
  site: Site,
): string[] | undefined {
  const { code, span } = origin;
  const whole = flow.attempt(span, () => {
    const value = changes();
    return { value, keys: keysIn(value) };
  });
  const keys =
    whole?.keys ??
    (code?.kind === "function"
      ? returnedKeysOf(code, (word) => /^_?(ctx|context)$/.test(word))
      : undefined);
  const assignments = [...new Set(keys)].flatMap((key) => {
    const variable = flow.attempt(span, () => flow.variable(key));
    if (!variable) {
      flow.sketch.leave(span, `Declare the variable ${key}, and assign it here.`);
      return [];
    }
    const own =
      whole &&
      flow.attempt(
        span,
        () => flow.family.writer.as(changeOf(whole.value, key, variable), variable.type).text,
      );
    const query = `${key} after ${name ?? site.label}`;
    const text =
      own ?? flow.host.ask(query, origin.fields?.get(key) ?? origin, site, variable.type, params);
    return text === variable.text ? [] : [[variable.text, text] as const];
  });
  return keys && inSafeOrder(flow, assignments);
}
