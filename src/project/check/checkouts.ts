// Which of a project's checkouts a check covers, and where each is.
import { dirname } from "node:path";
import { asWarning } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { findRepository } from "../../git/repository.js";
import { missingCheckout, skippedNotes, sortByPresence } from "../config/missing-checkouts.js";
import type { Checkout, PresentCheckout, Project } from "../config/project.js";
import { projectOfManifest, readManifest } from "../manifest/manifest.js";
import type { Context } from "./context.js";
import type { CheckResult } from "./result.js";

async function fetchCheckout(
  context: Context,
  project: Project,
  checkout: Checkout,
  url: string,
): Promise<PresentCheckout> {
  const { tree } = await context.fetch(url, project.root);
  // The checkout may be a folder of that repository. Its manifest says which.
  for (const path of tree
    .find(/\.whip\.lock$/)
    .filter((each) => projectOfManifest(each) === project.name)) {
    if ((await readManifest(context.view.outputs, path))?.checkout === checkout.name)
      return { ...checkout, folder: dirname(path) };
  }
  return { ...checkout, folder: tree.root };
}

export interface CoveredCheckouts extends Pick<CheckResult, "notes" | "diagnostics"> {
  readonly checkouts: readonly PresentCheckout[];
}

/** Throws a `Failure` for a checkout that is nowhere, unless that is `optional`. */
export async function coveredCheckouts(
  context: Context,
  project: Project,
  optional: boolean,
): Promise<CoveredCheckouts> {
  const { view, request } = context;
  const isAtHome = (folder: string): boolean =>
    view.home !== undefined && findRepository(folder)?.root === view.home.root;
  // A sparse checkout may leave out a whole checkout, which git still has.
  const { present, missing } = await sortByPresence(
    project.checkouts,
    async (folder) => isAtHome(folder) && (await view.outputs.list(folder)).size > 0,
  );
  const notes = skippedNotes(project);

  const atHome = present.filter(({ folder }) => isAtHome(folder));
  if (atHome.length < project.checkouts.length && (await context.isMerge()))
    return {
      checkouts: atHome,
      diagnostics: [],
      notes: [
        ...notes,
        "A merge is judged within its own repository, so the other checkouts were left out.",
      ],
    };

  const nowhere = missing
    .filter(({ repo }) => !request.fetch || repo === undefined)
    .map((checkout) => ({
      ...missingCheckout(checkout),
      ...(request.fetch && { hint: "Give it a `repo`, so that --fetch can clone it." }),
    }));
  if (nowhere.length > 0 && !optional) throw new Failure(nowhere);
  const checkouts: PresentCheckout[] = [];
  for (const checkout of project.checkouts) {
    const here = present.find(({ name }) => name === checkout.name);
    if (here) checkouts.push(here);
    else if (request.fetch && checkout.repo !== undefined)
      checkouts.push(await fetchCheckout(context, project, checkout, checkout.repo));
  }
  return { checkouts, notes, diagnostics: nowhere.map(asWarning) };
}
