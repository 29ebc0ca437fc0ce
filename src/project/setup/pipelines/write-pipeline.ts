import { basename, dirname, join } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import { isConverted } from "../../../git/attributes.js";
import { ignoredAmong } from "../../../git/ignored.js";
import { findRepository } from "../../../git/repository.js";
import { defaultBranch } from "../../../git/revisions.js";
import { unlessGitIsMissing } from "../../../git/run.js";
import { displayPath, relativePathInside } from "../../../support/paths.js";
import { shellWord } from "../../../support/shell.js";
import type { Found, Request } from "../../config/discover.js";
import { sameContent } from "../../files/content.js";
import { Draft } from "../editing/draft.js";
import { setGitRules } from "../editing/marked-lines.js";
import { backUpIfForced } from "../editing/replacing.js";
import { shipped } from "../shipped.js";
import { ALONE, INCLUDED_PIPELINE, placementBeside } from "./gitlab-placement.js";
import { packageSpecOf } from "./package-spec.js";
import { TARBALL, packWhip } from "./tarball.js";

export type Provider = "github" | "gitlab";

export interface PipelineOptions {
  readonly provider: Provider;
  readonly force: boolean;
  /** What the pipeline installs, in place of a tarball of this Whip. */
  readonly packageSpec?: string;
}

export interface Pipeline {
  readonly file: string;
  /** The files that were written or removed. */
  readonly changed: readonly string[];
  /** Where each file that was replaced is saved. */
  readonly backups: readonly string[];
  /** The repository has a GitLab pipeline of its own, which must include this one. */
  readonly needsInclude: boolean;
}

const ROLES = {
  project:
    "This repository has the sources: --fetch clones each checkout that has a `repo` in whip.yml.",
  app: "This repository is an app: the sources are its submodule, or --fetch clones the `repo` in its manifest.",
};
const TARBALL_RULE = /^!?\/whip-sm\.tgz\b/;

/** The folder that the pipeline's commands run in, and the flag with which they find the project from there. */
function commandPlace(
  found: Found,
  root: string,
): { readonly below: string; readonly config: string } {
  const fromTop = (path: string): string => relativePathInside(root, path) || ".";
  if (found.kind === "app") return { below: fromTop(dirname(found.manifestFile)), config: "" };
  if (found.foundBy === "folder") return { below: fromTop(dirname(found.configPath)), config: "" };
  return { below: ".", config: ` --config ${shellWord(fromTop(found.configPath))}` };
}

function commandWords(
  found: Found,
  root: string,
  { only }: Request,
  provider: Provider,
): Record<string, string> {
  const { below, config } = commandPlace(found, root);
  const flags =
    config + (only === undefined || found.kind === "app" ? "" : ` --only ${shellWord(only)}`);
  // The folder stands in quotes, and the flags in a plain YAML value.
  const unsafe = /\$/.exec(below) ?? /\$|: | #|\p{Cc}/u.exec(flags);
  if (unsafe)
    throw failure(
      "invalid-path",
      `A pipeline would misread the ${JSON.stringify(unsafe[0])} in ${unsafe.input.trim()}.`,
      "Rename that file or folder.",
    );
  const folder = { WHIP_FOLDER: JSON.stringify(below) };
  const proofFlags = `--reporter ${provider === "github" ? "github" : "text"}${config}`;
  return {
    ...folder,
    WHIP_ROLE: ROLES[found.kind],
    WHIP_FLAGS: `--fetch${flags}`,
    // Charts are tested and verified where they are changed.
    WHIP_PROOFS:
      found.kind === "app"
        ? ""
        : shipped("ci", `${provider}-proofs.yml`, { ...folder, WHIP_PROOF_FLAGS: proofFlags }),
  };
}

/** Which file the pipeline is, and the words that only this provider's has. */
interface Layout {
  readonly file: string;
  readonly tarball: string;
  readonly words: Readonly<Record<string, string>>;
  readonly needsInclude: boolean;
}

async function githubLayout(root: string): Promise<Layout> {
  const branch =
    (findRepository(root) && (await unlessGitIsMissing(defaultBranch(root)))) ?? "main";
  const folder = join(root, ".github/workflows");
  // GitHub reads the name as a pattern.
  const words = { WHIP_DEFAULT_BRANCH: JSON.stringify(branch.replace(/[+!]/g, "\\$&")) };
  return {
    file: join(folder, "whip.yml"),
    tarball: join(folder, TARBALL),
    words,
    needsInclude: false,
  };
}

function gitlabLayout(root: string, draft: Draft): Layout {
  const mainFile = join(root, ".gitlab-ci.yml");
  const main = draft.text(mainFile);
  const hasOnlyWhip =
    main === undefined ||
    (main.includes("Written by `whip ci init gitlab`") &&
      !/^(?!whip:|workflow:)[^\s#]/m.test(main));
  if (!hasOnlyWhip && /^whip:/m.test(main))
    throw failure(
      "foreign-file",
      `${displayPath(mainFile)} has a job called whip among others, which would override the new one.`,
      "Take that job out, and run the command again.",
    );
  const { workflow, job } = hasOnlyWhip ? ALONE : placementBeside(main);
  return {
    file: hasOnlyWhip ? mainFile : join(root, INCLUDED_PIPELINE),
    tarball: join(root, ".gitlab", TARBALL),
    words: { WHIP_WORKFLOW: workflow, WHIP_PLACEMENT: job },
    needsInclude: !hasOnlyWhip && !/^[^#\n]*\.gitlab\/whip\.yml/m.test(main),
  };
}

/** Many repositories ignore `*.tgz`, keep it in Git LFS, or treat every file as text. */
async function keepGitOffTarball(draft: Draft, tarball: string): Promise<void> {
  const repository = findRepository(tarball);
  if (!repository) return;
  const beside = (name: string): string => join(dirname(tarball), name);
  if ((await unlessGitIsMissing(ignoredAmong(repository, [tarball])))?.length)
    setGitRules(draft, beside(".gitignore"), TARBALL_RULE, [`!/${TARBALL}`]);
  if (await unlessGitIsMissing(isConverted(repository, tarball)))
    setGitRules(draft, beside(".gitattributes"), TARBALL_RULE, [`/${TARBALL} binary -filter`]);
}

/** Drafts the tarball, or its removal, and gives the words that say what the pipeline installs. */
async function draftPackage(
  draft: Draft,
  root: string,
  tarball: string,
  given: string | undefined,
): Promise<Record<string, string>> {
  const own = `./${relativePathInside(root, tarball) ?? ""}`;
  const spec = given === undefined ? own : packageSpecOf(given);
  if (given === undefined) {
    draft.write(tarball, await packWhip(draft.bytes(tarball)));
    await keepGitOffTarball(draft, tarball);
  } else if (spec !== own) {
    draft.remove(tarball);
    for (const name of [".gitignore", ".gitattributes"])
      setGitRules(draft, join(dirname(tarball), name), TARBALL_RULE, []);
  }
  const pin =
    given === undefined
      ? `The tarball pins Whip ${WHIP_VERSION}. To upgrade, run \`whip ci init\` again with --force.`
      : "Whip is packed first, as npm cannot install it globally from a git URL.";
  return { WHIP_SPEC: spec, WHIP_PIN: pin };
}

export async function writePipeline(
  found: Found,
  request: Request,
  { provider, force, packageSpec }: PipelineOptions,
): Promise<Pipeline> {
  const folder = dirname(found.kind === "app" ? found.manifestFile : found.configPath);
  const root = findRepository(folder)?.root ?? folder;
  const draft = new Draft();
  const { file, tarball, words, needsInclude } =
    provider === "github" ? await githubLayout(root) : gitlabLayout(root, draft);
  const existing = [file, tarball].flatMap((path) => {
    const content = draft.bytes(path);
    return content ? [{ file: path, name: basename(path), content }] : [];
  });
  const content = shipped("ci", `${provider}.yml`, {
    ...words,
    ...commandWords(found, root, request, provider),
    ...(await draftPackage(draft, root, tarball, packageSpec)),
  });
  if (!sameContent(draft.bytes(file) ?? "", content)) draft.write(file, content);

  const changed = draft.changedPaths;
  const replaced = existing.filter((each) => !draft.bytes(each.file)?.equals(each.content));
  const backups = backUpIfForced(folder, replaced, force);
  await draft.apply();
  return { file, changed, backups, needsInclude };
}
