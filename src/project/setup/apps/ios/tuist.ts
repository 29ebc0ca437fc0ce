// Tuist generates an Xcode project from Project.swift.
import { posix } from "node:path";
import type { AppFiles } from "../build-files.js";
import type { Candidate, Role } from "../candidate.js";
import { MAKE_PUBLIC, lacksObservation, stepsForIos } from "./requirements.js";
import { mainFolderAmong } from "./source-folders.js";
import { type Call, callsIn, stringsIn } from "./swift-calls.js";

const MANIFEST = "Project.swift";
const GENERATE = "Run `tuist generate` after `whip generate`, and whenever a chart is added.";
const IOS_VERSION = /(?:\.iOS\(\s*(?:targetVersion:\s*)?|\biOS:\s*)"([\d.]+)"/;

function roleOf({ labelled }: Call): Role | undefined {
  const product = /\.(\w+)/.exec(labelled.get("product") ?? "")?.[1] ?? "";
  const platforms = labelled.get("destinations") ?? labelled.get("platform") ?? "";
  const isForIos =
    /\.(iOS|iPhone|iPad)\b/.test(platforms) || !/\.(mac|tv|watch|vision|apple)/.test(platforms);
  if (product === "app") return isForIos ? "app" : "app for another device";
  return /framework$|library$/i.test(product) && isForIos ? "library" : undefined;
}

/** The folder with Tuist's own settings, from which a path that begins with `//` starts. */
function tuistRootOf(app: AppFiles, folder: string): string {
  const isRoot = app.hasFolder(folder, "Tuist") || app.text(folder, "Tuist.swift") !== undefined;
  return isRoot || folder === "." ? folder : tuistRootOf(app, posix.dirname(folder));
}

/** The folder that each glob starts in, and whether it takes in the folders below. */
function globbedFolders(
  app: AppFiles,
  folder: string,
  code: string,
  argument = "",
): Map<string, boolean> {
  const globs = stringsIn(argument.replace(/\bexcluding:\s*(\[[^\]]*\]|"[^"]*")/g, ""), code);
  return new Map(
    globs.map((glob) => {
      const isFromRoot = glob.startsWith("//") || argument.includes(`relativeToRoot("${glob}"`);
      const start = glob.replace(/(^|\/)[^/]*[*?{[].*/, "");
      const path = posix.join(isFromRoot ? tuistRootOf(app, folder) : folder, start, ".");
      return [path, start === glob || glob.includes("**")];
    }),
  );
}

export function tuistCandidates(
  app: AppFiles,
  folder: string,
  names: readonly string[],
): Candidate[] {
  const code = (names.includes(MANIFEST) && app.code(folder, MANIFEST)) || "";
  // An app may have a model of this name.
  if (!/\bimport ProjectDescription|\blet project\b[^=\n]*=\s*(Project)?[.(]/.test(code)) return [];
  const file = posix.join(folder, MANIFEST);
  const calls = callsIn(code);
  const [projectName = posix.basename(posix.join(app.root, folder))] = stringsIn(
    calls.find(({ labelled }) => labelled.has("name"))?.labelled.get("name"),
    code,
  );

  const candidateOf = (role: Role, labelled: Call["labelled"] = new Map()): Candidate => {
    const [name = projectName] = stringsIn(labelled.get("name"), code);
    const [globbed, buildable] = ["sources", "buildableFolders"].map((label) =>
      globbedFolders(app, folder, code, labelled.get(label)),
    );
    const folders = new Map([...(globbed ?? []), ...(buildable ?? [])]);
    const [firstNamed] = [...folders.keys()].filter((path) => !path.endsWith(".swift"));
    const known = mainFolderAmong(app, name, [...folders.keys()]) ?? firstNamed;
    const usual = [
      "Sources",
      `${name}/Sources`,
      `Targets/${name}/Sources`,
      `Sources/${name}`,
      name,
    ];
    const likely = usual.find((path) => app.hasFolder(folder, path)) ?? "Sources";
    const own = labelled.get("deploymentTargets") ?? labelled.get("deploymentTarget") ?? "";
    const version = (IOS_VERSION.exec(own) ?? IOS_VERSION.exec(code))?.[1];
    return {
      name,
      builtBy: `the target ${name} of ${file}`,
      role,
      distinction: name === projectName ? "it is named like its project" : undefined,
      sources: known ?? posix.join(folder, likely),
      isFlat: folders.get(known ?? "") === false,
      doubt: known === undefined ? `${file} computes the target's sources` : undefined,
      leftToDo: () => [
        ...(buildable?.has(known ?? "") ? [] : [GENERATE]),
        ...(role === "library" ? [MAKE_PUBLIC] : []),
        ...stepsForIos([version]),
      ],
      needsCombine: lacksObservation([version]),
      build: "xcode",
      buildFolder: folder,
    };
  };
  // A dependency on a package has a product too, which is a string.
  const targets = calls.filter(({ labelled }) => /^\s*\./.test(labelled.get("product") ?? ""));
  if (targets.length === 0)
    return [
      candidateOf(/\.(make)?app\b/i.test(code) || /app$/i.test(projectName) ? "app" : "library"),
    ];
  return targets.flatMap((target) => {
    const role = roleOf(target);
    return role ? candidateOf(role, target.labelled) : [];
  });
}
