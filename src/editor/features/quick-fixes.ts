// Quick fixes: the name that was meant, a declaration for one that is missing, and a counterexample as a test.
import { type CodeAction, CodeActionKind } from "vscode-languageserver";
import type { Change, Document } from "../document.js";
import { type Finding, toDiagnostic } from "../findings.js";
import type { Extent, Kind, Mention } from "../symbols/symbols.js";

type Fix = readonly [title: string, change: Change];

const METHODS: readonly Kind[] = ["query", "action", "task"];

function lineStartOf(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** After the item, and any comment that ends its line. It has the item's indentation. */
function lineAfter({ text }: Document, { start, end }: Extent, line: string): Change {
  const rest = /^[ \t]*(\/\/.*)?(?=\n|$)/.exec(text.slice(end))?.[0] ?? "";
  const indentation = /^[ \t]*/.exec(text.slice(lineStartOf(text, start), start))?.[0] ?? "";
  return { start: end + rest.length, end: end + rest.length, text: `\n${indentation}${line}` };
}

function atEnd({ text }: Document, lines: string): Change {
  return {
    start: text.length,
    end: text.length,
    text: `${text.endsWith("\n") ? "" : "\n"}\n${lines}\n`,
  };
}

function suggestionFor({ text }: Document, { hint = "", start, end }: Finding): Fix[] {
  const [, meant] = /^Did you mean (\S+)\?$/.exec(hint) ?? [];
  if (meant === undefined) return [];
  // The problem may cover the dotted name that the word ends, or only the state of a `Map::State`.
  const written = /[\w%]+$/.exec(text.slice(start, end))?.[0] ?? "";
  const qualifier = meant.includes("::")
    ? (/\w+::$/.exec(text.slice(Math.max(start - 200, 0), start))?.[0] ?? "")
    : "";
  return [
    [`Change to ${meant}`, { start: end - written.length - qualifier.length, end, text: meant }],
  ];
}

function declareState(
  document: Document,
  { name, container, choices }: Mention,
): Change | undefined {
  if (document.isChart) {
    // Beside a region, it would be a region too.
    const isRegion = (each = container): boolean =>
      document.text.startsWith("parallel", each?.container?.whole.start ?? Infinity);
    let sibling = container;
    while (sibling && isRegion(sibling)) sibling = sibling.container;
    const isClosed = sibling && document.text[sibling.whole.end - 1] === "}";
    return sibling && isClosed
      ? lineAfter(document, sibling.whole, `state ${name} {}`)
      : atEnd(document, `state ${name} {}`);
  }
  const map = choices[0]?.owner?.();
  const last = document.symbols.declarations.findLast(
    ({ kind, owner }) => kind === "state" && owner === map,
  );
  return last && lineAfter(document, last.whole, `${name} {}`);
}

function declareMethod(document: Document, kind: Kind, { name, args = [] }: Mention): Change {
  const names = args.map(
    (each, index) =>
      (args.findIndex((other) => other.name === each.name) === index && each.name) ||
      `value${args.length > 1 ? index + 1 : ""}`,
  );
  const parameters = args.map(({ type }, index) => `${names[index] ?? ""}: ${type() ?? "String"}`);
  const line = `${kind} ${name}(${parameters.join(", ")})${kind === "query" ? ": Bool" : ""}`;
  const { declarations } = document.symbols;
  const last =
    declarations.findLast((each) => METHODS.includes(each.kind)) ??
    declarations.findLast((each) => each.kind === "variable" || each.kind === "constant");
  if (last) return lineAfter(document, last.whole, line);
  const first =
    declarations.find((each) => !each.container && each.kind !== "chart")?.whole.start ?? 0;
  // Before the first state, and the comments that belong to it.
  const start =
    first - (/(?:^[ \t]*\/\/.*\n)*$(?![^])/m.exec(document.text.slice(0, first))?.[0].length ?? 0);
  return first > 0 ? { start, end: start, text: `${line}\n\n` } : atEnd(document, line);
}

function declarationFor(document: Document, { code, start }: Finding): Fix[] {
  const mention = document.symbols.mentionAt(start);
  if (!mention || !/^unknown-(state|name)$/.test(code) || document.symbols.resolve(mention))
    return [];
  const kinds = mention.choices.map(({ kind }) => kind);
  const kind =
    code === "unknown-state"
      ? "state"
      : mention.args && kinds.find((each) => METHODS.includes(each));
  const change =
    kind === "state"
      ? declareState(document, mention)
      : kind && declareMethod(document, kind, mention);
  return change ? [[`Declare ${kind ?? ""} ${mention.name}`, change]] : [];
}

export function quickFixes(
  document: Document,
  findings: readonly Finding[],
  { start, end }: Extent,
): CodeAction[] {
  return findings
    .filter((each) => each.start <= end && start <= each.end)
    .flatMap((finding) => {
      const asTest: Fix[] =
        finding.test === undefined
          ? []
          : [["Add this run as a test", atEnd(document, finding.test)]];
      return [
        ...suggestionFor(document, finding),
        ...declarationFor(document, finding),
        ...asTest,
      ].map(([title, change], index) => ({
        title,
        kind: CodeActionKind.QuickFix,
        isPreferred: index === 0,
        diagnostics: [toDiagnostic(document, finding)],
        edit: { changes: { [document.uri]: [document.editFor(change)] } },
      }));
    });
}
