import { warning } from "../../../diagnostics/diagnostic.js";
import type { Import, Language } from "../../../model/names.js";
import type { Reporting } from "../../../syntax/literals.js";
import { spanOf } from "../../../syntax/tokens.js";
import type { Token } from "../../../syntax/tree.js";
import { hostNamesOf } from "../../model/host-names.js";
import type { Machine } from "../../model/machine.js";

const DOTTED = /^([A-Za-z_]\w*(?:\.[A-Za-z_]\w*){0,200}(?:\.\*)?)$/;

/** What follows `%import LANGUAGE`: the name, and the module that it comes from. */
const FORMS: Readonly<Record<Language, { readonly pattern: RegExp; readonly example: string }>> = {
  swift: { pattern: /^([A-Za-z_][\w.]*)$/, example: "ShopKit" },
  kotlin: { pattern: DOTTED, example: "com.shop.Order" },
  java: { pattern: DOTTED, example: "com.shop.Order" },
  ts: { pattern: /^([A-Za-z_]\w*)\s+"([^"\\]+)"$/, example: 'Order "./order"' },
  python: { pattern: /^([A-Za-z_]\w*)\s+"([A-Za-z_.][\w.]*)"$/, example: 'Order "shop.order"' },
};

function isLanguage(word: string): word is Language {
  return Object.hasOwn(FORMS, word);
}

/**
 * What one `%import` line imports. SMC's form names no language, and often something that only
 * SMC's own code needed. So it counts only where the machine uses its last name.
 */
export function bindImport(
  line: Token,
  machine: Machine,
  { source, problems }: Reporting,
): Import[] {
  const span = spanOf(source, line);
  const text = line.text
    .slice("%import".length)
    .replace(/\s\/\*.*/s, "")
    .trim()
    .replace(/;$/, "");
  const [first = ""] = text.split(/\s/, 1);
  const ignore = (message: string, hint: string): Import[] => {
    problems.push(warning("no-effect", span, message, hint));
    return [];
  };
  if (isLanguage(first)) {
    const { pattern, example } = FORMS[first];
    const [, name, from] = pattern.exec(text.slice(first.length).trim()) ?? [];
    return name === undefined
      ? ignore("Whip cannot read this %import.", `Write it as: %import ${first} ${example}`)
      : [{ language: first, name, from, span }];
  }
  const { values, types } = hostNamesOf(machine);
  const last = text.slice(text.lastIndexOf(".") + 1);
  const isNeeded = text.endsWith(".*")
    ? text.startsWith("java.")
    : text.includes(".") && (values.has(last) || types.has(last) || machine.isPartial);
  return DOTTED.test(text) && isNeeded
    ? (["java", "kotlin"] as const).map((language) => ({ language, name: text, span }))
    : ignore(
        "This %import has no effect in Whip.",
        "Remove it, or name its language, as in: %import kotlin com.shop.*",
      );
}
