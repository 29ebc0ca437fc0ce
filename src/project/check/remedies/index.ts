// What to do about drift. Following a remedy must end in a pass, so each depends on where the wrong
// content is: in the working tree, only in the index or the commit, or in another repository.
import { dirname } from "node:path";
import { listOf } from "../../../diagnostics/wording.js";
import { hasUncommittedMerge } from "../../../git/operations.js";
import { findRepository, mayBeSparse } from "../../../git/repository.js";
import { inRealFolder } from "../../../support/file-system.js";
import { displayPath } from "../../../support/paths.js";
import { shellPath, shellWord } from "../../../support/shell.js";
import { configAbove } from "../../config/config-file.js";
import type { PresentCheckout } from "../../config/project.js";
import { Disk } from "../../files/disk.js";
import { hashOf } from "../../files/hash.js";
import { WorkingTree } from "../../files/working-tree.js";
import { sameEntry } from "../../manifest/manifest.js";
import type { Sources } from "../blame.js";
import { type Comparison, type Finding, expectedManifest } from "../compare.js";
import type { Context } from "../context.js";
import type { Drift } from "../drift.js";
import { formatterRemedy } from "./formatters.js";
import { addWords, andCommit, fewPaths, gitCommand } from "./git-commands.js";
import { specialRemedy } from "./special-cases.js";
import { unsavedInputsRemedy } from "./unsaved-inputs.js";

export interface RemedyOptions {
  /** The check runs in the app's own repository. */
  readonly inApp: boolean;
  /** A commit that has the drifted files as the manifest lists them. */
  readonly restorableFrom?: string;
}

function generateCommand(
  { request }: Context,
  { project }: Sources,
  { name, folder }: PresentCheckout,
  inApp: boolean,
  force: boolean,
): string {
  const flags = [
    ...(force ? ["--force"] : []),
    ...(request.config !== undefined || configAbove(request.cwd) !== project.configPath
      ? [`--config ${shellPath(project.configPath)}`]
      : []),
    ...(inApp || request.only !== undefined ? [`--only ${name}`] : []),
    ...(inApp || request.overrides?.has(name)
      ? [`--checkout ${shellWord(`${name}=${displayPath(folder)}`)}`]
      : []),
  ];
  return `\`${["whip generate", ...flags].join(" ")}\``;
}

/** Whether the working tree has the file as it should be, so that only git lacks it. */
function isRightOnDisk({
  file,
  inspected,
  expected,
}: Pick<Finding, "file" | "inspected" | "expected">): boolean {
  const actual = new Disk().readNow(inspected?.file ?? file);
  const wanted =
    inspected?.expected?.sha256 ??
    (expected === undefined ? undefined : hashOf({ content: expected }));
  return (actual && hashOf(actual)) === wanted;
}

/** The remedy where the working tree is right, and the files have only to reach git. */
async function addRemedy(
  { view }: Context,
  comparison: Comparison,
  failing: readonly Finding[],
): Promise<string | undefined> {
  const { record, sources } = comparison;
  if (!view.readsGitAt(record.checkout.folder)) return undefined;
  const manifest: Pick<Finding, "file" | "expected"> = {
    file: record.manifestFile,
    expected: sources && expectedManifest(comparison),
  };
  const manifestIsWrong =
    sources !== undefined &&
    failing.some(({ inspected }) => !sameEntry(inspected?.expected, inspected?.listed));
  const wanted = [...failing, ...(manifestIsWrong ? [manifest] : [])];
  if (!wanted.every(isRightOnDisk) || (await leftOutFolders(failing)).length > 0) return undefined;
  const files = [...new Set(wanted.map(({ file }) => inRealFolder(file)))];
  const command = gitCommand(await addWords(files), fewPaths(files, record.manifestFile));
  return `The working tree is right, and git lacks that: run ${command}${andCommit(view)}.`;
}

async function generateRemedy(
  context: Context,
  { record }: Comparison,
  sources: Sources,
  failing: readonly Finding[],
  inApp: boolean,
): Promise<string> {
  const { view } = context;
  const { checkout } = record;
  const force = failing.some(({ inspected }) => inspected?.status === "foreign");
  if (view.cloneAround(sources.project.root))
    return `In the sources' repository, run \`whip generate${force ? " --force" : ""}\`, and commit what it writes here. If the sources changed too, push that to a branch of the same name.`;

  const first = await unsavedInputsRemedy(context, sources);
  const leftOut = await leftOutFolders(failing);
  const commands = [
    ...(leftOut.length > 0 ? [gitCommand("sparse-checkout add", leftOut)] : []),
    generateCommand(context, sources, checkout, inApp, force),
  ];
  const run = `${first === undefined ? "Run" : `${first} Then run`} ${listOf(commands, "and")}`;
  if (view.cloneAround(checkout.folder))
    return `${run} where ${checkout.name} is checked out, and push what it writes there to a branch of the same name.`;
  if (!view.readsGitAt(checkout.folder)) return `${run}.`;
  const add = await addWords(failing.map(({ file }) => file));
  return view.form === "staged"
    ? `${run}, and \`git ${add}\` the generated files and the manifest.`
    : `${run}, and commit the generated files and the manifest.`;
}

/** The folders of the drifted files that a sparse checkout leaves out. */
async function leftOutFolders(failing: readonly Finding[]): Promise<string[]> {
  const repository = findRepository(failing[0]?.file ?? "");
  if (!repository || !mayBeSparse(repository)) return [];
  const found = await new WorkingTree().read(failing.map(({ file }) => file));
  return [
    ...new Set(
      failing.filter((_, index) => found[index]?.isLeftOut).map(({ file }) => dirname(file)),
    ),
  ];
}

/** Without the sources, the way back is a commit that has the files as the manifest lists them. */
function restoreRemedy(
  { view }: Context,
  failing: readonly Finding[],
  restorableFrom: string | undefined,
): string {
  const orphans = failing.filter(({ kind }) => kind === "orphaned").map(({ file }) => file);
  const changed = failing.filter(({ kind }) => kind !== "orphaned").map(({ file }) => file);
  const elsewhere = "To change this code, edit its source and run `whip generate` there.";
  if (changed.length > 0 && restorableFrom === undefined)
    return "In the sources' repository, run `whip generate`, and commit what it writes here.";
  const commands = [
    ...(changed.length > 0
      ? [gitCommand(`restore --source=${restorableFrom ?? ""} --staged --worktree --`, changed)]
      : []),
    ...(orphans.length > 0 ? [gitCommand("rm --force --", orphans)] : []),
  ];
  return `Drop the change with ${listOf(commands, "and")}${andCommit(view)}. ${elsewhere}`;
}

const MERGE_REMEDY =
  "Git has merged generated files from two branches, which only generating can settle. In the sources' repository, pull or merge both sides' changes and run `whip generate`. Then `git add` what it writes here.";

/** Whether the checkout is in the middle of a merge, a rebase or the like, so that git wrote what is there. */
function isBeingMerged({ view, request }: Context, { folder }: PresentCheckout): boolean {
  const repository = findRepository(folder);
  if (!repository || view.form === "committed") return false;
  return request.hook === "pre-merge-commit" || hasUncommittedMerge(repository);
}

/** Gives each finding its remedy. */
export async function withRemedies(
  context: Context,
  comparison: Comparison,
  findings: readonly Finding[],
  { inApp, restorableFrom }: RemedyOptions,
): Promise<Drift[]> {
  if (findings.length === 0) return [];
  const { sources, record } = comparison;
  const isMerging = isBeingMerged(context, record.checkout);
  const ordinary = findings.filter((finding) => specialRemedy(context, finding) === undefined);
  const failing = ordinary.some(({ fails }) => fails)
    ? ordinary.filter(({ fails }) => fails)
    : ordinary;
  const shared =
    failing.length === 0
      ? ""
      : ((await addRemedy(context, comparison, failing)) ??
        (sources
          ? await generateRemedy(context, comparison, sources, failing, inApp)
          : isMerging
            ? MERGE_REMEDY
            : restoreRemedy(context, failing, restorableFrom)));
  return findings.map((finding) => {
    const { inspected, ...drift } = finding;
    const mend = specialRemedy(context, finding) ?? shared;
    return {
      ...drift,
      mend:
        inspected?.status === "edited" && !isMerging
          ? `${formatterRemedy(drift.file)} ${mend}`
          : mend,
    };
  });
}
