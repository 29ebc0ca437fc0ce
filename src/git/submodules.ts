import { join, resolve } from "node:path";
import { textAt } from "../support/file-system.js";
import { findRepository } from "./repository.js";

export interface Submodule {
  readonly folder: string;
  readonly url: string;
}

export function submodulesOf(root: string): Submodule[] {
  return (textAt(join(root, ".gitmodules")) ?? "").split(/^\s*\[/m).flatMap((section) => {
    const value = (key: string): string | undefined =>
      new RegExp(`^\\s*${key}\\s*=\\s*"?(.*?)"?\\s*$`, "m").exec(section)?.[1];
    const path = value("path");
    return path === undefined ? [] : { folder: resolve(root, path), url: value("url") ?? "" };
  });
}

/** Git leaves an empty folder for a submodule that was never checked out. */
export function isAbsentSubmodule(folder: string): boolean {
  const around = findRepository(folder);
  return (
    around !== undefined &&
    submodulesOf(around.root).some((submodule) => submodule.folder === folder)
  );
}

/** Whether two URLs end in one owner and name, whatever their protocol. A relative one may give the name alone. */
export function sameRemote(a: string, b: string): boolean {
  const tail = (url: string): string[] =>
    url
      .replace(/(\.git)?\/*$/, "")
      .split(/[/:]/)
      .filter((part) => !/^\.*$/.test(part))
      .slice(-2)
      .reverse();
  const [first, second] = [tail(a), tail(b)];
  return (
    first.length > 0 &&
    second.length > 0 &&
    first.every((part, index) => (second[index] ?? part) === part)
  );
}
