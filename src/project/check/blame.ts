// A change answers for its own drift: where the file, its entry, or something that it is made from
// has changed. Without a base, it answers for all.
import { join, resolve } from "node:path";
import type { Project } from "../config/project.js";
import type { Inputs } from "../plan/inputs.js";
import type { InspectedFile } from "../status/checkout-status.js";
import type { Context } from "./context.js";
import { type CheckoutRecord, entryChanged } from "./record.js";

/** The project that a checkout is held against, where its sources are at hand. */
export interface Sources {
  readonly project: Project;
  readonly inputs: Inputs;
}

/** The absolute paths of the sources that a file is, or was, made from. */
export function sourcesOf(
  { expected, written }: InspectedFile,
  sources: Sources | undefined,
): string[] {
  const names = new Set([expected, ...written].flatMap((entry) => entry?.from ?? []));
  return sources ? [...names].map((name) => resolve(sources.project.root, name)) : [];
}

/** Whether the change touches a template: a file in its folder, or one that a link there leads to. */
export async function touchesTemplate(
  context: Context,
  { inputs }: Sources,
  folder?: string,
): Promise<boolean> {
  const templates = [...inputs.formats.values()].flatMap(({ template }) =>
    template && (folder ?? template.folder) === template.folder ? template : [],
  );
  const files = templates.flatMap((template) =>
    template.files.map(({ path }) => join(template.folder, path)),
  );
  return (
    (await context.touchesInside(
      context.view.sources,
      templates.map((template) => template.folder),
    )) ||
    (files.length > 0 && context.touches(context.view.sources, files))
  );
}

export async function answersForHead(
  context: Context,
  record: CheckoutRecord,
  sources: Sources | undefined,
): Promise<boolean> {
  return (
    record.headChanged ||
    context.touches(context.view.sources, sources ? [sources.project.configPath] : [])
  );
}

export async function answersForFile(
  context: Context,
  record: CheckoutRecord,
  sources: Sources | undefined,
  inspected: InspectedFile,
): Promise<boolean> {
  const { path, file, expected } = inspected;
  const template = expected?.planned?.template;
  // An orphan may come from any template's deleted file, which no plan names any more.
  const mayComeFromTemplate = !expected || template !== undefined;
  return (
    entryChanged(record, path) ||
    // Against its manifest alone, a file means the same whatever the head says.
    (sources !== undefined && (await answersForHead(context, record, sources))) ||
    (await context.touches(context.view.outputs, [file])) ||
    (await context.touches(context.view.sources, sourcesOf(inspected, sources))) ||
    (sources !== undefined && mayComeFromTemplate && touchesTemplate(context, sources, template))
  );
}
