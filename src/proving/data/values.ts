// The values of a search. A *vague* one stands for many, so that one situation covers them all.
import type { Value } from "../../chart/model/values.js";
import { describeString } from "../../model/strings.js";

/** Two vague values with the same `term` are the same value, within one step. */
export type Vague = { readonly term: string } & (
  | { readonly kind: "any"; readonly mayBeNil: boolean }
  /** An Int or a Double from `low` to `high`, both included. */
  | { readonly kind: "range"; readonly low: number; readonly high: number }
  | { readonly kind: "text"; readonly except: readonly string[] }
  /** A list of which only the length is known, or a range for it. */
  | { readonly kind: "list"; readonly count: Datum }
);

export type Datum = boolean | number | string | null | readonly Datum[] | Vague;

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

/** What stands in a situation for data that is left out. */
export const LEFT_OUT: Vague = { kind: "any", mayBeNil: true, term: "" };

/** A term can double with each assignment, so a longer one gets a short name. Forgetting that only loses proofs. */
const LONGEST_TERM = 100;
const MOST_SHORT_TERMS = 10_000;
const shortTerms = new Map<string, string>();
let freshTerms = 0;

export function isArray(value: Datum): value is readonly Datum[] {
  return Array.isArray(value);
}

export function isVague(value: Datum): value is Vague {
  return typeof value === "object" && value !== null && !isArray(value);
}

/** A term that equals no other. */
export function freshTerm(): string {
  return `?${freshTerms++}`;
}

export function anyValue(term: string, mayBeNil = true): Vague {
  return { kind: "any", mayBeNil, term };
}

/** A number where the range has only one. A Double's zero stays a range, as it has two signs. */
export function between({ low, high }: Bounds, term: string, isDouble = false): Datum {
  return low === high && !(isDouble && low === 0) ? low : { kind: "range", low, high, term };
}

function describe(value: Datum, describeVague: (vague: Vague) => string): string {
  if (isArray(value)) return `[${value.map((item) => describe(item, describeVague)).join()}]`;
  if (isVague(value)) return describeVague(value);
  if (typeof value === "string") return describeString(value);
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Equal for two values that are surely the same. */
export function termOf(value: Datum): string {
  return describe(value, ({ term }) => `<${term}>`);
}

export function termFor(operator: string, ...operands: readonly Datum[]): string {
  const term = `${operator}(${operands.map(termOf).join()})`;
  if (term.length <= LONGEST_TERM) return term;
  if (shortTerms.size === MOST_SHORT_TERMS) shortTerms.clear();
  if (!shortTerms.has(term)) shortTerms.set(term, freshTerm());
  return shortTerms.get(term) ?? term;
}

/** Equal for two values that stand for the same set of values. */
export function keyOf(value: Datum): string {
  return describe(value, (vague) => {
    switch (vague.kind) {
      case "any":
        return vague.mayBeNil ? "any" : "some";
      case "range":
        return `${vague.low}..${vague.high}`;
      case "text":
        return `not${keyOf(vague.except)}`;
      case "list":
        return `list(${keyOf(vague.count)})`;
    }
  });
}

/** The value with a term of its own in each vague part. */
export function withTerm(value: Datum, term: string): Datum {
  if (typeof value !== "object" || value === null) return value;
  if (isArray(value)) return value.map((item, index) => withTerm(item, `${term}.${index}`));
  return value.kind === "list"
    ? { ...value, term, count: withTerm(value.count, `${term}.count`) }
    : { ...value, term };
}

/** A field of a record, which may be vague as a whole. */
export function fieldOf(record: Datum, index: number): Datum {
  if (isArray(record)) return record[index] ?? null;
  return anyValue(isVague(record) ? `${record.term}.${index}` : freshTerm());
}

/** Whether no part of these values is vague. */
export function isKnown(values: readonly Datum[]): values is readonly Value[] {
  return values.every((value) => (isArray(value) ? isKnown(value) : !isVague(value)));
}
