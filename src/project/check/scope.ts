// With a base, only what the change can affect is parsed, rendered and compared.
import { join, parse, posix, resolve } from "node:path";
import { SUPPORT_FILE } from "../../emit/printing/banner.js";
import { groupBy } from "../../support/group.js";
import { foldCase, relativePathInside } from "../../support/paths.js";
import { matchesAny } from "../config/glob.js";
import type { ManifestEntry } from "../manifest/manifest.js";
import { entryOf } from "../manifest/origin.js";
import type { Plan, Planner } from "../plan/planner.js";
import { type Sources, touchesTemplate } from "./blame.js";
import type { Context } from "./context.js";
import { type CheckoutRecord, entriesFor, entryChanged, recordedPaths } from "./record.js";

export interface ScopedPlan {
  readonly plan: Plan;
  /** For each checkout, the paths to compare. Undefined where that is all of them. */
  readonly paths?: ReadonlyMap<string, ReadonlySet<string>>;
}

/** Whether planning every source takes no time to speak of. */
export function hasFewSources({ inputs }: Sources): boolean {
  return inputs.sources.length <= 25;
}

async function affectsEverything(
  context: Context,
  sources: Sources,
  records: readonly CheckoutRecord[],
): Promise<boolean> {
  return (
    records.some(({ headChanged }) => headChanged) ||
    (await context.touches(context.view.sources, [sources.project.configPath])) ||
    touchesTemplate(context, sources)
  );
}

/** Adds those that use one of them, however deep. A manifest may be too old to tell. */
async function addUsers(touched: Set<string>, { inputs }: Sources): Promise<void> {
  const users = inputs.sources.filter(({ read }) => read.content.includes("%use"));
  if (users.length === 0) return;
  const { usesIn } = await import("../../chart/syntax/uses.js");
  const uses = users.flatMap(({ name, read }) =>
    usesIn({ path: name, text: read.content.toString() }).map(({ path }) => ({
      user: name,
      used: posix.join(posix.dirname(name), path).normalize("NFC"),
    })),
  );
  const byUsed = groupBy(uses, ({ used }) => used);
  for (const name of touched) for (const { user } of byUsed.get(name) ?? []) touched.add(user);
}

/** The names of the sources that the change adds, alters or deletes. */
async function touchedSources(
  context: Context,
  { project, inputs }: Sources,
  records: readonly CheckoutRecord[],
): Promise<Set<string>> {
  const listed = records.flatMap((record) =>
    [...record.listed.values()].flatMap(({ from }) => from),
  );
  const touched = new Set<string>();
  for (const name of new Set([...inputs.sources.map((source) => source.name), ...listed]))
    if (await context.touches(context.view.sources, [resolve(project.root, name)]))
      touched.add(name);
  return touched;
}

/** The recorded paths whose entry, file or source the change touches. */
async function touchedPaths(
  context: Context,
  record: CheckoutRecord,
  touched: ReadonlySet<string>,
): Promise<Set<string>> {
  const { folder } = record.checkout;
  const { home, outputs } = context.view;
  const isAtHome = home !== undefined && relativePathInside(home.root, folder) !== undefined;
  const paths = new Set<string>();
  for (const path of recordedPaths(record)) {
    if (
      entryChanged(record, path) ||
      record.listed.get(path)?.from.some((name) => touched.has(name)) ||
      (isAtHome && (await context.touches(outputs, [join(folder, path)])))
    )
      paths.add(path);
  }
  return paths;
}

/** The sources of which a manifest says nothing, so that only planning them tells what they make. */
function unrecordedSources(
  { project, inputs }: Sources,
  records: readonly CheckoutRecord[],
): string[] {
  return records.flatMap(({ checkout, listed }) => {
    const recorded = new Set([...listed.values()].flatMap(({ from }) => from));
    const outputs = project.outputs.filter((output) => output.checkout === checkout.name);
    return inputs.sources
      .filter(
        ({ name, file }) =>
          !recorded.has(name) &&
          outputs.some(({ sources }) => !sources || matchesAny(sources, file)),
      )
      .map(({ name }) => name);
  });
}

/** Whether `name` is `stem`, or `stem` and another word, as `PayError` is for `Pay`. */
function extendsName(name: string, stem: string): boolean {
  return name.startsWith(stem) && !/^[a-z\d]/.test(name.slice(stem.length));
}

/** The sources whose types may clash with those of the planned ones, going by their text alone. */
function namesakes({ sources: planned, inputs }: Plan): string[] {
  const names = planned.flatMap(({ machine }) =>
    machine
      ? [machine, ...(machine.origin === "chart" ? [] : machine.enums)].map(({ name }) => name)
      : [],
  );
  if (names.length === 0) return [];
  return inputs.sources
    .filter(({ read }) =>
      [
        ...read.content
          .toString("latin1")
          .matchAll(/(?:%class|%chart|%types|%enum|^name:)[\s"']+(\w+)/gm),
      ].some(([, stated = ""]) =>
        names.some((name) => extendsName(name, stated) || extendsName(stated, name)),
      ),
    )
    .map(({ name }) => name);
}

/** A support file goes by one of its charts. Where that is not the recorded one, or not as it was, it may be any chart now. */
function mayHaveOtherSupportSource(
  plan: Plan,
  records: readonly CheckoutRecord[],
  paths: ReadonlyMap<string, ReadonlySet<string>>,
): boolean {
  return records.some((record) =>
    [...(paths.get(record.checkout.name) ?? [])]
      .filter((path) => parse(path).name === SUPPORT_FILE)
      .some((path) => {
        const planned = plan.files.find(
          (file) => file.checkout === record.checkout.name && file.path === path,
        );
        const recorded = entriesFor(record, path);
        const isAsPlanned = ({ sha256, from }: ManifestEntry): boolean =>
          planned?.from[0] === from[0] &&
          planned !== undefined &&
          entryOf(planned).sha256 === sha256;
        return recorded.length === 0 || !recorded.every(isAsPlanned);
      }),
  );
}

/** Plans the sources that the change touches, and those that share a file with what it touches. */
export async function planScope(
  context: Context,
  planner: Planner,
  sources: Sources,
  records: readonly CheckoutRecord[],
): Promise<ScopedPlan> {
  const { project, inputs } = sources;
  const planOf = (only?: Iterable<string>): Promise<Plan> =>
    planner.plan(project, { given: inputs, only: only && new Set(only) });
  if (await affectsEverything(context, sources, records)) {
    if (!hasFewSources(sources)) context.request.beforeLongPlan?.();
    return { plan: await planOf() };
  }

  const touched = await touchedSources(context, sources, records);
  await addUsers(touched, sources);
  const unrecorded = unrecordedSources(sources, records);
  const first = await planOf([...touched, ...unrecorded]);
  const paths = new Map<string, Set<string>>();
  const needed = new Set(touched);
  for (const record of records) {
    const own = await touchedPaths(context, record, touched);
    const planned = first.files.filter(({ checkout }) => checkout === record.checkout.name);
    for (const { path, file, from } of planned)
      if (
        from.some((name) => touched.has(name)) ||
        (await context.touches(context.view.outputs, [file]))
      )
        own.add(path);
    paths.set(record.checkout.name, own);

    // A new file may collide with one that differs from it only in letter case.
    const folded = new Set([...own].map(foldCase));
    const sharing = [
      ...[...recordedPaths(record)].flatMap((path) => entriesFor(record, path)),
      ...planned,
    ];
    for (const { path, from } of sharing)
      if (folded.has(foldCase(path))) for (const name of from) needed.add(name);
  }
  // Errors in a source that has no part in these files are not this change's.
  let plan = await planOf(needed);
  if (mayHaveOtherSupportSource(plan, records, paths)) {
    for (const { output, from } of (await planOf()).files)
      if (output.support) for (const name of from) needed.add(name);
    plan = await planOf(needed);
  }
  const others = namesakes(plan).filter((name) => !needed.has(name));
  if (others.length === 0) return { plan, paths };
  const clashing = (await planOf([...needed, ...others])).clashes
    .filter((pair) => pair.some((name) => touched.has(name)))
    .flat();
  return { plan: clashing.length === 0 ? plan : await planOf([...needed, ...clashing]), paths };
}
