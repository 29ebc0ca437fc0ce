import { readdirSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { redact } from "../../diagnostics/credentials.js";
import { failure } from "../../diagnostics/failure.js";
import { repositoryAt } from "../../git/repository.js";
import { localSettings } from "../../git/settings.js";
import { ifPresent, kindOf } from "../../support/file-system.js";
import { toPosix } from "../../support/paths.js";
import { shellPath } from "../../support/shell.js";
import { CONFIG_NAME } from "../config/config-file.js";
import { writeAll } from "../files/atomic.js";
import { type FoundLayout, type Platform, findLayout } from "./apps/find-layout.js";
import firstMachine from "./login.sm.txt";

/** `dir` is for an app whose build files say nothing. */
const APPS = [
  { name: "ios", language: "Swift", formats: ["swift", "swiftenum"], dir: "Sources/Flows" },
  {
    name: "android",
    language: "Kotlin",
    formats: ["kotlin", "kotlinenum"],
    dir: "app/src/main/kotlin/{package}",
  },
] as const;
const EXAMPLE_PACKAGE = "com.example.flows";

export type AppPaths = Partial<Record<Platform, string>>;

interface App {
  readonly name: Platform;
  readonly language: string;
  readonly formats: readonly string[];
  readonly dir: string;
  readonly folder: string;
  readonly layout?: FoundLayout;
}

function appsAt(root: string, paths: AppPaths): App[] {
  return APPS.flatMap((app) => {
    const given = paths[app.name];
    if (given === undefined) return [];
    const folder = resolve(root, given);
    if (kindOf(folder) !== "folder")
      throw failure(
        "missing-checkout",
        `--${app.name} names ${given}, which is not a folder.`,
        "Check the app out first: Whip never creates a checkout.",
      );
    const layout = findLayout(app.name, folder);
    const dir = layout ? layout.dir + (app.name === "android" ? "/{package}" : "") : app.dir;
    return { ...app, folder, layout, dir };
  });
}

function scalar(text: string): string {
  return /^[\w./][\w./-]*$/.test(text) && !/^null$/i.test(text) ? text : JSON.stringify(text);
}

async function remoteOf(folder: string): Promise<string | undefined> {
  const repository = repositoryAt(folder);
  const url =
    repository &&
    (await localSettings(repository).catch(() => undefined))?.get("remote.origin.url");
  return url === undefined ? undefined : redact(url);
}

async function checkoutLine(root: string, { name, folder }: App): Promise<string> {
  const [path, repo] = [scalar(toPosix(relative(root, folder)) || "."), await remoteOf(folder)];
  return `  ${name}: ${repo === undefined ? path : `{ path: ${path}, repo: ${scalar(repo)} }`}`;
}

async function configText(root: string, given: readonly App[]): Promise<string> {
  const checkouts = await Promise.all(given.map((app) => checkoutLine(root, app)));
  const repo = await remoteOf(root);
  const outputs = (given.length > 0 ? given : APPS).flatMap(({ name, formats, dir }) =>
    formats.map((format) =>
      given.length > 0
        ? `  - { checkout: ${name}, format: ${format}, dir: ${scalar(dir)} }`
        : `  - { format: ${format}, dir: generated/${name} }`,
    ),
  );
  return [
    "version: 1",
    "",
    "# Names the manifest, <name>.whip.lock, that each checkout commits.",
    `name: ${scalar(
      basename(root)
        .replace(/[^\w.-]+/g, "-")
        .replace(/^\W+/, "") || "flows",
    )}`,
    "",
    "# A glob or a list of them. Every path is relative to this file.",
    "sources: machines/*.sm",
    "",
    "# Where this project is, so that an app's CI can fetch the sources.",
    repo === undefined ? "# repo: git@example.com:shop/flows.git" : `repo: ${scalar(repo)}`,
    "",
    "# Where the apps usually are. `whip link NAME PATH` says otherwise for one computer.",
    "# For --fetch, write { path: ../app, repo: URL }.",
    ...(checkouts.length > 0
      ? ["checkouts:", ...checkouts]
      : ["# checkouts:", "#   ios: ../shop-ios", "#   android: ../shop-android"]),
    "",
    "# What to write where. Without a checkout, dir is beside this file.",
    "outputs:",
    ...outputs,
    "  # - { format: mermaid, dir: docs }",
    "",
  ].join("\n");
}

/** What was chosen for an app, and what is left to do there. */
function notesOn({ name, language, dir, folder, layout }: App, hasSources: boolean): string[] {
  if (!layout) return [];
  const { builtBy, kotlinPackage, leftToDo, build, below } = layout;
  const chosen = [`${name}: ${language} goes to ${dir}, for ${builtBy}.`];
  if (kotlinPackage !== undefined)
    chosen.push(
      hasSources
        ? `Give each source a package, such as \`%package ${kotlinPackage}\`.`
        : `The package is ${kotlinPackage}.`,
    );
  return [
    chosen.join(" "),
    ...leftToDo.map((step) => `  To do: ${step}`),
    `  To check for drift in its build, run \`whip integrate ${build}\` in ${shellPath(join(folder, below))}.`,
  ];
}

/** Writes `whip.yml`, and a first machine unless there is one. */
export async function initProject(
  root: string,
  paths: AppPaths,
): Promise<{ readonly written: string[]; readonly notes: string[] }> {
  const configPath = join(root, CONFIG_NAME);
  if (kindOf(configPath))
    throw failure(
      "already-initialized",
      `There is a ${CONFIG_NAME} here already.`,
      "Edit it, or run `whip link NAME PATH`.",
    );
  const hasSources = (ifPresent(() => readdirSync(join(root, "machines"))) ?? []).some((name) =>
    name.endsWith(".sm"),
  );
  const apps = appsAt(root, paths);
  const [kotlinPackage = EXAMPLE_PACKAGE] = apps.flatMap(
    ({ layout }) => layout?.kotlinPackage ?? [],
  );
  const machine = firstMachine.replace(EXAMPLE_PACKAGE, kotlinPackage);
  const writes = [
    { file: configPath, content: await configText(root, apps) },
    ...(hasSources ? [] : [{ file: join(root, "machines", "login.sm"), content: machine }]),
  ];
  writeAll(writes);
  return {
    written: writes.map(({ file }) => file),
    notes: apps.flatMap((app) => notesOn(app, hasSources)),
  };
}
