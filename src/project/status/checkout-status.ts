// Gathers the facts about each file of a checkout, and asks `fileStatus`.
import { basename, dirname, join } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type TreeFile, readOne } from "../../git/tree.js";
import { groupBy } from "../../support/group.js";
import { memoizeByText } from "../../support/memoize.js";
import { foldCase } from "../../support/paths.js";
import { findEscapes } from "../files/confine.js";
import { speller } from "../files/spelling.js";
import type { Files } from "../files/working-tree.js";
import { type ManifestEntry, byPath, othersFiles } from "../manifest/manifest.js";
import type { WriteLog } from "../manifest/write-log.js";
import { type ExpectedFile, type FileStatus, fileStatus } from "./file-status.js";

export interface CheckoutQuestion {
  readonly project: string;
  readonly folder: string;
  readonly expected: readonly ExpectedFile[];
  /** The manifest's entries. After a merge conflict, a path may have one from each side. */
  readonly listed: readonly ManifestEntry[];
  /** What else Whip wrote there: in a run that was cut short, or before a change dropped the entry. */
  readonly alsoWritten: readonly ManifestEntry[];
  /** The absolute paths of sources and of other checkouts' files. None of them is ever an orphan. */
  readonly inUse?: () => readonly string[];
  /** Knows content that Whip wrote earlier, which git may have put back. */
  readonly log?: WriteLog;
}

export interface InspectedFile {
  /** Inside the checkout, as the plan or the manifest spells it. */
  readonly path: string;
  /** Absolute, and where the file really is. */
  readonly file: string;
  readonly status: FileStatus;
  readonly expected?: ExpectedFile;
  readonly actual?: TreeFile;
  /** The manifest's entry. */
  readonly listed?: ManifestEntry;
  /** Every entry that says what Whip wrote there. */
  readonly written: readonly ManifestEntry[];
  readonly otherOwner?: string;
  /** For a file that counts as missing: the path that it has, in another letter case. */
  readonly misspelledAs?: string;
  /** A symbolic link takes it out of the checkout. */
  readonly escape?: Diagnostic;
}

/** A file whose facts are still being gathered. */
type Slot = {
  -readonly [Key in keyof InspectedFile as Exclude<Key, "status">]: InspectedFile[Key];
};

/** Their compilers do not care what a file is called, so another letter case is no drift. */
const ANY_SPELLING = /\.(swift|kt)$/;

/** Where an orphan is a live file under another name, through a link or in another letter case, it is no orphan. */
async function mergeAliases(
  files: Files,
  question: CheckoutQuestion,
  slots: readonly Slot[],
): Promise<void> {
  const orphans = slots.filter(({ expected, actual }) => !expected && actual);
  if (orphans.length === 0) return;
  const spell = speller(files, question.folder);
  const realFolder = memoizeByText(async (folder) => files.resolve(await spell(folder)));
  const placeOf = async (file: string): Promise<string> =>
    join(await realFolder(dirname(file)), basename(await spell(file)));

  const live = new Map<string, Slot | undefined>();
  const names = new Set(orphans.map(({ file }) => foldCase(basename(file))));
  const isCandidate = (file: string): boolean => names.has(foldCase(basename(file)));
  for (const file of question.inUse?.().filter(isCandidate) ?? [])
    live.set(await placeOf(file), undefined);
  for (const slot of slots.filter(({ expected }) => expected)) {
    if (isCandidate(slot.file)) live.set(await placeOf(slot.file), slot);
    if (slot.actual?.isLink) live.set(await files.resolve(slot.file), slot);
  }
  for (const orphan of orphans) {
    const place = await placeOf(orphan.file);
    if (!live.has(place)) continue;
    const twin = live.get(place);
    const isRenamed =
      twin && orphan.listed && !twin.listed && (await spell(twin.file)) !== twin.file;
    // A file that still has its old spelling is removed, and made again under the new one.
    if (isRenamed) twin.actual = undefined;
    else orphan.actual = undefined;
    if (!twin || isRenamed) continue;
    twin.written = [...twin.written, ...orphan.written];
  }
}

/** Finds the listed files that git, or a clone on a disk that heeds case, has under another spelling. */
async function acceptSpellings(
  files: Files,
  folder: string,
  slots: readonly Slot[],
): Promise<void> {
  const spell = speller(files, folder);
  for (const slot of slots) {
    if (!slot.expected || (slot.actual && slot.actual.storedAt === undefined)) continue;
    const stored = slot.actual?.storedAt ?? (slot.listed ? await spell(slot.file) : slot.file);
    if (stored === slot.file) continue;
    if (!ANY_SPELLING.test(slot.path))
      Object.assign(slot, { actual: undefined, misspelledAs: stored });
    else
      Object.assign(slot, { actual: slot.actual ?? (await readOne(files, stored)), file: stored });
  }
}

/** The status of every file that is expected or that Whip wrote, with the orphans first. */
export async function inspectCheckout(
  files: Files,
  question: CheckoutQuestion,
): Promise<InspectedFile[]> {
  const { project, folder, log } = question;
  const [expected, listed] = [byPath(question.expected), byPath(question.listed)];
  const written = groupBy([...question.listed, ...question.alsoWritten], ({ path }) => path);
  const paths = [...[...written.keys()].filter((path) => !expected.has(path)), ...expected.keys()];
  const slots = paths.map((path): Slot => ({
    path,
    file: expected.get(path)?.planned?.file ?? join(folder, path),
    expected: expected.get(path),
    listed: listed.get(path),
    written: written.get(path) ?? [],
  }));
  const [found, others] = await Promise.all([
    files.read(
      slots.map(({ file }) => file),
      { expected: slots.map((slot) => slot.expected?.planned?.output.content) },
    ),
    othersFiles(files, folder, project),
  ]);
  slots.forEach((slot, index) => (slot.actual = found[index]));
  await mergeAliases(files, question, slots);
  await acceptSpellings(files, folder, slots);
  const escapes = await findEscapes(files, folder, slots);

  return slots.map((slot) => {
    const otherOwner = others.size > 0 ? others.get(foldCase(slot.path)) : undefined;
    const status = fileStatus({
      expected: slot.expected,
      actual: slot.actual,
      isListed: slot.listed !== undefined,
      wasWritten: (hash) =>
        slot.written.some(({ sha256 }) => sha256 === hash) || log?.hasContent(hash) === true,
      otherOwner,
    });
    return Object.assign(slot, { status, otherOwner, escape: escapes.get(slot.file) });
  });
}
