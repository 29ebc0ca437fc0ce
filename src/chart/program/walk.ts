import { type DataType, containsType } from "../model/types.js";
import type {
  Constant,
  Field,
  Local,
  Procedure,
  Statement,
  Struct,
  Term,
  Type,
} from "./program.js";

type Part = Term | Statement;

function partsIn(part: Part): readonly Part[] {
  switch (part.kind) {
    case "local":
    case "literal":
    case "node":
    case "constant":
    case "comment":
    case "note":
      return [];
    case "lambda":
      return part.body;
    case "field":
    case "recordField":
      return part.owner ? [part.owner] : [];
    case "list":
    case "record":
    case "operation":
    case "call":
    case "runtime":
    case "host":
      return part.operands;
    case "make":
      return [...part.given.values()];
    case "each":
      return [part.list, part.body];
    case "invoke":
      return [part.callee, ...part.operands];
    case "launch":
      return [part.work, ...part.operands, part.done];
    case "let":
    case "run":
    case "return":
      return part.value ? [part.value] : [];
    case "assign":
      return [part.target, part.value];
    case "if":
      return [part.value, ...part.body, ...part.otherwise];
    case "for":
    case "while":
      return [part.value, ...part.body];
    case "switch":
    case "switchEvent":
      return [part.value, ...part.cases.flatMap(({ body }) => body)];
  }
}

/** The terms and statements with all that is inside them, but not the procedures that they call. */
export function everyPart(parts: readonly Part[], into: Part[] = []): Part[] {
  for (const part of parts) {
    into.push(part);
    everyPart(partsIn(part), into);
  }
  return into;
}

function localsDeclaredBy(part: Part): readonly Local[] {
  if (part.kind === "lambda") return part.parameters;
  if (part.kind === "each") return [part.item];
  if (part.kind === "switchEvent") return part.cases.flatMap(({ bound }) => bound);
  return "local" in part && part.local ? [part.local] : [];
}

/** The locals that the code uses and does not declare, in order of first use. */
export function freeLocals(code: readonly Part[]): Local[] {
  const parts = everyPart(code);
  const declared = new Set(parts.flatMap(localsDeclaredBy));
  return [...new Set(parts.filter((part) => part.kind === "local"))].filter(
    (local) => !declared.has(local),
  );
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
  readonly structs: ReadonlySet<Struct>;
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
  const [constants, fields, structs] = [new Set<Constant>(), new Set<Field>(), new Set<Struct>()];
  const visitType = (type: Type): void => {
    if (type.kind === "struct") structs.add(type);
    else if ("of" in type) visitType(type.of);
  };
  const visit = (part: Part): void => {
    if ("type" in part) visitType(part.type);
    if (part.kind === "call")
      ((part.procedure.isSupport === true) === inSupport ? procedures : outside).add(
        part.procedure,
      );
    else if (part.kind === "field" && !part.owner) fields.add(part.field);
    else if (part.kind === "constant" && !constants.has(part.constant)) {
      visit(part.constant.value);
      constants.add(part.constant);
    }
    partsIn(part).forEach(visit);
  };
  terms.forEach(visit);
  for (const { body } of procedures) body.forEach(visit);
  return { procedures: [...procedures], constants: [...constants], fields, structs, outside };
}

/** Whether a type is of one of these kinds, or has one anywhere inside. */
export function hasInside(type: Type, ...kinds: readonly DataType["kind"][]): boolean {
  if ("of" in type) return hasInside(type.of, ...kinds);
  return type.kind === "record"
    ? containsType(type, ...kinds)
    : kinds.some((kind) => kind === type.kind);
}
