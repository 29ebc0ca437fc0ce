import { type DataType, containsType } from "../model/types.js";
import type { Constant, Field, Local, Procedure, Statement, Term, Type } from "./program.js";

type Part = Term | Statement;

/** Visits the part and all that is inside it, but not the procedures that it calls. */
function walk(part: Part, visit: (part: Part) => void): void {
  visit(part);
  switch (part.kind) {
    case "local":
    case "literal":
    case "node":
    case "constant":
    case "comment":
    case "note":
      return;
    case "lambda":
      return walkAll(part.body, visit);
    case "field":
    case "recordField":
      if (part.owner) walk(part.owner, visit);
      return;
    case "list":
    case "record":
    case "operation":
    case "call":
    case "runtime":
    case "host":
      return walkAll(part.operands, visit);
    case "make":
      return walkAll([...part.given.values()], visit);
    case "each":
      return walkAll([part.list, part.body], visit);
    case "invoke":
      return walkAll([part.callee, ...part.operands], visit);
    case "launch":
      return walkAll([part.work, ...part.operands, ...part.reactions], visit);
    case "let":
    case "run":
    case "return":
      if (part.value) walk(part.value, visit);
      return;
    case "assign":
      walk(part.target, visit);
      return walk(part.value, visit);
    case "if":
      walk(part.value, visit);
      walkAll(part.body, visit);
      return walkAll(part.otherwise, visit);
    case "for":
    case "while":
      walk(part.value, visit);
      return walkAll(part.body, visit);
    case "switch":
    case "switchEvent":
      walk(part.value, visit);
      for (const { body } of part.cases) walkAll(body, visit);
  }
}

export function walkAll(parts: readonly Part[], visit: (part: Part) => void): void {
  for (const part of parts) walk(part, visit);
}

/** How many terms and statements the code has. */
export function weightOf(code: readonly Part[]): number {
  let weight = 0;
  walkAll(code, () => weight++);
  return weight;
}

/** The locals that the code uses and does not declare, in order of first use. */
export function freeLocals(code: readonly Part[]): Local[] {
  const [used, declared] = [new Set<Local>(), [] as Local[]];
  walkAll(code, (part) => {
    const { kind } = part;
    if (kind === "local") used.add(part);
    else if (kind === "lambda") declared.push(...part.parameters);
    else if (kind === "each") declared.push(part.item);
    else if (kind === "switchEvent") for (const { bound } of part.cases) declared.push(...bound);
    else if ((kind === "let" || kind === "for" || kind === "if") && part.local)
      declared.push(part.local);
  });
  for (const local of declared) used.delete(local);
  return [...used];
}

/** Whether the statement after these can never run. */
export function alwaysReturns(statements: readonly Statement[]): boolean {
  return statements.at(-1)?.kind === "return";
}

/** What some procedures reach. A constant comes after those that it needs. */
export interface Contents {
  readonly procedures: readonly Procedure[];
  readonly constants: readonly Constant[];
  /** The running chart's. */
  readonly fields: ReadonlySet<Field>;
  /** Those that are called, and were not looked into. */
  readonly outside: ReadonlySet<Procedure>;
}

/** Follows the calls of a chart's own code, or with `inSupport` those of the support code. */
export function contentsOf(
  roots: readonly Procedure[],
  terms: readonly Term[],
  inSupport: boolean,
): Contents {
  const [procedures, outside] = [new Set(roots), new Set<Procedure>()];
  const [constants, fields] = [new Set<Constant>(), new Set<Field>()];
  const visit = (part: Part): void => {
    const { kind } = part;
    if (kind === "call")
      ((part.procedure.isSupport === true) === inSupport ? procedures : outside).add(
        part.procedure,
      );
    else if (kind === "field" && !part.owner) fields.add(part.field);
    else if (kind === "constant" && !constants.has(part.constant)) {
      walk(part.constant.value, visit);
      constants.add(part.constant);
    }
  };
  walkAll(terms, visit);
  for (const { body } of procedures) walkAll(body, visit);
  return { procedures: [...procedures], constants: [...constants], fields, outside };
}

/** Whether a type is of one of these kinds, or has one anywhere inside. */
export function hasInside(type: Type, ...kinds: readonly DataType["kind"][]): boolean {
  if ("of" in type) return hasInside(type.of, ...kinds);
  return type.kind === "record"
    ? containsType(type, ...kinds)
    : kinds.some((kind) => kind === type.kind);
}
