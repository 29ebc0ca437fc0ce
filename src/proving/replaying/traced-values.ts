// The values of a trace's entries. Each that the trace leaves out gets a stand-in, which a search may change.

import { fromBits, readInt, readLong, unescape } from "../../chart/interpreter/text.js";
import { allNamesOf, goingBy } from "../../chart/model/former-names.js";
import type { DataType, Typed } from "../../chart/model/types.js";
import { type Value, blankValue } from "../../chart/model/values.js";
import type { Named } from "../../model/names.js";
import type { Entries } from "./trace-text.js";

/** The place of a hidden value. */
export interface Gap {
  readonly name: string;
  readonly type: DataType;
  /** The value is the item of `holder` at `index`. */
  readonly holder: Value[];
  readonly index: number;
}

/** A value of the trace has another type in this version of the chart. */
export class Misfit extends Error {}

export function standInFor(type: DataType): Value {
  if (type.kind === "optional") return standInFor(type.of);
  if (type.kind === "record") return type.fields.map((field) => standInFor(field.type));
  return type.kind === "String" ? "hidden" : blankValue(type);
}

function plainValueOf(tag: string, payload: string, type: DataType): Value | undefined {
  const isWidened = { Int: ["int"], Long: ["int", "long"], Double: ["int", "long"] } as Record<
    string,
    string[]
  >;
  if (isWidened[type.kind]?.includes(tag))
    return (tag === "int" ? readInt(payload) : readLong(payload)) ?? undefined;
  if (type.kind === "Double" && tag === "double") return fromBits(payload) ?? undefined;
  if (type.kind === "Bool" && tag === "bool") return payload === "true";
  if (type.kind === "String" && tag === "text") return unescape(payload) ?? undefined;
  if (type.kind === "enum" && tag === "enum") return goingBy(type.values, payload)?.name;
  return type.kind === "host" && tag === "any" ? blankValue(type) : undefined;
}

export class ValueReader {
  /** How many more values it will make. Each has an entry, or is a hidden field of one that has. */
  private budget: number;

  constructor(
    private readonly entries: Entries,
    private readonly gaps: Gap[],
  ) {
    this.budget = entries.size;
  }

  has(named: Named, prefix = ""): boolean {
    return this.entries.has(this.keyOf(named, prefix));
  }

  /** One for each, by their names. Throws a `Misfit`. */
  values(declared: readonly Typed[], prefix = ""): Value[] {
    const values: Value[] = [];
    for (const each of declared) this.readInto(values, this.keyOf(each, prefix), each.type);
    return values;
  }

  private keyOf(named: Named, prefix: string): string {
    const keys = allNamesOf(named).map((name) => prefix + name);
    return keys.find((key) => this.entries.has(key)) ?? prefix + named.name;
  }

  private readInto(holder: Value[], key: string, type: DataType): void {
    const entry = this.entries.get(key) ?? "secret";
    if (entry === "secret") this.gaps.push({ name: key, type, holder, index: holder.length });
    holder.push(entry === "secret" ? standInFor(type) : this.read(entry, key, type));
  }

  private read(entry: string, key: string, type: DataType): Value {
    if (type.kind === "optional") return entry === "nil" ? null : this.read(entry, key, type.of);
    const [tag = "", payload = ""] = entry.split(":");
    if (type.kind === "record" && tag === "record") return this.values(type.fields, `${key}.`);
    const length = readInt(payload) ?? -1;
    if (type.kind === "list" && tag === "list" && length >= 0 && (this.budget -= length) >= 0) {
      const items: Value[] = [];
      while (items.length < length) this.readInto(items, `${key}.${items.length}`, type.of);
      return items;
    }
    const value = plainValueOf(tag, payload, type);
    if (value === undefined)
      throw new Misfit(`The trace's value of ${key} does not fit its type here.`);
    return value;
  }
}
