// Tries `generate` on a project that is not written yet, so that `init` never writes one that it refuses.
import { basename, dirname } from "node:path";
import { type Diagnostic, error } from "../../../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../../../diagnostics/failure.js";
import type { Listing, TreeFile } from "../../../git/tree.js";
import { kindOf } from "../../../support/file-system.js";
import { displayPath, upward } from "../../../support/paths.js";
import { sortByPresence } from "../../config/missing-checkouts.js";
import { loadProject } from "../../config/project.js";
import { Disk } from "../../files/disk.js";
import { WorkingTree } from "../../files/working-tree.js";
import { Planner } from "../../plan/planner.js";
import { prepareUpdate } from "../../write/checkout-update.js";
import { runOf } from "../../write/generate.js";

export interface NewFile {
  readonly file: string;
  readonly content: string;
}

/** The disk as it would be with some more files. */
class DiskWith extends Disk {
  constructor(private readonly added: readonly NewFile[]) {
    super();
  }

  override readNow(path: string, limit?: number): TreeFile | undefined {
    const found = this.added.find(({ file }) => file === path);
    return found
      ? { content: Buffer.from(found.content), executable: false }
      : super.readNow(path, limit);
  }

  override async list(folder: string): Promise<Listing> {
    const listing = new Map(await super.list(folder));
    for (const { file } of this.added) {
      const inside = [...upward(file)].find((path) => dirname(path) === folder && path !== folder);
      if (inside !== undefined) listing.set(basename(inside), inside === file ? "file" : "folder");
    }
    return listing;
  }
}

function filesInTheWay(paths: readonly string[]): Diagnostic[] {
  const folders = new Set(paths.flatMap((path) => [...upward(dirname(path))]));
  return [...folders]
    .filter((folder) => kindOf(folder) === "file")
    .map((file) =>
      error(
        "file-system",
        undefined,
        `${displayPath(file)} is a file, where Whip needs a folder.`,
        "Move it away.",
      ),
    );
}

/** What would keep `generate` from writing, apart from mistakes in the sources. */
export async function obstaclesTo(
  configPath: string,
  added: readonly NewFile[],
): Promise<Diagnostic[]> {
  const files = new WorkingTree(new DiskWith(added));
  try {
    const project = await loadProject(files, { configPath });
    const plan = await new Planner(files).plan(project);
    const run = runOf(files, project, plan);
    const obstacles = filesInTheWay([...added, ...plan.files].map(({ file }) => file));
    for (const checkout of (await sortByPresence(project.checkouts)).present)
      obstacles.push(...(await prepareUpdate(run, checkout, {})).diagnostics);
    return obstacles;
  } catch (thrown) {
    return [...diagnosticsOf(thrown)];
  }
}
