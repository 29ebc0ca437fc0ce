// Xcode's build settings, from a project and from its .xcconfig files.
import { posix } from "node:path";
import type { AppFiles } from "../build-files.js";

export type Settings = ReadonlyMap<string, string>;

/** A later line overrides an earlier one, also across `#include`. A setting for one SDK alone is passed over. */
export function readXcconfig(
  app: AppFiles,
  path: string,
  seen = new Set<string>(),
): [string, string][] {
  if (seen.has(path)) return [];
  seen.add(path);
  return (app.text(path) ?? "").split("\n").flatMap((line): [string, string][] => {
    const [, included] = /^\s*#include\??\s*"(.*)"/.exec(line) ?? [];
    if (included !== undefined)
      return readXcconfig(app, posix.join(posix.dirname(path), included), seen);
    const [, key, value = ""] = /^\s*(\w+)\s*=(.*)/.exec(line.replace(/\/\/.*/, "")) ?? [];
    return key === undefined ? [] : [[key, value.trim().replace(/;$/, "")]];
  });
}

/** Each setting's last value, in which `$(inherited)` stands for the one before. */
export function layered(entries: Iterable<readonly [string, string]>): Settings {
  const settings = new Map<string, string>();
  for (const [key, value] of entries)
    settings.set(
      key,
      value.replace("$(inherited)", () => settings.get(key) ?? ""),
    );
  return settings;
}

/** A setting's value. One that only names another setting has that one's. */
export function settingOf(settings: Settings, key: string): string | undefined {
  const seen = new Set([key]);
  for (const name of seen) {
    const value = settings.get(name);
    const [, other] = /^\$[({](\w+)[)}]$/.exec(value ?? "") ?? [];
    if (other === undefined) return value;
    seen.add(other);
  }
  return undefined;
}
