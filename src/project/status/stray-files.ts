// A stray is a file that Whip generated, by its first line, and that no plan or manifest knows: say,
// after `git restore .` put the manifest back and left a new machine's untracked outputs. Someone
// may be keeping it on purpose, so it is only warned of.
import { basename, dirname, extname, join, resolve } from "node:path";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { foldCase } from "../../support/paths.js";
import { BANNER_BYTES, sourcesInBanner } from "../../emit/printing/banner.js";
import { walk } from "../config/glob.js";
import type { PresentCheckout, Project } from "../config/project.js";
import { isTemporary } from "../files/atomic.js";
import type { Files } from "../files/working-tree.js";
import { othersFiles } from "../manifest/manifest.js";
import { fixedPartOf } from "../plan/outputs.js";

const GENERATED_ENDING = /\.(swift|kt|java|ts|py|dot|svg|mmd|adoc)$/;

/** An app that is checked without its sources knows no outputs, only the folders of the listed files. */
type Outputs = Pick<Project, "name" | "outputs">;

/** The files in a checkout's output folders. With `{package}`, that is every folder that a package could name. */
async function filesInOutputFolders(
  files: Files,
  project: Outputs,
  { name, folder }: PresentCheckout,
  known: readonly string[],
): Promise<string[]> {
  const dirs = project.outputs.filter(({ checkout }) => checkout === name).map(({ dir }) => dir);
  const packageRoots = dirs
    .filter((dir) => dir.includes("{"))
    .map(fixedPartOf)
    .filter((dir) => dir !== "");
  const folders = new Set([
    ...known.map(dirname),
    ...dirs.map((dir) => join(folder, fixedPartOf(dir))),
  ]);
  const isPackage = (path: string): boolean =>
    /^\w+$/.test(basename(path)) && basename(path) !== "node_modules";
  const walks = await Promise.all([
    ...[...folders].map((each) => walk(files, each, () => false)),
    ...packageRoots.map((each) => walk(files, resolve(folder, each), isPackage)),
  ]);
  return walks.flatMap((each) => each.files);
}

/** `git add --all` takes such a file along if it runs just as the watcher writes. */
function warnOfTemporary(shownFile: string): Diagnostic {
  return warning(
    "stray-output",
    undefined,
    `${shownFile} is a temporary file that Whip made while it wrote, and nothing keeps it in step.`,
    "Delete it. To keep such files out of commits, add *.whip-tmp to .gitignore.",
  );
}

/** `known` has the absolute paths of the checkout's planned and listed files. `among` narrows the search. */
export async function findStrays(
  files: Files,
  project: Outputs,
  checkout: PresentCheckout,
  known: readonly string[],
  among?: (file: string) => boolean,
): Promise<Diagnostic[]> {
  const { folder } = checkout;
  const others = [...(await othersFiles(files, folder, project.name)).keys()].map((path) =>
    join(folder, path),
  );
  const accountedFor = new Set([...known, ...others].map(foldCase));
  const endings = new Set(known.map(extname));
  const present = [...new Set(await filesInOutputFolders(files, project, checkout, known))].filter(
    (file) => among?.(file) ?? true,
  );
  const candidates = present.filter(
    (file) =>
      GENERATED_ENDING.test(file) &&
      endings.has(extname(file)) &&
      !accountedFor.has(foldCase(file)),
  );
  const found = await files.read(candidates, { limit: BANNER_BYTES });
  const marked = candidates.flatMap((file, index) => {
    const sources = sourcesInBanner(found[index]?.content.toString("utf8", 0, BANNER_BYTES) ?? "");
    return sources === undefined ? [] : { file, sources };
  });
  // A link may show a known file under a second name.
  const realPaths = new Set(
    marked.length > 0 ? await Promise.all(known.map((file) => files.resolve(file))) : [],
  );
  const strays = present.filter(isTemporary).map((file) => warnOfTemporary(files.show(file)));
  for (const { file, sources } of marked) {
    if (realPaths.has(await files.resolve(file))) continue;
    const message = `Whip generated ${files.show(file)} from ${sources}, but no manifest lists it, so nothing keeps it in step.`;
    strays.push(
      warning(
        "stray-output",
        undefined,
        message,
        "If its source is still there, as after a merge, run `whip generate`. Otherwise delete it, or remove its first line to keep it as your own.",
      ),
    );
  }
  return strays;
}
