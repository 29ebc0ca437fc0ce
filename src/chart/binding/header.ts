import { startOf, warning } from "../../diagnostics/diagnostic.js";
import type { Import, Language, Named } from "../../model/names.js";
import { type Reporting, stringValueOf } from "../../syntax/literals.js";
import type { Token } from "../../syntax/tree.js";
import type { Chart } from "../model/chart.js";
import { type ImportNode, type ItemNode, namesIn } from "../syntax/tree.js";
import { declaredBy, refuse, spanOfNode } from "./scope.js";
import { LANGUAGES, refuseLanguage } from "./types.js";

/** What follows `%import LANGUAGE`, with a blank before the module. */
const IMPORT_FORMS: Readonly<Record<Language, readonly [pattern: RegExp, example: string]>> = {
  swift: [/^[\w.]+$/, "ShopKit"],
  kotlin: [/^[\w.]+(\.\*)?$/, "com.shop.Order"],
  java: [/^\w+(\.[\w.]+(\.\*)?|\.\*)$/, "com.shop.Order"],
  ts: [/^\w+ .+$/, 'Order "./order"'],
  python: [/^\w+ \.*[A-Za-z_][\w.]*$/, 'Order "shop.order"'],
};

function textOf(path: readonly Token[]): string {
  return path.map(({ text }) => text).join("");
}

function bindImport(node: ImportNode, reporting: Reporting): Import | undefined {
  if (!LANGUAGES.includes(node.language.text)) return refuseLanguage(node.language, reporting);
  const language = node.language.text as Language;
  const [name, from] = [textOf(node.path), node.from && stringValueOf(node.from)];
  const [pattern, example] = IMPORT_FORMS[language];
  const span = spanOfNode(node, reporting);
  return pattern.test(from === undefined ? name : `${name} ${from}`)
    ? { language, name, from, span }
    : refuse(
        reporting,
        "syntax",
        span,
        "Whip cannot read this %import.",
        `Write it as: %import ${language} ${example}`,
      );
}

const LONGEST_TRACE = 10_000;

function bindTraceLength(items: readonly ItemNode[], reporting: Reporting): number | undefined {
  const [first, ...others] = items.filter((item) => item.kind === "trace");
  for (const { keyword } of others)
    refuse(
      reporting,
      "duplicate-directive",
      keyword,
      "This file has a %trace already.",
      "Keep one of them.",
    );
  const length = Number(first?.count.text);
  if (!first || (Number.isInteger(length) && length >= 1 && length <= LONGEST_TRACE))
    return first && length;
  return refuse(
    reporting,
    length > LONGEST_TRACE ? "too-large" : "syntax",
    first.count,
    "A trace has from 1 to 10,000 inputs.",
    "A usual one is: %trace 200",
  );
}

/** What the directives say. */
export function bindHeader(
  items: readonly ItemNode[],
  reporting: Reporting,
): Named & Pick<Chart, "isTypes" | "package" | "access" | "imports" | "traceLength"> {
  const settings = new Map<string, readonly Named[]>();
  for (const node of items.filter((item) => item.kind === "directive")) {
    const { keyword, path } = node;
    const signature = node.inputs ?? node.result;
    if (signature && keyword.text !== "%chart")
      refuse(
        reporting,
        "misplaced",
        signature,
        "Only %chart takes inputs and a result.",
        "Remove this.",
      );
    if (node.was?.[0] && keyword.text !== "%chart")
      refuse(
        reporting,
        "misplaced",
        node.was[0],
        "No snapshot holds this name.",
        "Remove the was.",
      );
    if (settings.has(keyword.text))
      refuse(
        reporting,
        "duplicate-directive",
        keyword,
        `This file has a ${keyword.text} already.`,
        "Keep one of them.",
      );
    else if (textOf(path).includes(keyword.text === "%package" ? "*" : "."))
      refuse(
        reporting,
        "invalid-name",
        node,
        `${textOf(path)} cannot be a name here.`,
        "A name takes A to Z, digits and _.",
      );
    else
      settings.set(
        keyword.text,
        namesIn(path).map((part) => declaredBy(node, part, reporting)),
      );
  }
  const [access] = settings.get("%access") ?? [];
  if (access && access.name !== "public" && access.name !== "internal")
    reporting.problems.push(
      warning(
        "no-effect",
        access.span,
        `%access ${access.name} has no effect in Whip.`,
        "The choices are public and internal.",
      ),
    );
  return {
    ...((settings.get("%types") ?? settings.get("%chart"))?.[0] ?? {
      name: "Chart",
      span: startOf(reporting.source),
    }),
    isTypes: settings.has("%types"),
    package: settings.get("%package") ?? [],
    access,
    traceLength: bindTraceLength(items, reporting),
    imports: items.flatMap((item) => (item.kind === "import" && bindImport(item, reporting)) || []),
  };
}
