// Puts the check into an app's build. Whip adds a file of its own, and never edits the app's build files.
import { basename, join, relative, resolve } from "node:path";
import { failure } from "../../../diagnostics/failure.js";
import { listOf } from "../../../diagnostics/wording.js";
import { namesIn, realPath } from "../../../support/file-system.js";
import { displayPath, relativePathInside, toPosix } from "../../../support/paths.js";
import { shellWord } from "../../../support/shell.js";
import type { Found, Request } from "../../config/discover.js";
import { loadProject } from "../../config/project.js";
import { nearestProjectOrApp } from "../../config/select-project.js";
import { sameContent } from "../../files/content.js";
import { WorkingTree } from "../../files/working-tree.js";
import { Draft } from "../editing/draft.js";
import { backUpIfForced } from "../editing/replacing.js";
import { shipped } from "../shipped.js";
import type { Build } from "./candidate.js";
import { findCandidates, rivalsAmong } from "./find-candidates.js";

interface Integration {
  /** A name that the app's folder must have in it, and the same in words. */
  readonly mark: RegExp;
  readonly markWords: string;
  /** Below the app's folder. The shipped file has the same name. */
  readonly path: string;
  readonly printList: (words: readonly string[]) => string;
  /** What the user adds to the build. */
  readonly steps: readonly string[];
}

const quotedList = (quote: string, words: readonly string[]): string =>
  words
    .map((word) => quote + word.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote)
    .join(", ");

const INTEGRATIONS: Readonly<Record<Build, Integration>> = {
  xcode: {
    mark: /\.xcodeproj$|^Project\.swift$|^project\.ya?ml$/,
    markWords: "Xcode project, Project.swift or project.yml",
    path: "whip-check.sh",
    printList: (words) => words.map(shellWord).join(" "),
    steps: [
      "In the app's target, add a Run Script phase above Compile Sources, with this script:",
      '  sh "$SRCROOT/whip-check.sh"',
      'Add $(SRCROOT) to its Input Files, and turn off "Based on dependency analysis".',
      "Add the build setting USE_RECURSIVE_SCRIPT_INPUTS_IN_SCRIPT_PHASES = YES.",
    ],
  },
  swiftpm: {
    mark: /^Package\.swift$/,
    markWords: "Package.swift",
    path: "Plugins/WhipCheck/WhipCheck.swift",
    printList: (words) => quotedList('"', words),
    steps: [
      "Add this to the targets in Package.swift, and then run `swift package whip-check`:",
      '  .plugin(name: "WhipCheck", capability: .command(intent: .custom(verb: "whip-check", description: "Check for drift"))),',
    ],
  },
  gradle: {
    mark: /^settings\.gradle(\.kts)?$/,
    markWords: "settings.gradle or settings.gradle.kts",
    path: "gradle/whip.gradle",
    printList: (words) => quotedList("'", words),
    steps: [
      "Add this line to the module's build.gradle.kts. Its builds then run the task whipCheck:",
      '  apply(from = "$rootDir/gradle/whip.gradle")',
      "In a build.gradle, the line is:",
      '  apply from: "$rootDir/gradle/whip.gradle"',
    ],
  },
};

/** A phase that is added in Xcode would be lost when one of these generates the project again. They go by their files. */
const GENERATOR_STEPS: readonly (readonly [RegExp, readonly string[]])[] = [
  [
    /^Project\.swift$/,
    [
      "Add these to the app's target in Project.swift, and then run `tuist generate`:",
      '  scripts: [.pre(script: "sh \\"$SRCROOT/whip-check.sh\\"", name: "Whip", inputPaths: ["$(SRCROOT)"], basedOnDependencyAnalysis: false)],',
      '  settings: .settings(base: ["USE_RECURSIVE_SCRIPT_INPUTS_IN_SCRIPT_PHASES": "YES"])',
    ],
  ],
  [
    /^project\.ya?ml$/,
    [
      "Add these to the app's target in project.yml, and then run `xcodegen`:",
      "  preBuildScripts:",
      "    - name: Whip",
      '      script: sh "$SRCROOT/whip-check.sh"',
      "      inputFiles: [$(SRCROOT)]",
      "      basedOnDependencyAnalysis: false",
      "  settings:",
      "    USE_RECURSIVE_SCRIPT_INPUTS_IN_SCRIPT_PHASES: YES",
    ],
  ],
];

function stepsIn(folder: string, build: Build): readonly string[] {
  const names = build === "xcode" ? namesIn(folder) : [];
  const generator = GENERATOR_STEPS.find(([file]) => names.some((name) => file.test(name)));
  return generator?.[1] ?? INTEGRATIONS[build].steps;
}

/** The current folder if it has the build's files. Otherwise it is the one below that has the app. */
function buildFolderFrom(cwd: string, build: Build): string {
  const { mark, markWords } = INTEGRATIONS[build];
  if (namesIn(cwd).some((name) => mark.test(name))) return cwd;
  const candidates = findCandidates(build === "gradle" ? "android" : "ios", cwd).filter(
    (candidate) => candidate.build === build,
  );
  const rivals = rivalsAmong(candidates);
  const folders = [...new Set(rivals.map(({ buildFolder }) => buildFolder))];
  const [only = "."] = folders;
  if (folders.length === 1 && only !== ".") return join(cwd, only);
  throw failure(
    "usage",
    `There is no ${markWords} in this folder.`,
    folders.length > 1
      ? `Run the command in the app that you mean: ${listOf(folders, "or")}.`
      : "Run the command in the app, beside that.",
  );
}

/** The innermost checkout that holds the folder. */
async function checkoutAround(configPath: string, { cwd, overrides }: Request): Promise<string> {
  const { checkouts } = await loadProject(new WorkingTree(), { configPath, overrides });
  const [innermost] = checkouts
    .filter(
      ({ folder }) =>
        folder !== undefined && relativePathInside(folder, realPath(cwd)) !== undefined,
    )
    .sort((a, b) => (b.folder?.length ?? 0) - (a.folder?.length ?? 0));
  if (innermost) return innermost.name;
  throw failure(
    "unknown-checkout",
    `This folder is in none of the checkouts of ${displayPath(configPath)}.`,
    "Run the command in the app, or name its checkout with --only.",
  );
}

/** The flags with which a check in the app's folder covers that app, and no other. */
async function flagsFor(found: Found, request: Request): Promise<string[]> {
  const config = (path: string): string =>
    `--config=${toPosix(relative(realPath(request.cwd), path))}`;
  if (found.kind === "app")
    return found.foundBy === "flag" && found.configPath !== undefined
      ? [config(found.configPath)]
      : [];
  const only = request.only ?? (await checkoutAround(found.configPath, request));
  return [...(found.foundBy === "folder" ? [] : [config(found.configPath)]), `--only=${only}`];
}

export interface Integrated {
  readonly file: string;
  readonly isWritten: boolean;
  readonly backup?: string;
  readonly steps: readonly string[];
}

export async function integrate(build: Build, given: Request, force: boolean): Promise<Integrated> {
  const { path, printList } = INTEGRATIONS[build];
  const cwd = buildFolderFrom(given.cwd, build);
  const request = { ...given, cwd, config: given.config && resolve(given.cwd, given.config) };
  const steps = stepsIn(cwd, build);
  const flags = await flagsFor(await nearestProjectOrApp(request), request);
  if (/\p{Cc}/u.test(flags.join("")))
    throw failure(
      "invalid-path",
      `A build file cannot hold the control character in ${flags.join(" ")}.`,
      "Rename that file or folder.",
    );
  const content = shipped("ci", basename(path), {
    WHIP_ARGUMENTS: printList(["check", "--reporter=xcode", ...flags]),
  });

  const [file, draft] = [join(cwd, path), new Draft()];
  const existing = draft.bytes(file);
  if (existing && sameContent(existing, content)) return { file, isWritten: false, steps };
  const [backup] = backUpIfForced(
    cwd,
    existing ? [{ file, name: path, content: existing }] : [],
    force,
  );
  draft.write(file, content);
  await draft.apply();
  return { file, isWritten: true, backup, steps };
}
