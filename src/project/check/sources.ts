import { dirname, join } from "node:path";
import { hasErrors, warning } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { count } from "../../diagnostics/wording.js";
import { ignoredAmong } from "../../git/ignored.js";
import { findRepository } from "../../git/repository.js";
import { displayPath, relativePathInside } from "../../support/paths.js";
import {
  isPresent,
  missingCheckout,
  nothingToDo,
  skippedNotes,
} from "../config/missing-checkouts.js";
import type { Checkout, PresentCheckout, Project } from "../config/project.js";
import {
  type Manifest,
  type ManifestEntry,
  manifestPath,
  projectOfManifest,
  readManifest,
} from "../manifest/manifest.js";
import { entryOf, originOf } from "../manifest/origin.js";
import { matchesReceipt } from "../manifest/receipt.js";
import { readInputs, templateFolders } from "../plan/inputs.js";
import { Planner } from "../plan/planner.js";
import { type Expectation, compareCheckout } from "./compare.js";
import { type CheckResult, type Context, NOTHING, combine } from "./context.js";

async function fetchCheckout(
  context: Context,
  project: Project,
  checkout: Checkout & { readonly repo: string },
): Promise<PresentCheckout> {
  const { tree } = await context.fetch(checkout.repo, project.root);
  // The checkout may be a folder of that repository. Its manifest says which.
  for (const path of tree
    .find(/\.whip\.lock$/)
    .filter((each) => projectOfManifest(each) === project.name)) {
    if ((await readManifest(context.view.outputs, path))?.checkout === checkout.name)
      return { ...checkout, folder: dirname(path) };
  }
  return { ...checkout, folder: tree.root };
}

async function presentCheckouts(context: Context, project: Project): Promise<PresentCheckout[]> {
  const { fetch = false } = context.request;
  const wanted = project.checkouts.filter(
    (checkout) =>
      !context.isMerge ||
      (isPresent(checkout) && findRepository(checkout.folder)?.root === context.view.home?.root),
  );
  const missing = wanted.filter(
    (checkout) => !isPresent(checkout) && !(fetch && checkout.repo !== undefined),
  );
  if (missing.length > 0)
    throw new Failure(
      missing.map((checkout) => ({
        ...missingCheckout(checkout),
        ...(fetch && { hint: "Give it a `repo`, so that --fetch can clone it." }),
      })),
    );
  const present: PresentCheckout[] = [];
  for (const checkout of wanted)
    present.push(
      isPresent(checkout)
        ? checkout
        : await fetchCheckout(context, project, { ...checkout, repo: checkout.repo ?? "" }),
    );
  return present;
}

async function warnOfIgnored(
  project: Project,
  folder: string,
  entries: readonly ManifestEntry[],
): Promise<CheckResult> {
  const repository = findRepository(folder);
  const files = entries.map(({ path }) => join(folder, path));
  // Without git on the PATH there is nothing to warn of.
  const [first, ...rest] =
    repository && files.length > 0
      ? await ignoredAmong(repository, [...files, manifestPath(folder, project.name)]).catch(
          () => [],
        )
      : [];
  if (first === undefined) return NOTHING;
  const message = `Git ignores ${displayPath(first)}${rest.length > 0 ? ` and ${count(rest.length, "more generated file")}` : ""}, so CI will find it missing.`;
  return {
    ...NOTHING,
    diagnostics: [warning("ignored-output", undefined, message, "Take it out of .gitignore.")],
  };
}

function mendFor(
  { request, view }: Context,
  project: Project,
  { name, folder }: PresentCheckout,
  inApp: boolean,
): string {
  const quoted = (path: string): string =>
    /^[\w./-]+$/.test(displayPath(path))
      ? displayPath(path)
      : `'${displayPath(path).replaceAll("'", "'\\''")}'`;
  const flags = [
    ...(request.config !== undefined || relativePathInside(project.root, request.cwd) === undefined
      ? [`--config ${quoted(project.configPath)}`]
      : []),
    ...(inApp || request.only !== undefined ? [`--only ${name}`] : []),
    ...(inApp || request.overrides?.has(name) ? [`--checkout ${name}=${quoted(folder)}`] : []),
  ];
  const command = view.isFetched(project.root)
    ? "In the sources' repository, run `whip generate`"
    : `Run \`${["whip generate", ...flags].join(" ")}\``;
  return `${command}${{ working: "", staged: ", and `git add` what it writes", committed: ", and commit what it writes" }[request.form]}.`;
}

/** Holds checkouts against what the sources make. */
export async function checkAgainstSources(
  context: Context,
  declared: Project,
  inApp: boolean,
): Promise<CheckResult> {
  const { view, request } = context;
  if (declared.outputs.length === 0 && request.hook === undefined) throw nothingToDo();
  const checkouts = await presentCheckouts(context, declared);
  const project = {
    ...declared,
    checkouts,
    outputs: declared.outputs.filter((output) =>
      checkouts.some(({ name }) => name === output.checkout),
    ),
  };
  const left =
    declared.outputs.length > project.outputs.length
      ? ["A merge is judged within its own repository, so the other checkouts were left out."]
      : [];
  const own = { ...NOTHING, notes: [...skippedNotes(declared), ...left] };
  const inputs = await readInputs(view.sources, project);
  const manifests = await Promise.all(
    checkouts.map(({ folder }) => readManifest(view.outputs, manifestPath(folder, project.name))),
  );
  const manifestOf = (checkout: string): Manifest | undefined =>
    manifests[checkouts.findIndex(({ name }) => name === checkout)];
  // A copy of the sources outside their own repository does not know where whip.yml is in it.
  const knowsConfig = !inApp && findRepository(project.root) !== undefined;
  const compareWith = async (
    filesOf: (checkout: string) => Expectation["files"],
  ): Promise<CheckResult> => {
    const results = checkouts.flatMap((checkout) => {
      const { name, folder } = checkout;
      const files = filesOf(name);
      const stated = originOf(project, name);
      const origin = knowsConfig
        ? stated
        : { ...stated, config: manifestOf(name)?.config ?? stated.config };
      const mend = mendFor(context, project, checkout, inApp);
      return [
        compareCheckout(context, {
          project: project.name,
          folder,
          origin,
          files,
          sources: project,
          templates: templateFolders(inputs),
          mend,
        }),
        ...(view.form === "working" && !view.isFetched(folder)
          ? [warnOfIgnored(project, folder, files)]
          : []),
      ];
    });
    return combine([own, ...(await Promise.all(results))]);
  };

  const listed = (checkout: string): readonly ManifestEntry[] =>
    manifestOf(checkout)?.entries ?? [];
  const quick = matchesReceipt(project, inputs, listed) ? await compareWith(listed) : undefined;
  // A diff needs the content that the sources make.
  if (quick?.drift.length === 0) return quick;

  const { files, diagnostics } = await new Planner(view.sources).plan(project, { given: inputs });
  const planned = (name: string): Expectation["files"] =>
    files
      .filter(({ checkout }) => checkout === name)
      .map((file) => ({ ...entryOf(file), planned: file }));
  return combine([
    { ...NOTHING, diagnostics },
    hasErrors(diagnostics) ? own : await compareWith(planned),
  ]);
}
