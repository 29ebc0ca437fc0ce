// What `generate` says before it replaces a teammate's committed work.
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { unlessFailure } from "../../diagnostics/failure.js";
import { headOf } from "../../git/operations.js";
import { findRepository } from "../../git/repository.js";
import { DOUBTS, nameCommit, nameFiles } from "../history/wording.js";
import { type RepositoryHead, WorkAheadFinder } from "../history/work-ahead.js";
import type { CheckoutUpdate, Run } from "./checkout-update.js";

export interface Undoing {
  readonly diagnostics: readonly Diagnostic[];
  readonly notes: readonly string[];
}

/** Undefined outside a repository, and where git is missing or refuses. `generate` does not need git. */
async function headAround(folder: string): Promise<RepositoryHead | undefined> {
  const repository = findRepository(folder);
  if (!repository) return undefined;
  const head = await unlessFailure(headOf(repository));
  return head && { root: repository.root, ...head };
}

/** A warning that names the files. In the middle of a merge it is an error, unless forced. */
export async function findUndoing(
  run: Run,
  { checkout, actions }: CheckoutUpdate,
  force = false,
): Promise<Undoing> {
  const isBesideSources =
    findRepository(checkout.folder)?.root === findRepository(run.project.root)?.root;
  if (actions.length === 0 || isBesideSources) return { diagnostics: [], notes: [] };
  const [app, sources] = await Promise.all([checkout.folder, run.project.root].map(headAround));
  const files = actions.map(({ target }) => target);
  const found = await new WorkAheadFinder().find({ run, checkout, app, sources, files });
  const notes = [...new Set(found.flatMap(({ doubt }) => doubt ?? []))].map(
    (doubt) =>
      `Whip cannot tell whether ${checkout.name} was ahead of these sources, as ${DOUBTS[doubt]}. Look at \`git diff\` there before you commit.`,
  );
  const ahead = found.filter(({ doubt }) => !doubt);
  if (ahead.length === 0) return { diagnostics: [], notes };

  const subject = `${checkout.name} has committed changes to ${nameFiles(ahead.map(({ path }) => path))} from sources that you do not have${nameCommit(ahead)}`;
  const problem =
    app?.incoming?.length && !force
      ? error(
          "undoes-commit",
          undefined,
          `${subject}. Generating now would drop that from the merge, so nothing was written.`,
          "Pull the sources, or merge the same branch there, and run `whip generate` again. To drop it on purpose, add --force.",
        )
      : warning(
          "undoes-commit",
          undefined,
          `${subject}, and generating undoes that.`,
          "Unless you mean to undo it, pull the sources and run `whip generate` again before you commit.",
        );
  return { diagnostics: [problem], notes };
}
