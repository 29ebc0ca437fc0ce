import { printable } from "../../diagnostics/problem.js";
import { count } from "../../diagnostics/wording.js";
import type { Difference } from "../../model/comparison.js";
import type { History, MachineChange } from "../../project/diff/history.js";
import type { Behaviour } from "../../proving/comparing/behaviour.js";
import { testBlockOf } from "../../proving/results.js";
import type { Colors } from "../terminal.js";

type ItemKind =
  | "added"
  | "removed"
  | "changed"
  | "warning"
  | "hint"
  | "impl"
  | "host"
  | "verdict"
  | "before"
  | "now";

/** How text or Markdown marks things up. */
interface Markup {
  /** Text from a source, which must stay text. */
  code(text: string): string;
  heading(text: string): string[];
  item(kind: ItemKind, text: string): string;
  block(lines: readonly string[]): string[];
}

const MOST_IDS = 5;
const NAMES: Partial<Record<Difference["what"], string>> = {
  entry: "Entry of",
  exit: "Exit of",
  guard: "guard of",
  target: "target of",
  action: "action of",
  order: "order of guards in",
  initial: "initial state of",
  regions: "regions of",
  work: "timers and tasks of",
};

function differenceLine({ what, where, before, after }: Difference, markup: Markup): string {
  const subject = `${NAMES[what] ?? what}${where === "" ? "" : ` ${markup.code(where)}`}`;
  if (before !== undefined && after !== undefined)
    return markup.item(
      "changed",
      `${subject}: ${markup.code(before || where)} → ${markup.code(after || where)}`,
    );
  const text = before ?? after ?? "";
  return markup.item(
    after === undefined ? "removed" : "added",
    text === "" ? subject : `${subject}: ${markup.code(text)}`,
  );
}

function behaviourLines(behaviour: Behaviour, markup: Markup): string[] {
  switch (behaviour.verdict) {
    case "same":
      return [markup.item("verdict", `same behaviour, in all ${behaviour.situations} situations`)];
    case "undecided":
      return [
        markup.item(
          "verdict",
          `could not decide whether a host can tell the versions apart. ${behaviour.reason}`,
        ),
      ];
    case "different": {
      const sights = (texts: readonly string[]): string =>
        texts.length > 0
          ? `it ${texts.map((text) => markup.code(text)).join(", ")}`
          : "it does none of that";
      return [
        markup.item("verdict", "a host can tell the versions apart, at the end of this run:"),
        ...markup.block(testBlockOf("the versions differ", behaviour.run)),
        markup.item("before", sights(behaviour.before)),
        markup.item("now", sights(behaviour.after)),
      ];
    }
  }
}

function machineLines(change: MachineChange, markup: Markup): string[] {
  const { name, source, kind, differences, implToWrite, implUnused, lostStates, movedIds } = change;
  const codes = (texts: readonly string[]): string =>
    texts.map((text) => markup.code(text)).join(", ");
  const host = change.isChart ? "host" : "impl";
  const ids = movedIds
    .slice(0, MOST_IDS)
    .map(
      ({ id, before, after }) =>
        `${id} was ${markup.code(before)} and is now ${after === undefined ? "invalid" : markup.code(after)}`,
    );
  return [
    ...markup.heading(`${markup.code(name)} (${markup.code(source)}): ${kind}`),
    ...(kind === "removed"
      ? []
      : differences.map((difference) => differenceLine(difference, markup))),
    ...(implToWrite.length > 0
      ? [markup.item(host, `each ${host} must now have ${codes(implToWrite)}`)]
      : []),
    ...(implUnused.length > 0 ? [markup.item(host, `no longer called: ${codes(implUnused)}`)] : []),
    ...(lostStates.length > 0
      ? [markup.item("warning", `stored snapshots in ${codes(lostStates)} no longer restore`)]
      : []),
    ...(change.lostSnapshots ?? []).map((which) =>
      markup.item("warning", `stored snapshots in which ${markup.code(which)} no longer restore`),
    ),
    ...(change.changedSnapshots ?? []).map((what) =>
      markup.item("warning", `after a stored snapshot is restored, ${markup.code(what)}`),
    ),
    ...(change.missingWas ?? []).map((declaration) =>
      markup.item("hint", `for a rename, keep stored snapshots with ${markup.code(declaration)}`),
    ),
    ...(change.behaviour ? behaviourLines(change.behaviour, markup) : []),
    ...(ids.length > 0
      ? [
          markup.item(
            "warning",
            `stored Kotlin ids change their meaning: ${ids.join("; ")}${movedIds.length > MOST_IDS ? `; and ${movedIds.length - MOST_IDS} more` : ""}`,
          ),
        ]
      : []),
    "",
  ];
}

function historyLines({ machines, notes }: History, markup: Markup): string[] {
  const summary =
    machines.length === 0
      ? "No change in behaviour."
      : `${count(machines.length, "machine")} changed.`;
  return [
    ...notes.flatMap((note) => [markup.code(note), ""]),
    ...machines.flatMap((change) => machineLines(change, markup)),
    summary,
  ];
}

export function historyText(
  history: History,
  { bold, green, red, yellow, cyan }: Colors,
): string[] {
  const paint = {
    added: green,
    removed: red,
    changed: cyan,
    warning: yellow,
    hint: bold,
    impl: bold,
    host: bold,
    verdict: bold,
    before: red,
    now: green,
  };
  return historyLines(history, {
    code: printable,
    heading: (text) => [bold(text)],
    item: (kind, text) => `  ${paint[kind](kind.padEnd(7))} ${text}`,
    block: (lines) => lines.map(printable),
  });
}

export function historyMarkdown(history: History): string[] {
  const fenceFor = (text: string, least: number): string =>
    "`".repeat(
      (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least),
    );
  const block = (lines: readonly string[]): string[] => {
    const fence = fenceFor(lines.join("\n"), 3);
    return ["", fence, ...lines.map(printable), fence, ""];
  };
  const code = (text: string): string => {
    const fence = fenceFor(text, 1);
    return fence.length > 1
      ? `${fence} ${printable(text)} ${fence}`
      : fence + printable(text) + fence;
  };
  const item = (kind: string, text: string): string =>
    `- ${kind === "warning" ? "⚠️ " : ""}**${kind}** ${text}`;
  return [
    "## Changes in behaviour",
    "",
    ...historyLines(history, { code, heading: (text) => [`### ${text}`, ""], item, block }),
  ];
}
