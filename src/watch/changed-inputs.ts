// What has changed among the inputs since the round before.
import { join } from "node:path";
import type { Project } from "../project/config/project.js";
import type { Plan } from "../project/plan/planner.js";
import { memoize } from "../support/memoize.js";

/** The subject of `whip.yml`, on which every output depends. No source has this name. */
export const EVERYTHING = "";

export interface ChangedInput {
  /** Absolute. */
  readonly file: string;
  /** Undefined for a file that is gone. */
  readonly content: Uint8Array | undefined;
  /** What outputs know it by: a source's name, a template's folder, or `EVERYTHING`. */
  readonly subject: string;
}

export interface Snapshot {
  readonly project: Project;
  readonly plan: Plan;
}

type Input = ChangedInput & { readonly content: Uint8Array };

/** A round's inputs are the next round's earlier ones. */
const inputsOf = memoize(({ project, plan }: Snapshot): Map<string, Input> => {
  const inputs = new Map<string, Input>();
  const add = (file: string, content: Uint8Array, subject: string): unknown =>
    inputs.set(file, { file, content, subject });
  add(project.configPath, Buffer.from(project.configText), EVERYTHING);
  for (const { file, content, name } of plan.sources) add(file, content, name);
  for (const { template } of plan.inputs.formats.values())
    if (template)
      for (const { path, content } of template.files)
        add(join(template.folder, path), content, template.folder);
  return inputs;
});

/** The sources, templates and `whip.yml` that are new, gone or different. */
export function changedInputs(now: Snapshot, before: Snapshot | undefined): ChangedInput[] {
  if (!before) return [];
  const [inputs, earlier] = [inputsOf(now), inputsOf(before)];
  const isSame = ({ file, content }: Input): boolean => {
    const was = earlier.get(file)?.content;
    return was === content || (was !== undefined && Buffer.compare(was, content) === 0);
  };
  const gone = [...earlier.values()].filter(({ file }) => !inputs.has(file));
  return [
    ...[...inputs.values()].filter((input) => !isSame(input)),
    ...gone.map((input) => ({ ...input, content: undefined })),
  ];
}
