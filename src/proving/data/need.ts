// How much of a value matters to a search.
import type { DataType } from "../../chart/model/types.js";
import { type Value, isList } from "../../chart/model/values.js";

/** What matters of a value. Where nothing does, there is no need at all. */
export interface Need {
  /** Those that a number or a string is compared with. */
  readonly constants: Set<number | string>;
  /** It is calculated with, or compared with other data, so that more than its constants tell values apart. */
  isWhole: boolean;
  /** By a field's position. An optional has its content, and a list its items and count. */
  readonly parts: Map<number | "content" | "items" | "count", Need>;
}

/** Constants that are worked back through arithmetic could go on for ever. */
const MOST_DERIVED_CONSTANTS = 24;

export function newNeed(isWhole = false): Need {
  return { constants: new Set(), isWhole, parts: new Map() };
}

export function withPart(part: Parameters<Need["parts"]["get"]>[0], need: Need): Need {
  const outer = newNeed();
  outer.parts.set(part, need);
  return outer;
}

/** Adds to a need, and says whether it grew. */
export function widen(need: Need, added: Need): boolean {
  const [constants, parts, wasWhole] = [need.constants.size, need.parts.size, need.isWhole];
  for (const constant of added.constants) need.constants.add(constant);
  need.isWhole ||= added.isWhole;
  let grew = false;
  for (const [key, part] of added.parts) {
    const own = need.parts.get(key) ?? newNeed();
    need.parts.set(key, own);
    grew = widen(own, part) || grew;
  }
  return (
    grew || need.constants.size > constants || need.parts.size > parts || need.isWhole !== wasWhole
  );
}

/** What it takes to say whether a value equals this one. */
export function needToTell(value: Value, type: DataType): Need {
  const need = newNeed();
  if (value === null) return need;
  if (type.kind === "optional") return withPart("content", needToTell(value, type.of));
  if (type.kind === "list" && isList(value)) {
    widen(need, withPart("count", needToTell(value.length, { kind: "Int" })));
    for (const item of value) widen(need, withPart("items", needToTell(item, type.of)));
  } else if (type.kind === "record" && isList(value))
    type.fields.forEach((field, index) =>
      need.parts.set(index, needToTell(value[index] ?? null, field.type)),
    );
  else if (typeof value === "number" || (typeof value === "string" && type.kind === "String"))
    need.constants.add(value);
  return need;
}

export function wholeNeed(type: DataType): Need {
  const need = newNeed(true);
  if (type.kind === "optional") need.parts.set("content", wholeNeed(type.of));
  if (type.kind === "list") need.parts.set("items", wholeNeed(type.of)).set("count", newNeed(true));
  if (type.kind === "record")
    type.fields.forEach((field, index) => need.parts.set(index, wholeNeed(field.type)));
  return need;
}

export function needsItems(need: Need | undefined): boolean {
  return (
    need !== undefined && (need.parts.has("items") || [...need.parts.values()].some(needsItems))
  );
}

/** An operand is needed whole. It gets the result's constants, and those with which it would give them. */
export function needOfOperand(
  { constants }: Need,
  operator: string,
  other: Value | undefined,
  isLeft: boolean,
): Need {
  const need = { ...newNeed(true), constants: new Set(constants) };
  if (typeof other !== "number" || constants.size > MOST_DERIVED_CONSTANTS) return need;
  for (const result of [...constants].map(Number)) {
    const operand = {
      "+": result - other,
      "-": isLeft ? result + other : other - result,
      "*": result / other,
      "/": isLeft ? result * other : other / result,
    }[operator];
    if (operand !== undefined && Number.isFinite(operand)) need.constants.add(operand);
  }
  return need;
}
