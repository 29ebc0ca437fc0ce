import { readdirSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { redact } from "../../diagnostics/credentials.js";
import { failure } from "../../diagnostics/failure.js";
import { repositoryAt } from "../../git/repository.js";
import { localSettings } from "../../git/settings.js";
import { ifPresent, kindOf } from "../../support/file-system.js";
import { toPosix } from "../../support/paths.js";
import { CONFIG_NAME } from "../config/config-file.js";
import { writeAll } from "../files/atomic.js";
import firstMachine from "./login.sm.txt";

const APPS = [
  { name: "ios", formats: ["swift", "swiftenum"], dir: "Sources/Flows" },
  { name: "android", formats: ["kotlin", "kotlinenum"], dir: "app/src/main/kotlin/{package}" },
] as const;

export type AppPaths = Partial<Record<(typeof APPS)[number]["name"], string>>;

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

async function checkoutLine(root: string, name: string, given: string): Promise<string> {
  const folder = resolve(root, given);
  if (kindOf(folder) !== "folder")
    throw failure(
      "missing-checkout",
      `--${name} names ${given}, which is not a folder.`,
      "Check the app out first: Whip never creates a checkout.",
    );
  const [path, repo] = [scalar(toPosix(relative(root, folder)) || "."), await remoteOf(folder)];
  return `  ${name}: ${repo === undefined ? path : `{ path: ${path}, repo: ${scalar(repo)} }`}`;
}

async function configText(root: string, paths: AppPaths): Promise<string> {
  const given = APPS.filter(({ name }) => paths[name] !== undefined);
  const checkouts = await Promise.all(
    given.map(({ name }) => checkoutLine(root, name, paths[name] ?? "")),
  );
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

/** Writes `whip.yml`, and a first machine unless there is one. Gives the files that it wrote. */
export async function initProject(root: string, paths: AppPaths): Promise<string[]> {
  const configPath = join(root, CONFIG_NAME);
  if (kindOf(configPath))
    throw failure(
      "already-initialized",
      `There is a ${CONFIG_NAME} here already.`,
      "Edit it, or run `whip link NAME PATH`.",
    );
  const hasSources = ifPresent(() => readdirSync(join(root, "machines")))?.some((name) =>
    name.endsWith(".sm"),
  );
  const writes = [
    { file: configPath, content: await configText(root, paths) },
    ...(hasSources ? [] : [{ file: join(root, "machines", "login.sm"), content: firstMachine }]),
  ];
  writeAll(writes);
  return writes.map(({ file }) => file);
}
