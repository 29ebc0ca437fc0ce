// Package.swift is a program, and running it needs Swift. So this reads the literals in its calls.
import { join, posix } from "node:path";
import { kindOf, namesIn } from "../../../support/file-system.js";
import { LEAST_IOS, type Layout, buildFile, withoutComments } from "./layout.js";

interface Call {
  readonly callee: string;
  readonly within?: Call;
  /** The first string after each label. */
  readonly labelled: Map<string, string | undefined>;
  label?: string;
}

/** Where SwiftPM looks for a target that has no `path`. */
const SOURCE_FOLDERS = ["Sources", "Source", "src", "srcs"];

function callsIn(code: string): Call[] {
  const calls: Call[] = [];
  let open: Call | undefined;
  for (const [token, word, after, text] of code.matchAll(
    /(\w+)\s*([(:])?|"((?:[^"\\\n]|\\.)*)"?|[()]/g,
  )) {
    if (token === "(" || after === "(") {
      open = { callee: word ?? "", within: open, labelled: new Map() };
      calls.push(open);
    } else if (token === ")") open = open?.within;
    else if (open && word !== undefined && after === ":") {
      open.label = word;
      open.labelled.set(word, undefined);
    } else if (open?.label !== undefined && text !== undefined && !text.includes("\\"))
      open.labelled.set(open.label, open.labelled.get(open.label) ?? text);
  }
  return calls;
}

/** A target called Flows, or else the package's namesake, or else its first product's, or else the first. */
function chooseTarget(calls: readonly Call[]): Call | undefined {
  const valueIn = (callee: RegExp, label: string): string | undefined =>
    calls.find((call) => callee.test(call.callee))?.labelled.get(label);
  // Inside a target's dependencies, `.target(name:)` only refers to one.
  const targets = calls.filter(
    ({ callee, within, labelled }) =>
      /^(target|executableTarget)$/.test(callee) &&
      labelled.get("name") !== undefined &&
      !/[tT]arget$|^(plugin|macro)$/.test(within?.callee ?? ""),
  );
  const preferred = [
    "Flows",
    valueIn(/^Package$/, "name"),
    valueIn(/^(library|executable)$/, "targets"),
  ];
  return (
    preferred.flatMap((name) =>
      targets.filter(({ labelled }) => labelled.get("name") === name),
    )[0] ?? targets[0]
  );
}

export function swiftPackageLayout(folder: string): Layout | undefined {
  const code = withoutComments(buildFile(folder, "Package.swift") ?? "");
  const calls = callsIn(code);
  const target = chooseTarget(calls)?.labelled;
  const name = target?.get("name");
  if (!target || name === undefined) return undefined;
  const sources = SOURCE_FOLDERS.find((each) => kindOf(join(folder, each, name)) === "folder");
  // A package's only target may keep its files in Sources itself.
  const isFlat =
    sources === undefined &&
    namesIn(join(folder, "Sources")).some((file) => file.endsWith(".swift"));
  const top = target.get("path") ?? (isFlat ? "Sources" : `${sources ?? "Sources"}/${name}`);
  const [, ios = "0"] = /\.iOS\(\s*(?:\.v|")(\d+)/.exec(code) ?? [];
  return {
    dir: posix.join(top, name === "Flows" ? "" : "Flows"),
    builtBy: `the target ${name} of Package.swift`,
    build: "swiftpm",
    leftToDo: [
      ...(name === "Flows" || calls.some(({ callee }) => callee === "library")
        ? ["Add `%access public` to each chart that code outside that target uses."]
        : []),
      ...(target.has("sources")
        ? [`Add the folder to the \`sources\` of the target ${name}.`]
        : []),
      ...(Number(ios) < LEAST_IOS
        ? [
            `Set \`platforms: [.iOS(.v${LEAST_IOS}), .macOS(.v14)]\` or later in Package.swift, as charts use Observation.`,
          ]
        : []),
    ],
  };
}
