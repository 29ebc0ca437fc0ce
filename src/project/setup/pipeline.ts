import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { failure } from "../../diagnostics/failure.js";
import { findRepository } from "../../git/repository.js";
import { textAt } from "../../support/file-system.js";
import { displayPath, relativePathInside } from "../../support/paths.js";
import { writeAll } from "../files/atomic.js";
import { sameContent } from "../files/content.js";
import { backUp } from "../write/backups.js";
import { shipped } from "./shipped.js";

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
  sources:
    "This repository has the sources: --fetch clones each checkout that has a `repo` in whip.yml.",
  app: "This repository is an app: the sources are its submodule, or --fetch clones the `repo` in its manifest.",
};

/** `folder` holds `whip.yml` or, in an app, the manifest. */
export function writePipeline(
  provider: Provider,
  folder: string,
  role: keyof typeof ROLES,
  force: boolean,
): Pipeline {
  const root = findRepository(folder)?.root ?? folder;
  const below = relativePathInside(root, folder) || ".";
  if (below.includes("$"))
    throw failure(
      "invalid-path",
      `A pipeline would expand the $ in ${below}.`,
      "Rename that folder.",
    );
  const words: Record<string, string> = {
    WHIP_ROLE: ROLES[role],
    WHIP_VERSION,
    WHIP_FOLDER: JSON.stringify(below),
  };
  const content = shipped("ci", `${provider}.yml`).replace(
    /WHIP_(ROLE|VERSION|FOLDER)/g,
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
