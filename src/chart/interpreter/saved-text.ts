// A snapshot's text, for the tools that read or write one outside a running chart.

import { zip } from "../../support/group.js";
import { RESUME_MARK } from "../lowering/support-code/snapshot-text.js";
import type { Chart, Variable } from "../model/chart.js";
import { inputsOf } from "../model/first-values.js";
import { allNamesOf } from "../model/former-names.js";
import type { DataType } from "../model/types.js";
import { type Value, isList } from "../model/values.js";
import { checksum, escape, toBits } from "./text.js";

const RESUME_TIME = / !=(-?\d{1,16})(?=[ #]|$)/;

/** The time at which a test goes on from it. Undefined if nothing in it tells. */
export function timeToGoOnAt(snapshot: string): number | undefined {
  const [, own] = RESUME_TIME.exec(snapshot) ?? [];
  if (own !== undefined) return Number(own);
  const deadlines = [...snapshot.matchAll(/ [\w.]*\/\d+=(-?\d{1,16})(?=[ #]|$)/g)].map(
    ([, digits]) => Number(digits),
  );
  return deadlines.length > 0 ? deadlines.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** A person who writes a snapshot into a test may leave out its checksum. */
export function withChecksum(text: string): string {
  return text.includes("#") ? text : `${text}#${checksum(text)}`;
}

/** The same snapshot, to be resumed at this time. A damaged one stays as it is. */
export function toBeResumed(snapshot: string, time: number, ...words: readonly string[]): string {
  const [body = ""] = snapshot.split("#");
  if (withChecksum(body) !== withChecksum(snapshot)) return snapshot;
  const mark = RESUME_TIME.test(body) ? [] : [`${RESUME_MARK}=${time}`];
  return withChecksum([body, ...words, ...mark].join(" "));
}

export function keyOfVariable({ name, isSaved }: Variable): string {
  return isSaved ? name : RESUME_MARK + name;
}

export function inputsMissingFrom(snapshot: string, chart: Chart): Variable[] {
  return inputsOf(chart).filter(
    (input) =>
      !(input.isSaved ? allNamesOf(input) : [keyOfVariable(input)]).some((key) =>
        snapshot.includes(` ${key}=`),
      ),
  );
}

/** As lowering/snapshot-writing.ts has generated code write them. */
export function wordsOfValue(key: string, value: Value, type: DataType): string[] {
  if (value === null) return [`${key}=nil`];
  const items = isList(value) ? value : [];
  switch (type.kind) {
    case "optional":
      return wordsOfValue(key, value, type.of);
    case "Bool":
    case "Int":
    case "Long":
    case "enum":
      return [`${key}=${type.kind.toLowerCase()}:${String(value)}`];
    case "Double":
      return [`${key}=double:${toBits(Number(value))}`];
    case "String":
      return [`${key}=text:${escape(String(value))}`];
    case "host":
      return [`${key}=any`];
    case "list":
      return [
        `${key}=list:${items.length}`,
        ...items.flatMap((item, index) => wordsOfValue(`${key}.${index}`, item, type.of)),
      ];
    case "record":
      return [
        `${key}=record:`,
        ...zip(type.fields, items).flatMap(([field, item]) =>
          wordsOfValue(`${key}.${field.name}`, item, field.type),
        ),
      ];
  }
}
