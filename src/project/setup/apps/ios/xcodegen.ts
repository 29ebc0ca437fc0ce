// XcodeGen generates an Xcode project from project.yml, and the files that it includes.
import { posix } from "node:path";
import { parse } from "yaml";
import { isRecord } from "../../../../support/json.js";
import type { AppFiles } from "../build-files.js";
import type { Candidate, Role } from "../candidate.js";
import { MAKE_PUBLIC, lacksObservation, stepsForIos } from "./requirements.js";
import { mainFolderAmong } from "./source-folders.js";
import { layered, readXcconfig, settingOf } from "./xcconfig.js";

const SPECS = ["project.yml", "project.yaml", "project.json"];
const GENERATE = "Run `xcodegen` after `whip generate`, and whenever a chart is added.";
const DEPLOYMENT_TARGET = "IPHONEOS_DEPLOYMENT_TARGET";

/** A spec, a target or a template as one file has it. Its paths start from `folder`. */
interface Part {
  readonly value: unknown;
  readonly folder: string;
}

function at(value: unknown, ...keys: readonly string[]): unknown {
  return keys.reduce((each, key) => (isRecord(each) ? each[key] : undefined), value);
}

/** XcodeGen takes one item for a list of one. */
function itemsOf(value: unknown): unknown[] {
  return value === undefined ? [] : [value].flat();
}

/** An include or a source is a path, or has one. */
function pathOf(item: unknown): string | undefined {
  const path = at(item, "path") ?? item;
  return typeof path === "string" ? path : undefined;
}

/** The spec's files, each after those that it includes. */
function readSpec(app: AppFiles, file: string, folder: string, seen = new Set<string>()): Part[] {
  if (seen.has(file)) return [];
  seen.add(file);
  let value: unknown;
  try {
    const options = {
      schema: "failsafe",
      merge: true,
      uniqueKeys: false,
      logLevel: "error",
    } as const;
    value = parse(app.text(file) ?? "", options);
  } catch {
    return [];
  }
  const included = itemsOf(at(value, "include")).flatMap((item) => {
    const path = posix.join(posix.dirname(file), pathOf(item) ?? "");
    const from = at(item, "relativePaths") === "false" ? folder : posix.dirname(path);
    return at(item, "enable") === "false" ? [] : readSpec(app, path, from, seen);
  });
  return [...included, { value, folder }];
}

function partsAt(parts: readonly Part[], ...keys: readonly string[]): Part[] {
  return parts
    .map(({ value, folder }) => ({ value: at(value, ...keys), folder }))
    .filter(({ value }) => value !== undefined);
}

function lastText(parts: readonly Part[], ...keys: readonly string[]): string | undefined {
  return partsAt(parts, ...keys)
    .flatMap(({ value }) => (isRecord(value) ? [] : itemsOf(value).join(" ")))
    .at(-1);
}

/** A target's parts, after those of its templates. */
function withTemplates(
  spec: readonly Part[],
  own: readonly Part[],
  seen = new Set<string>(),
): Part[] {
  const names = partsAt(own, "templates").flatMap(({ value }) => itemsOf(value).map(String));
  const inherited = names.flatMap((name) =>
    seen.has(name)
      ? []
      : withTemplates(spec, partsAt(spec, "targetTemplates", name), seen.add(name)),
  );
  return [...inherited, ...own];
}

function roleOf(target: readonly Part[]): Role | undefined {
  const type = lastText(target, "type") ?? "";
  const platforms = lastText(target, "supportedDestinations") ?? lastText(target, "platform");
  const isForIos = /iOS|auto/.test(platforms ?? "iOS");
  if (type === "application") return isForIos ? "app" : "app for another device";
  return /^(framework|library)/.test(type) && isForIos ? "library" : undefined;
}

/** The deployment target that a spec, or a target, sets in any of the ways that XcodeGen has. */
function iosVersionIn(app: AppFiles, parts: readonly Part[]): string | undefined {
  const files = partsAt(parts, "configFiles").flatMap(({ value, folder }) =>
    Object.values(isRecord(value) ? value : {}).map((path) => posix.join(folder, String(path))),
  );
  return (
    lastText(parts, "settings", "base", DEPLOYMENT_TARGET) ??
    lastText(parts, "settings", DEPLOYMENT_TARGET) ??
    settingOf(layered(files.flatMap((file) => readXcconfig(app, file))), DEPLOYMENT_TARGET) ??
    lastText(parts, "deploymentTarget", "iOS") ??
    lastText(parts, "deploymentTarget") ??
    lastText(parts, "options", "deploymentTarget", "iOS")
  );
}

function candidateOf(
  app: AppFiles,
  file: string,
  spec: readonly Part[],
  name: string,
): Candidate[] {
  const target = withTemplates(spec, partsAt(spec, "targets", name));
  const role = roleOf(target);
  if (!role) return [];
  const filledIn = (path: string): string =>
    path.replace(/\$\{(\w+)\}/g, (whole, key: string) =>
      key === "target_name" ? name : (lastText(target, "templateAttributes", key) ?? whole),
    );
  const defaultType = lastText(spec, "options", "defaultSourceDirectoryType");
  const types = new Map(
    partsAt(target, "sources").flatMap(({ value, folder }) =>
      itemsOf(value)
        .filter(
          (item) =>
            (at(item, "buildPhase") ?? "sources") === "sources" && at(item, "type") !== "folder",
        )
        .map((item) => [
          posix.join(folder, filledIn(pathOf(item) ?? ".."), "."),
          at(item, "type") ?? defaultType,
        ]),
    ),
  );
  const known = mainFolderAmong(app, name, [...types.keys()]);
  const top = posix.dirname(file);
  return [
    {
      name,
      builtBy: `the target ${name} of ${file}`,
      role,
      distinction: name === lastText(spec, "name") ? "it is named like its project" : undefined,
      sources: known ?? posix.join(top, name),
      doubt: known === undefined ? "the target has no folder among its sources" : undefined,
      leftToDo: (dir) => [
        ...(known === undefined ? [`Add ${dir} to the target's \`sources\` in ${file}.`] : []),
        ...(types.get(known ?? "") === "syncedFolder" ? [] : [GENERATE]),
        ...(role === "library" ? [MAKE_PUBLIC] : []),
        ...(role === "app for another device"
          ? []
          : stepsForIos([iosVersionIn(app, target) ?? iosVersionIn(app, spec)])),
      ],
      needsCombine:
        role !== "app for another device" &&
        lacksObservation([iosVersionIn(app, target) ?? iosVersionIn(app, spec)]),
      build: "xcode",
      buildFolder: top,
    },
  ];
}

export function xcodeGenCandidates(
  app: AppFiles,
  folder: string,
  names: readonly string[],
): Candidate[] {
  const name = SPECS.find((each) => names.includes(each));
  if (name === undefined) return [];
  const file = posix.join(folder, name);
  const spec = readSpec(app, file, folder);
  const targets = partsAt(spec, "targets").flatMap(({ value }) =>
    Object.keys(isRecord(value) ? value : {}),
  );
  return [...new Set(targets)].flatMap((target) => candidateOf(app, file, spec, target));
}
