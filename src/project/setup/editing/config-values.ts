// What a config means, apart from how it is written. An edit of the text is judged by this.
import { isRecord } from "../../../support/json.js";

/** Keys for a map, or items for a list. */
export type Addition = Readonly<Record<string, unknown>> | readonly unknown[];

/** Tells Whip's own entries from the team's. */
export interface Ownership {
  isWhips(value: unknown): boolean;
  /** A map that means nothing once Whip's entries are out of it, although it has keys left. */
  isHusk?(rest: Readonly<Record<string, unknown>>): boolean;
}

export function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce((each, key) => (isRecord(each) ? each[key] : undefined), value);
}

/** The value with an addition at `path`. Maps on the way are made where they are missing. */
export function valueWith(value: unknown, path: readonly string[], addition: Addition): unknown {
  const [key, ...below] = path;
  const map = isRecord(value) ? value : {};
  if (key !== undefined) return { ...map, [key]: valueWith(map[key], below, addition) };
  return isRecord(addition) ? { ...map, ...addition } : [value ?? [], addition].flat();
}

/** The value without Whip's entries, and without empty maps and lists. Undefined if nothing is left. */
export function teamsPartOf(value: unknown, ownership: Ownership): unknown {
  if (ownership.isWhips(value)) return undefined;
  if (Array.isArray(value)) {
    const items = value.flatMap((item) => [teamsPartOf(item, ownership)].filter(isDefined));
    return items.length > 0 ? items : undefined;
  }
  if (!isRecord(value)) return value ?? undefined;
  const entries = Object.entries(value)
    .map(([key, each]) => [key, teamsPartOf(each, ownership)] as const)
    .filter(([, each]) => isDefined(each));
  const rest = Object.fromEntries(entries);
  return entries.length === 0 || ownership.isHusk?.(rest) ? undefined : rest;
}

export function whipsEntriesIn(value: unknown, ownership: Ownership): unknown[] {
  if (ownership.isWhips(value)) return [value];
  return typeof value === "object" && value !== null
    ? Object.values(value).flatMap((each) => whipsEntriesIn(each, ownership))
    : [];
}

function isDefined(value: unknown): boolean {
  return value !== undefined;
}

/** Edits the text of one kind of config in place. Each function throws an `Obstacle` where it cannot. */
export interface ConfigSyntax {
  read(text: string): unknown;
  add(text: string, path: readonly string[], addition: Addition): string;
  remove(text: string, ownership: Ownership): string;
  /** A value as lines, for a person to add. */
  print(value: unknown): string[];
}
