import { posix } from "node:path";
import type { AppFiles } from "../build-files.js";
import type { Candidate } from "../candidate.js";
import { IOS_WITH_OBSERVATION, LEAST_IOS, MAKE_PUBLIC, lacksObservation } from "./requirements.js";
import { type Call, callsIn, stringsIn } from "./swift-calls.js";

const MANIFEST = "Package.swift";
/** Where SwiftPM looks for a target that has no `path`. */
const SOURCE_FOLDERS = ["Sources", "Source", "src", "srcs"];

/** Inside a target's dependencies, `.target(name:)` only refers to one. */
function isTarget({ callee, within }: Call): boolean {
  return (
    /^(target|executableTarget)$/.test(callee) &&
    !/[tT]arget$|^(plugin|macro)$/.test(within?.callee ?? "")
  );
}

function defaultFolder(app: AppFiles, folder: string, name: string): string {
  const parent = SOURCE_FOLDERS.find((each) => app.hasFolder(folder, each, name));
  if (parent !== undefined) return `${parent}/${name}`;
  // A package's only target may keep its files in Sources itself.
  const [names = []] = app.walk(posix.join(folder, "Sources"), 0).values();
  return names.some((file) => file.endsWith(".swift")) ? "Sources" : `Sources/${name}`;
}

/** A target called Flows comes first, then the package's namesake, and then its first product's. */
export function packageCandidates(
  app: AppFiles,
  folder: string,
  names: readonly string[],
): Candidate[] {
  const code = (names.includes(MANIFEST) && app.code(folder, MANIFEST)) || "";
  const calls = callsIn(code);
  const textOf = (call: Call | undefined, label: string): string | undefined =>
    stringsIn(call?.labelled.get(label), code)[0];
  const firstOf = (callee: RegExp): Call | undefined =>
    calls.find((call) => callee.test(call.callee));
  const targets = new Map(calls.filter(isTarget).map((call) => [textOf(call, "name"), call]));
  const preferences = [
    ["Flows", "it is called Flows"],
    [textOf(firstOf(/^Package$/), "name"), "it is named like its package"],
    [textOf(firstOf(/^(library|executable)$/), "targets"), "it is the package's first product"],
  ];
  const [preferred, distinction] = preferences.find(([name]) => name && targets.has(name)) ?? [];
  const [, ios] = /\.iOS\(\s*(?:\.v|")(\d+)/.exec(code) ?? [];
  const file = posix.join(folder, MANIFEST);

  const platformStep =
    ios === undefined
      ? `Set \`platforms: [.iOS(.v${IOS_WITH_OBSERVATION}), .macOS(.v14)]\` or later in ${file}, as charts use Observation.`
      : Number(ios) < LEAST_IOS &&
        `Set \`platforms: [.iOS(.v${LEAST_IOS}), .macOS(.v12)]\` or later in ${file}, which is the least that charts need.`;

  return [...targets].flatMap(([name, target]): Candidate[] => {
    const path = name && (textOf(target, "path") ?? defaultFolder(app, folder, name));
    if (!name || !path || posix.isAbsolute(path)) return [];
    const steps = [
      (name === "Flows" || firstOf(/^library$/)) && MAKE_PUBLIC,
      target.labelled.has("sources") && `Add the folder to the \`sources\` of the target ${name}.`,
      platformStep,
    ];
    return [
      {
        name,
        builtBy: `the target ${name} of ${file}`,
        role: "library",
        distinction: name === preferred ? distinction : undefined,
        sources: posix.join(folder, path),
        isFlat: name === "Flows",
        leftToDo: () => steps.filter((step) => typeof step === "string"),
        needsCombine: lacksObservation([ios]),
        build: "swiftpm",
        buildFolder: folder,
      },
    ];
  });
}
