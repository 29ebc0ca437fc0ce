// Each hook manager, with a team's own hook that leaves a line in the file $RAN whenever it runs.
import {
  chmodSync,
  existsSync,
  lstatSync,
  readFileSync,
  readdirSync,
  readlinkSync,
  rmSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { ENV, must, run, runWhip } from "./run.js";
import { ROOT, read, scratch, write } from "./scratch.js";
import { commitAll, monorepo } from "./shop.js";
import { TOOLS } from "./tools.js";

export const TEAM_HOOK = 'echo ran >> "$RAN"';
export const HUSKY_9 = `node ${join(ROOT, "node_modules/husky/bin.js")}`;
const HUSKY_8 = `node ${join(TOOLS, "husky8/lib/bin.js")} install`;
const HUSKY_8_HEAD = '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n\n';
const LEFTHOOK = join(TOOLS, `lefthook-${process.platform}-${process.arch}/bin`);

export const json = (value) => `${JSON.stringify(value, undefined, 2)}\n`;
const prepared = (prepare) => json({ private: true, scripts: { prepare } });

/** `setUp` is what a teammate runs after a clone. Files that start with `#!` are made executable. */
export const MANAGERS = {
  "husky 9": {
    files: { "package.json": prepared("husky"), ".husky/pre-commit": `# ours\n${TEAM_HOOK}\n` },
    setUp: HUSKY_9,
  },
  "husky 9 in a subfolder": {
    files: {
      "web/package.json": prepared("cd .. && husky web/.husky"),
      "web/.husky/pre-commit": `cd web\n${TEAM_HOOK}`,
    },
    setUp: `${HUSKY_9} web/.husky`,
  },
  "husky 8": {
    files: {
      "package.json": prepared("husky install"),
      ".husky/pre-commit": `${HUSKY_8_HEAD}${TEAM_HOOK}\n`,
    },
    setUp: HUSKY_8,
  },
  "husky 8 in a subfolder": {
    files: {
      "web/package.json": prepared("cd .. && husky install web/hooks"),
      "web/hooks/pre-commit": `${HUSKY_8_HEAD}cd web && ${TEAM_HOOK}\n`,
    },
    setUp: `${HUSKY_8} web/hooks`,
  },
  lefthook: {
    files: {
      "lefthook.yml": `# Ours.\npre-commit:\n  commands:\n    team: # counts\n      run: ${TEAM_HOOK}\n\n# The end.\n`,
    },
    setUp: "lefthook install",
  },
  "the pre-commit framework": {
    needs: ["pre-commit"],
    files: {
      ".pre-commit-config.yaml": `repos:\n-   repo: local # ours\n    hooks:\n    -   id: team\n        name: team\n        entry: sh -c '${TEAM_HOOK}'\n        language: system\n        always_run: true\n`,
    },
    setUp: "pre-commit install",
  },
  "simple-git-hooks": {
    files: {
      "package.json": json({ "simple-git-hooks": { "pre-commit": TEAM_HOOK }, private: true }),
    },
    setUp: `node ${join(TOOLS, "simple-git-hooks/cli.js")}`,
  },
  "a tracked folder": {
    files: { ".githooks/pre-commit": `#!/bin/sh\n${TEAM_HOOK}\nexit 0\n` },
    setUp: "git config core.hooksPath .githooks",
  },
};

export function writeScripts(folder, files) {
  write(folder, files);
  for (const [path, text] of Object.entries(files))
    if (String(text).startsWith("#!")) chmodSync(join(folder, path), 0o755);
  return folder;
}

/** Someone's computer: their own global git config, and the managers on the PATH. Whip is not. */
export function computer(t, more = {}) {
  const home = scratch(t, { gitconfig: read(ENV.GIT_CONFIG_GLOBAL) });
  const env = {
    RAN: join(home, "ran"),
    GIT_CONFIG_GLOBAL: join(home, "gitconfig"),
    PRE_COMMIT_HOME: join(home, "pre-commit"),
    PATH: LEFTHOOK + delimiter + ENV.PATH,
    ...more,
  };
  return {
    home,
    env,
    sh: (folder, command) => must(folder, "sh", ["-c", command], env),
    whip: (folder, ...args) => runWhip(folder, args, env),
    /** Commits everything through the hooks. `ran` counts the runs of the team's hook. */
    async commit(folder, extra = {}) {
      rmSync(env.RAN, { force: true });
      const result = await run(folder, "sh", ["-c", "git add -A && git commit -qm Change"], {
        ...env,
        ...extra,
      });
      return { ...result, ran: existsSync(env.RAN) ? read(env.RAN).split("\n").length - 1 : 0 };
    },
  };
}

/** A committed project in which a manager is set up. */
export async function managed(t, { files = {}, setUp = "true" }) {
  const [folder, dev] = [writeScripts(await monorepo(t), files), computer(t)];
  await commitAll(folder);
  await dev.sh(folder, setUp);
  return { folder, dev };
}

/** Every file's mode and bytes, and every folder. Of `.git`, it has the hooks and the settings. */
export function snapshot(folder) {
  const describe = (path) => {
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) return `link to ${readlinkSync(path)}`;
    return stats.isFile() ? `${stats.mode.toString(8)} ${readFileSync(path, "latin1")}` : "folder";
  };
  return Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => !/^\.whip(\/|$)|^\.git\/(?!hooks|config$)/.test(path))
      .map((path) => [path, describe(join(folder, path))]),
  );
}
