import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import { findRepository } from "../../../git/repository.js";
import { textAt } from "../../../support/file-system.js";
import { displayPath, relativePathInside } from "../../../support/paths.js";
import { shellWord } from "../../../support/shell.js";
import type { Found, Request } from "../../config/discover.js";
import { writeAll } from "../../files/atomic.js";
import { sameContent } from "../../files/content.js";
import { backUp } from "../../write/backups.js";
import { shipped } from "../shipped.js";

export const PROVIDERS = ["github", "gitlab"] as const;
export type Provider = (typeof PROVIDERS)[number];

export interface Pipeline {
  readonly file: string;
  readonly changed: boolean;
  /** Where the pipeline that it replaced was saved. */
  readonly backup?: string;
  /** The repository has a GitLab pipeline of its own, which must include this one. */
  readonly needsInclude: boolean;
}

const ROLES = {
  project:
    "This repository has the sources: --fetch clones each checkout that has a `repo` in whip.yml.",
  app: "This repository is an app: the sources are its submodule, or --fetch clones the `repo` in its manifest.",
};

/** The folder that the pipeline's commands run in, and the flags with which they find the project from there. */
function commandPlace(
  found: Found,
  root: string,
  { only }: Request,
): { readonly below: string; readonly flags: string } {
  const fromTop = (path: string): string => relativePathInside(root, path) || ".";
  const flags = only === undefined ? "" : ` --only ${shellWord(only)}`;
  if (found.kind === "app") return { below: fromTop(dirname(found.manifestFile)), flags: "" };
  if (found.foundBy === "folder") return { below: fromTop(dirname(found.configPath)), flags };
  return { below: ".", flags: ` --config ${shellWord(fromTop(found.configPath))}${flags}` };
}

export function writePipeline(
  provider: Provider,
  found: Found,
  request: Request,
  force: boolean,
): Pipeline {
  const folder = dirname(found.kind === "app" ? found.manifestFile : found.configPath);
  const root = findRepository(folder)?.root ?? folder;
  const { below, flags } = commandPlace(found, root, request);
  // The folder stands in quotes, and the flags in a plain YAML value.
  const unsafe = /\$/.exec(below) ?? /\$|: | #|\p{Cc}/u.exec(flags);
  if (unsafe)
    throw failure(
      "invalid-path",
      `A pipeline would misread the ${JSON.stringify(unsafe[0])} in ${unsafe.input.trim()}.`,
      "Rename that file or folder.",
    );
  const words: Record<string, string> = {
    WHIP_ROLE: ROLES[found.kind],
    WHIP_VERSION,
    WHIP_FOLDER: JSON.stringify(below),
    " WHIP_FLAGS": flags,
  };
  const content = shipped("ci", `${provider}.yml`).replace(
    /WHIP_(ROLE|VERSION|FOLDER)| WHIP_FLAGS/g,
    (word) => words[word] ?? word,
  );

  const main = textAt(join(root, ".gitlab-ci.yml"));
  const apart =
    provider === "gitlab" &&
    main !== undefined &&
    !sameContent(main, content) &&
    !(
      force &&
      main.startsWith(content.split("\n", 1).join("")) &&
      main.match(/^\S+:/gm)?.length === 1
    );
  const file = join(
    root,
    provider === "github"
      ? ".github/workflows/whip.yml"
      : apart
        ? ".gitlab/whip.yml"
        : ".gitlab-ci.yml",
  );
  const existing = textAt(file);
  const changed = existing === undefined || !sameContent(existing, content);
  if (changed && existing !== undefined && !force)
    throw failure(
      "foreign-file",
      `${displayPath(file)} is there already, and differs.`,
      "Run again with --force, which keeps a backup.",
    );
  const replaced =
    changed && existing !== undefined ? [[basename(file), readFileSync(file)] as const] : [];
  const [backup] = backUp(folder, ".", replaced).values();
  if (changed) writeAll([{ file, content }]);
  return { file, changed, backup, needsInclude: apart && !main.includes(".gitlab/whip.yml") };
}
