import type { Problem } from "../../diagnostics/problem.js";
import { count } from "../../diagnostics/wording.js";
import type { Update } from "../update.js";
import { byId, element, refill } from "./dom.js";

const FILTER_FROM = 12;
const TONES: Readonly<Record<string, string>> = {
  "in step": "good",
  held: "warning",
  edited: "warning",
  skipped: "quiet",
};

function badge(problems: readonly Problem[]): HTMLElement[] {
  const severity = problems.some((problem) => problem.severity === "error") ? "error" : "warning";
  const amount = problems.filter((problem) => problem.severity === severity).length;
  return amount > 0 ? [element("b", { className: severity }, count(amount, severity))] : [];
}

/** `failuresOf` counts a source's failed tests and proofs. */
export function showMachines(
  { sources, problems }: Update,
  chosen: string | undefined,
  failuresOf: (name: string) => number,
): void {
  const filter = byId("filter") as HTMLInputElement;
  filter.hidden = sources.length < FILTER_FROM;
  const wanted = filter.hidden ? "" : filter.value.toLowerCase();
  const items = sources
    .filter(({ name, machine = "" }) => `${name} ${machine}`.toLowerCase().includes(wanted))
    .map(({ name, file, machine }) => {
      const link = {
        id: `machine:${name}`,
        href: `#${encodeURIComponent(name)}`,
        ariaCurrent: name === chosen ? "page" : null,
      };
      return element(
        "li",
        {},
        element(
          "a",
          link,
          ...badge(problems.filter((problem) => problem.file === file)),
          ...(failuresOf(name) > 0
            ? [element("b", { className: "error" }, `${failuresOf(name)} failed`)]
            : []),
          machine ?? name.replace(/.*\//, ""),
          element("small", {}, name),
        ),
      );
    });
  refill(byId("machines"), items);
}

export function showCheckouts({ checkouts }: Update, isConnected: boolean): void {
  const items = checkouts.map(({ name, state, detail }) =>
    element(
      "li",
      {},
      isConnected
        ? element("b", { className: TONES[state] ?? "error" }, state)
        : element("b", { className: "quiet" }, "unknown"),
      name === "." ? "this folder" : name,
      element("small", {}, detail === "." ? "" : detail),
    ),
  );
  refill(byId("checkouts"), items);
}

function problemCard({
  severity,
  code,
  message,
  hint,
  file,
  line,
  column,
  excerpt,
}: Problem): HTMLElement {
  const { text = "", start = 0, length = 0 } = excerpt ?? {};
  return element(
    "article",
    { className: severity },
    element(
      "small",
      {},
      `${file === undefined ? "" : `${file}:${line ?? 1}:${column ?? 1} · `}${severity} ${code}`,
    ),
    element("p", {}, element("strong", {}, message), ` ${hint ?? ""}`),
    ...(text === ""
      ? []
      : [
          element(
            "pre",
            {},
            `${line ?? 1} | ${text.slice(0, start)}`,
            element("mark", {}, text.slice(start, start + length) || "\u00A0"),
            text.slice(start + length),
          ),
        ]),
  );
}

/** Those of the chosen source, and those of the project as a whole. */
export function showProblems({ problems, sources }: Update, chosenFile: string | undefined): void {
  const others = new Set(sources.map(({ file }) => file).filter((file) => file !== chosenFile));
  const shown = problems.filter(({ file = "" }) => !others.has(file));
  byId("problems").hidden = shown.length === 0;
  byId("problems").replaceChildren(...shown.map(problemCard));
}
