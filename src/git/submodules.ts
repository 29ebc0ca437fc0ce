import { join, resolve } from "node:path";
import { kindOf, namesIn, textAt } from "../support/file-system.js";
import { upward } from "../support/paths.js";
import { findRepository } from "./repository.js";
import { fieldsOf, gitAnswer } from "./run.js";
import { toSetting } from "./settings.js";

export interface Submodule {
  readonly folder: string;
  readonly url: string;
}

/** The last answer for each repository, with the text of `.gitmodules` that it is for. */
const known = new Map<string, { readonly text: string; readonly submodules: Submodule[] }>();

async function readSubmodules(root: string): Promise<Submodule[]> {
  const args = ["config", "--file", ".gitmodules", "-z", "--get-regexp", "^submodule\\."];
  const settings = new Map(fieldsOf(await gitAnswer(root, args)).map(toSetting));
  return [...settings]
    .filter(([key]) => key.endsWith(".path"))
    .map(([key, path]) => ({
      folder: resolve(root, path),
      url: settings.get(key.replace(/path$/, "url")) ?? "",
    }));
}

export async function submodulesOf(root: string): Promise<readonly Submodule[]> {
  const text = textAt(join(root, ".gitmodules"));
  if (text === undefined) return [];
  const last = known.get(root);
  if (last?.text === text) return last.submodules;
  const submodules = await readSubmodules(root);
  known.set(root, { text, submodules });
  return submodules;
}

/** The submodule that holds a path, if it is not checked out. Git leaves an empty folder for one. */
export async function absentSubmoduleAround(path: string): Promise<string | undefined> {
  const around = findRepository(path);
  const nearest = [...upward(path)].find((folder) => kindOf(folder));
  const isEmptyFolder =
    nearest !== undefined &&
    kindOf(nearest) === "folder" &&
    namesIn(nearest).every((name) => name.startsWith("."));
  if (!around || !isEmptyFolder) return undefined;
  return (await submodulesOf(around.root)).find(({ folder }) => folder === nearest)?.folder;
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
