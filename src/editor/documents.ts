// Files as the editor sees them: an open one as it is typed, and any other as it is saved.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Reading, missingFile, readSource } from "../compiler/read.js";
import { configAbove } from "../project/config/config-file.js";
import { decode } from "../syntax/decode.js";
import { MAX_BYTES } from "../syntax/limits.js";
import { Document } from "./document.js";

/** Editors spell one file's address in different ways. An address that is no file's stays as it is. */
export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri).replace(/^[A-Z](?=:)/, (drive) => drive.toLowerCase());
  } catch {
    return uri;
  }
}

function savedText(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_BYTES
      ? decode(path, readFileSync(path), { allowsConflicts: true }).text
      : undefined;
  } catch {
    return undefined;
  }
}

/** The sources of the project around a file, or else the files beside it. */
async function filesAround(path: string): Promise<readonly string[]> {
  const [folder, configPath] = [dirname(path), configAbove(dirname(path))];
  if (configPath === undefined) return readdirSync(folder).map((name) => join(folder, name));
  const { loadProject } = await import("../project/config/project.js");
  const { findSources } = await import("../project/config/glob.js");
  const files = new (await import("../project/files/working-tree.js")).WorkingTree();
  return (await findSources(files, (await loadProject(files, { configPath })).sources)).files;
}

interface Typed {
  readonly uri: string;
  readonly text: string;
}

export class Documents {
  private readonly known = new Map<string, Document>();

  /** `open` has what is typed, by path. */
  constructor(private readonly open = new Map<string, Typed>()) {}

  /** Without a text, the file is closed. */
  set(uri: string, text: string | undefined): void {
    if (text === undefined) this.open.delete(pathOf(uri));
    else this.open.set(pathOf(uri), { uri, text });
    if (text === undefined) this.known.delete(pathOf(uri));
  }

  /** The same files, but for these. */
  with(changed: readonly Typed[]): Documents {
    return new Documents(
      new Map([...this.open, ...changed.map((each) => [pathOf(each.uri), each] as const)]),
    );
  }

  /** It is the same object for as long as neither its text nor that of a file that it uses changes. */
  at(uri: string): Document | undefined {
    return this.atPath(pathOf(uri), new Map());
  }

  /** What the compiler makes of it. */
  read(document: Document): Promise<Reading> {
    return readSource(pathOf(document.uri), document.text, (from, written) => {
      const path = resolve(dirname(from), written);
      const content = this.open.get(path)?.text ?? savedText(path);
      return content === undefined ? missingFile(path) : { path, content };
    });
  }

  /** The document, and those that use it, however deep. */
  async withUsers(document: Document): Promise<Document[]> {
    if (!document.isChart || !document.uri.startsWith("file:")) return [document];
    const saved = await filesAround(pathOf(document.uri)).catch(() => []);
    const paths = new Set([
      ...this.open.keys(),
      ...saved.map((path) => pathOf(pathToFileURL(path).href)),
    ]);
    const seen = new Map<string, Document | undefined>();
    const users = [...paths]
      .flatMap((path) => (path.endsWith(".sm") && this.atPath(path, seen)) || [])
      .filter((each) => each !== document && each.withUsed.includes(document));
    return [document, ...users];
  }

  /** `seen` has no document for a file that is still on the way, which ends a circle. */
  private atPath(path: string, seen: Map<string, Document | undefined>): Document | undefined {
    if (seen.has(path)) return seen.get(path);
    seen.set(path, undefined);
    const { uri = pathToFileURL(path).href, text = savedText(path) } = this.open.get(path) ?? {};
    if (text === undefined) return undefined;
    const known = this.known.get(path);
    const before = known?.saved === text && known.uri === uri ? known : new Document(uri, text);
    const used = before.uses.flatMap(
      (use) => this.atPath(resolve(dirname(path), use.path), seen) ?? [],
    );
    const isSame =
      used.length === before.used.length &&
      used.every((each, index) => each === before.used[index]);
    const document = isSame ? before : new Document(uri, text, used);
    this.known.set(path, document);
    seen.set(path, document);
    return document;
  }
}
