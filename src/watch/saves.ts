// What has changed among the inputs since the round before.
import { statSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../diagnostics/failure.js";
import { GitTree } from "../git/git-tree.js";
import type { Project } from "../project/config/project.js";
import { sameContent } from "../project/files/content.js";
import type { Plan } from "../project/plan/planner.js";
import { ifPresent } from "../support/file-system.js";
import { upward } from "../support/paths.js";

export interface Save {
  /** A source; or `whip.yml`, which also stands for the links and the templates. */
  readonly file: string;
  /** Undefined for a source that is gone. */
  readonly content: Uint8Array | undefined;
  /** In milliseconds since 1970. */
  readonly at: number;
}

export interface Snapshot {
  readonly project: Project;
  readonly plan: Plan;
}

/** When a file was last changed, or a missing one was removed. */
export function changedAt(file: string): number {
  for (const path of upward(file)) {
    const stats = ifPresent(() => statSync(path, { throwIfNoEntry: false }));
    if (stats) return stats.ctimeMs;
  }
  return 0;
}

/** The sources that are new, gone or different, by name. */
export function savedSources(
  { project, plan }: Snapshot,
  before: Snapshot | undefined,
): Map<string, Save> {
  const was = new Map((before?.plan ?? plan).sources.map((source) => [source.name, source]));
  const saves = new Map<string, Save>();
  for (const source of plan.sources) {
    const { name, file, content } = source;
    const earlier = was.get(name);
    if (earlier !== source && !earlier?.content.equals(content))
      saves.set(name, { file, content, at: changedAt(file) });
    was.delete(name);
  }
  for (const name of was.keys()) {
    const file = join(project.root, name);
    saves.set(name, { file, content: undefined, at: changedAt(file) });
  }
  return saves;
}

/** A change to the config, a link or a template. */
export function savedSettings({ project, plan }: Snapshot, before: Snapshot | undefined): Save[] {
  const formats = [...plan.inputs.formats];
  const isSame =
    !before ||
    (project === before.project &&
      formats.every(
        ([name, { target }]) => before.plan.inputs.formats.get(name)?.target === target,
      ));
  return isSame
    ? []
    : [{ file: project.configPath, content: Buffer.from(project.configText), at: Date.now() }];
}

/** Whether a user made one of these changes. What git has just put back is as its index has it. */
export async function includesOwnSave(root: string, saves: readonly Save[]): Promise<boolean> {
  if (saves.length === 0) return false;
  try {
    const staged = await (await GitTree.ofIndex(root)).read(saves.map(({ file }) => file));
    return saves.some(({ content }, index) => {
      const file = staged[index];
      return content && file
        ? !sameContent(content, file.content)
        : Boolean(content) !== Boolean(file);
    });
  } catch (thrown) {
    // A source with a conflict was not saved by anyone. Where git cannot say, leaving the files is the safe way.
    if (thrown instanceof Failure) return false;
    throw thrown;
  }
}
