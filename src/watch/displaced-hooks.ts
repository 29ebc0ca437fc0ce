// Another tool can replace Whip's hook without a word. The watcher runs for long, so it is there to see it.
import { join } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { type Repository, commonFolderOf, findRepository } from "../git/repository.js";
import { Draft } from "../project/setup/editing/draft.js";
import { CLI_SETTING, openSite } from "../project/setup/hooks/site.js";
import { hookStatus, warningsOf } from "../project/setup/hooks/status.js";
import { changeStampOf } from "../support/file-system.js";

/** What was last found in one repository, and the files that it was found from. */
interface Finding {
  readonly warnings: readonly Diagnostic[];
  readonly paths: readonly string[];
  readonly stamp: string | undefined;
}

async function inspect(repository: Repository, earlierPaths: readonly string[]): Promise<Finding> {
  const [draft, stampBefore] = [new Draft(), changeStampOf(earlierPaths)];
  let warnings: Diagnostic[] = [];
  try {
    const site = await openSite(repository, draft);
    if (site.settings.has(CLI_SETTING)) warnings = warningsOf(await hookStatus(site));
  } catch (thrown) {
    // Where git is missing or refuses, a round says so.
    if (!(thrown instanceof Failure)) throw thrown;
  }
  const paths = [join(commonFolderOf(repository), "config"), ...draft.seenPaths];
  // A stamp counts only if it was taken before the files were read.
  const stamp = paths.join() === earlierPaths.join() ? stampBefore : undefined;
  return { warnings, paths, stamp };
}

/** Warns once of each repository in which the hook was installed, and no longer checks commits. */
export class DisplacedHooks {
  private readonly findings = new Map<string, Finding>();
  private readonly warned = new Set<string>();

  /** The warnings that are due. Git is asked only where a file has changed since the last look. */
  async look(folders: readonly string[]): Promise<Diagnostic[]> {
    const repositories = folders.flatMap((folder) => findRepository(folder) ?? []);
    const due: Diagnostic[] = [];
    for (const [root, repository] of new Map(repositories.map((each) => [each.root, each]))) {
      const last = this.findings.get(root);
      const isAtRest = last?.stamp !== undefined && last.stamp === changeStampOf(last.paths);
      const finding = isAtRest ? last : await inspect(repository, last?.paths ?? []);
      this.findings.set(root, finding);
      if (finding.warnings.length === 0) this.warned.delete(root);
      // While files still change, an install may be half way.
      else if ((isAtRest || !last) && !this.warned.has(root)) {
        this.warned.add(root);
        due.push(...finding.warnings);
      }
    }
    return due;
  }
}
