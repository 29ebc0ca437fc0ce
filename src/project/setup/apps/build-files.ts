// Reads an app's files without running any. One that cannot be read is as good as none.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { decode } from "../../../syntax/decode.js";
import { kindOf } from "../../../support/file-system.js";

/** These hold other people's projects, what a build made, or no code at all. */
const PASSED_OVER =
  /^(\..*|Pods|Carthage|node_modules|build|DerivedData|Derived|Tuist|[Vv]endor|third[_-]?party|.*\.(xc\w+|lproj|bundle|framework|docc|playground))$/;
const MOST_FOLDERS = 20_000;
const MOST_BYTES = 64 * 1024 * 1024;

/** An app's checkout. Each path is below it, with `/`. */
export class AppFiles {
  constructor(readonly root: string) {}

  text(...path: readonly string[]): string | undefined {
    const file = join(this.root, ...path);
    try {
      const stats = statSync(file);
      // Reading a pipe would never end.
      return stats.isFile() && stats.size <= MOST_BYTES ? textOf(readFileSync(file)) : undefined;
    } catch {
      return undefined;
    }
  }

  /** Swift, Kotlin or Groovy without its comments. What looks like one inside a string stays. */
  code(...path: readonly string[]): string | undefined {
    return this.text(...path)?.replace(
      /("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g,
      (_, quoted?: string) => quoted ?? " ",
    );
  }

  hasFolder(...path: readonly string[]): boolean {
    return kindOf(join(this.root, ...path)) === "folder";
  }

  /** Each folder from `top` down to `depth`, nearest first, with the names in it. Links and other repositories are left out. */
  walk(top: string, depth: number): Map<string, string[]> {
    const found = new Map<string, string[]>();
    const depths = new Map([[top, 0]]);
    for (const [folder, level] of depths) {
      const entries = this.entriesIn(folder);
      const names = entries.map(({ name }) => name).sort();
      if (level > 0 && names.includes(".git")) continue;
      found.set(folder, names);
      const inner = entries.filter((entry) => entry.isDirectory() && !PASSED_OVER.test(entry.name));
      for (const name of inner.map((entry) => entry.name).sort())
        if (level < depth && depths.size < MOST_FOLDERS)
          depths.set(posix.join(folder, name), level + 1);
    }
    return found;
  }

  /** The files below a folder whose names match. */
  filesBelow(top: string, pattern: RegExp): string[] {
    return [...this.walk(top, 12)].flatMap(([folder, names]) =>
      names.filter((name) => pattern.test(name)).map((name) => posix.join(folder, name)),
    );
  }

  private entriesIn(folder: string): { readonly name: string; isDirectory(): boolean }[] {
    try {
      return readdirSync(join(this.root, folder), { withFileTypes: true });
    } catch {
      return [];
    }
  }
}

function textOf(bytes: Buffer): string {
  const isUtf16 = bytes[0] === 0xff || bytes[0] === 0xfe;
  const text = isUtf16 ? decode("", bytes, { allowsConflicts: true }).text : bytes.toString();
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}
