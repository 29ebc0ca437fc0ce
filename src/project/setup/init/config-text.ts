// The first whip.yml of a project.
import { basename, relative } from "node:path";
import { redact } from "../../../diagnostics/credentials.js";
import { repositoryAt } from "../../../git/repository.js";
import { localSettings } from "../../../git/settings.js";
import { toPosix } from "../../../support/paths.js";
import { PLATFORMS, type Platform } from "../apps/candidate.js";
import type { Home } from "./homes.js";

const FORMATS = { ios: ["swift", "swiftenum"], android: ["kotlin", "kotlinenum"] } as const;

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

async function checkoutLine(root: string, name: string, folder: string): Promise<string> {
  const [path, repo] = [scalar(toPosix(relative(root, folder)) || "."), await remoteOf(folder)];
  return `  ${name}: ${repo === undefined ? path : `{ path: ${path}, repo: ${scalar(repo)} }`}`;
}

/** The second format of each platform is for the enums of classic sources. */
function outputLinesFor(
  platform: Platform,
  place: (format: string) => string,
  needsCombine = false,
): string[] {
  const [code, enums] = FORMATS[platform];
  return [
    `  - { ${place(code)}, support: shared${needsCombine ? ", observe: combine" : ""} }`,
    `  - { ${place(enums)} }`,
  ];
}

function outputLines(homes: readonly Home[]): string[] {
  if (homes.length === 0)
    return PLATFORMS.flatMap((platform) =>
      outputLinesFor(platform, (format) => `format: ${format}, dir: generated/${platform}`),
    );
  return homes.flatMap(({ platform, checkout, dir, chosen }) =>
    outputLinesFor(
      platform,
      (format) => `checkout: ${checkout}, format: ${format}, dir: ${scalar(dir)}`,
      chosen?.needsCombine,
    ),
  );
}

export async function configText(root: string, homes: readonly Home[]): Promise<string> {
  const folders = new Map(homes.map(({ checkout, folder }) => [checkout, folder]));
  const checkouts = await Promise.all(
    [...folders].map(([name, folder]) => checkoutLine(root, name, folder)),
  );
  const repo = await remoteOf(root);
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
    ...outputLines(homes),
    "  # - { format: mermaid, dir: docs }",
    "",
  ].join("\n");
}
