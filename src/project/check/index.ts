import { dirname } from "node:path";
import { type Diagnostic, asWarning, withoutRepeats } from "../../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../../diagnostics/failure.js";
import { findRepository } from "../../git/repository.js";
import { kindOf } from "../../support/file-system.js";
import { groupBy } from "../../support/group.js";
import { foldCase } from "../../support/paths.js";
import { type Found, type FoundApp, choosesCheckouts, discover } from "../config/discover.js";
import { type Project, loadProject, narrowedTo } from "../config/project.js";
import { appSelection, noProject } from "../config/select-project.js";
import { findLeftBehind, leftBehind } from "../manifest/left-behind.js";
import { manifestIfSound, manifestPath } from "../manifest/manifest.js";
import { WriteLog } from "../manifest/write-log.js";
import { checkApp } from "./app.js";
import { type CheckRequest, Context } from "./context.js";
import { checkAgainstSources } from "./project.js";
import {
  touchesBrokenProject,
  touchesListed,
  touchesProject,
  unlessUnrelated,
} from "./relatedness.js";
import { type CheckResult, NOTHING, combine, resultOfFailure } from "./result.js";

/** Everything that `discover` finds. A working tree that is found without git is checked without it too. */
async function findAll(
  context: Context,
): Promise<{ readonly found: Found[]; readonly diagnostics: Diagnostic[] }> {
  const found: Found[] = [];
  try {
    for await (const each of discover(context, context.request)) found.push(each);
    return { found, diagnostics: [] };
  } catch (thrown) {
    if (found.length === 0 || context.view.form !== "working") throw thrown;
    return { found, diagnostics: diagnosticsOf(thrown).map(asWarning) };
  }
}

/** With `--config`, an app that has no manifest yet is still known by its folder, and stands for itself. */
function narrowedToHome({ view, request }: Context, project: Project): Project {
  const isElsewhere =
    request.config !== undefined && findRepository(project.root)?.root !== view.home?.root;
  const here = project.checkouts.find(({ folder }) => folder === view.home?.root);
  return isElsewhere && here && !choosesCheckouts(request)
    ? { ...narrowedTo(project, [here]), skipped: [] }
    : project;
}

/** A manifest that leads to the project, but that is in none of its checkouts. */
async function checkUncovered(
  context: Context,
  project: Project,
  manifestFile: string,
): Promise<CheckResult> {
  const manifest = await manifestIfSound(context.view.outputs, manifestFile);
  if (!manifest || choosesCheckouts(context.request) || project.skipped.includes(manifest.checkout))
    return { ...NOTHING, unrelated: true };
  const app: FoundApp = { kind: "app", manifestFile, foundBy: "search" };
  const declared = project.declared.find(({ name }) => name === manifest.checkout);
  const isElsewhere =
    declared?.folder !== undefined &&
    declared.folder !== dirname(manifestFile) &&
    kindOf(declared.folder) !== undefined;
  if (declared && !isElsewhere)
    // This is that checkout, although a link or the name of the clone's folder says otherwise.
    return unlessUnrelated(
      context,
      (await touchesProject(context, project)) || (await touchesListed(context, manifestFile)),
      async () =>
        checkAgainstSources(
          context,
          await loadProject(
            context.view.sources,
            appSelection(project.configPath, manifestFile, manifest),
          ),
          { inApp: true },
        ),
    );
  const result = await checkApp(context, app);
  return result.unrelated
    ? result
    : { ...result, diagnostics: [...result.diagnostics, leftBehind(manifestFile, manifest)] };
}

/** A mistake on the command line, or git's refusal, is wrong whatever the change is. */
function isAlwaysFatal({ code, span }: Diagnostic, configPath: string): boolean {
  return (
    code === "git" ||
    (code === "unknown-checkout" && !span) ||
    (code === "no-project" && !kindOf(configPath))
  );
}

/** One project, with the ways in which it was found. */
interface Subject {
  readonly configPath: string;
  readonly manifests: readonly string[];
  /** The command was aimed at something else: a manifest or another `whip.yml` nearer to the current folder. */
  readonly incidental: boolean;
  /** Only its file's name says that it is a project, and the check has others to cover. */
  readonly doubtful: boolean;
}

async function checkBrokenProject(
  context: Context,
  { configPath, manifests, doubtful }: Subject,
  thrown: unknown,
): Promise<CheckResult> {
  const diagnostics = diagnosticsOf(thrown);
  if (diagnostics.some((each) => isAlwaysFatal(each, configPath))) throw thrown;
  if (!context.changes && doubtful) return { ...NOTHING, diagnostics: diagnostics.map(asWarning) };
  return unlessUnrelated(context, await touchesBrokenProject(context, configPath, manifests), () =>
    Promise.resolve({ ...NOTHING, diagnostics }),
  );
}

async function checkProject(context: Context, subject: Subject): Promise<CheckResult> {
  const { view, request, changes } = context;
  const { configPath, manifests, incidental } = subject;
  let project: Project;
  try {
    project = narrowedToHome(
      context,
      await loadProject(view.sources, {
        configPath,
        overrides: request.overrides,
        only: request.only,
      }),
    );
  } catch (thrown) {
    return checkBrokenProject(context, subject, thrown);
  }
  const results = [
    await unlessUnrelated(context, await touchesProject(context, project), () =>
      checkAgainstSources(context, project, { incidental }),
    ),
  ];
  const covered = new Set(
    project.checkouts.map(({ folder }) =>
      foldCase(manifestPath(folder ?? project.root, project.name)),
    ),
  );
  for (const manifestFile of manifests.filter((path) => !covered.has(foldCase(path))))
    results.push(await checkUncovered(context, project, manifestFile));
  if (!changes && view.form === "working")
    results.push({
      ...NOTHING,
      diagnostics: await findLeftBehind(view.outputs, project, new WriteLog(project.root)),
    });
  return combine(results);
}

function subjectsAmong(found: readonly Found[]): Subject[] {
  const projects = groupBy(
    found.filter((each) => each.kind === "project"),
    ({ configPath }) => foldCase(configPath),
  );
  const hasOthers = projects.size > 1 || found.some(({ kind }) => kind === "app");
  return [...projects.values()].map((sightings) => {
    const [{ configPath, foundBy }] = sightings;
    const manifests = sightings.flatMap(({ manifestFile }) => manifestFile ?? []);
    const isAimedAt = foundBy === "flag" || foundBy === "folder" || found[0]?.foundBy === "search";
    return {
      configPath,
      manifests,
      incidental: !isAimedAt,
      doubtful: foundBy === "search" && manifests.length === 0 && hasOthers,
    };
  });
}

async function checkAll(context: Context): Promise<CheckResult> {
  const { request } = context;
  const { found, diagnostics } = await findAll(context);
  if (found.length === 0 && request.hook === undefined) throw noProject(request.cwd);
  const results: CheckResult[] = [];
  for (const subject of subjectsAmong(found)) results.push(await checkProject(context, subject));
  for (const app of found.filter((each) => each.kind === "app"))
    results.push(await checkApp(context, app));
  const result = combine(results);
  const notes = result.unrelated
    ? ["Nothing that Whip reads or writes has changed.", ...result.notes]
    : result.notes;
  return { ...result, notes, diagnostics: withoutRepeats([...result.diagnostics, ...diagnostics]) };
}

/** Compares generated files with what they should be. It changes nothing, and problems are part of the result. */
export async function check(request: CheckRequest): Promise<CheckResult> {
  let context: Context | undefined;
  let result: CheckResult;
  try {
    context = await Context.open(request);
    result = await checkAll(context);
  } catch (thrown) {
    result = resultOfFailure(thrown);
  } finally {
    context?.close();
  }
  return { ...result, notes: [...(context?.fetched ?? []), ...result.notes] };
}
