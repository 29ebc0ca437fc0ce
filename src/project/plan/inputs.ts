import { relative } from "node:path";
import type { TreeFile } from "../../git/tree.js";
import { MAX_BYTES } from "../../syntax/limits.js";
import { relativePathInside, toPosix } from "../../support/paths.js";
import { findSources } from "../config/glob.js";
import type { Project } from "../config/project.js";
import type { Files } from "../files/working-tree.js";
import { type LoadedFormat, loadFormat } from "./formats.js";

export interface SourceFile {
  /** Absolute. */
  readonly file: string;
  /** Relative to `whip.yml`, with `/`. */
  readonly name: string;
  readonly read: TreeFile;
}

export interface FoundSources {
  readonly sources: readonly SourceFile[];
  /** The folders that were searched. */
  readonly folders: readonly string[];
}

/** Everything that a plan is made from, besides the project itself. */
export interface Inputs extends FoundSources {
  readonly formats: ReadonlyMap<string, LoadedFormat>;
}

export async function readSources(files: Files, project: Project): Promise<FoundSources> {
  const found = await findSources(files, project.sources);
  const paths = found.files.filter((path) => path !== project.configPath);
  const contents = await files.read(paths, { limit: MAX_BYTES });
  const sources = paths.flatMap((file, index) => {
    const read = contents[index];
    const name = relativePathInside(project.root, file) ?? toPosix(relative(project.root, file));
    // macOS may hand out a name with its accents apart, and git stores them joined.
    return read ? { file, name: name.normalize("NFC"), read } : [];
  });
  return { sources, folders: found.folders };
}

/** Throws a `Failure` for an unknown format. A template that has not changed since `previous` keeps its target. */
export async function readInputs(
  files: Files,
  project: Project,
  previous?: Inputs,
): Promise<Inputs> {
  const formats = new Map<string, LoadedFormat>();
  for (const { format } of project.outputs) {
    if (!formats.has(format.name))
      formats.set(
        format.name,
        await loadFormat(files, project.root, format, previous?.formats.get(format.name)),
      );
  }
  return { ...(await readSources(files, project)), formats };
}
