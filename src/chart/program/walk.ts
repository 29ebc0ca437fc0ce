import { type DataType, holds } from "../model/types.js";
import type {
  ChartProgram,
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
    case "switchNode":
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

/** What a program's entry points reach. A constant comes after those that it needs. */
export interface Contents {
  readonly procedures: readonly Procedure[];
  readonly constants: readonly Constant[];
  /** The running chart's. */
  readonly fields: readonly Field[];
  readonly structs: readonly Struct[];
}

export function contentsOf(program: ChartProgram): Contents {
  const procedures = new Set(Object.values(program.entryPoints));
  const fields = new Set([program.fields.memory, program.fields.settled]);
  const [constants, structs] = [new Set<Constant>(), new Set<Struct>([program.memory])];
  const visitType = (type: Type): void => {
    if (type.kind === "struct") structs.add(type);
    else if ("of" in type) visitType(type.of);
  };
  const visit = (code: readonly Part[]): void => {
    for (const part of everyPart(code)) {
      if ("type" in part) visitType(part.type);
      if (part.kind === "call") procedures.add(part.procedure);
      else if (part.kind === "field" && !part.owner) fields.add(part.field);
      else if (part.kind === "constant" && !constants.has(part.constant)) {
        visit([part.constant.value]);
        constants.add(part.constant);
      }
    }
  };
  visit(program.memory.fields.flatMap(({ initial }) => initial ?? []));
  for (const { body } of procedures) visit(body);
  const all = [...procedures];
  return {
    procedures: [...all.filter(({ isOwn }) => isOwn), ...all.filter(({ isOwn }) => !isOwn)],
    constants: [...constants],
    fields: [...fields],
    structs: [...structs],
  };
}

/** Whether a type is of one of these kinds, or has one anywhere inside. */
export function hasInside(type: Type, ...kinds: readonly DataType["kind"][]): boolean {
  if ("of" in type) return hasInside(type.of, ...kinds);
  return type.kind === "record" ? holds(type, ...kinds) : kinds.some((kind) => kind === type.kind);
}
