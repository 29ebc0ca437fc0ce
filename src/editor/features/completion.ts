import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { makeToken } from "../../syntax/tokens.js";
import { type Token, endOf } from "../../syntax/tree.js";
import type { Document } from "../document.js";
import { ICONS } from "./kinds.js";
import { headOf } from "./navigation.js";

function isInComment({ leading, offset }: Token, at: number): boolean {
  const before = leading.slice(0, leading.length - (offset - at));
  return /\/[/*]/.test(before.replace(/\/\/[^\n]*\n|\/\*[^]*?\*\//g, ""));
}

/** The names and keywords that may stand at the cursor. */
export function completions(document: Document, offset: number): CompletionItem[] {
  const tokens = document.tokens();
  const isWordy = ({ text }: Token): boolean => /^%?[A-Za-z_][\w:]*$/.test(text);
  const found = tokens.findIndex(
    (each) =>
      endOf(each) > offset ||
      (endOf(each) === offset && (isWordy(each) || /^open/.test(each.type))),
  );
  const index = found < 0 ? tokens.length - 1 : found;
  const token = tokens[index] as Token;
  const isOnToken = token.offset < offset || (token.offset === offset && isWordy(token));
  if (isOnToken ? !isWordy(token) : isInComment(token, offset)) return [];
  // A placeholder stands for what is about to be typed, so that the next line is not taken for it.
  if (!isOnToken)
    tokens.splice(
      index,
      0,
      makeToken(
        "word",
        token.leading.slice(0, token.leading.length - (token.offset - offset)),
        "_",
        offset,
      ),
    );
  else if (token.type !== "word") tokens[index] = { ...token, type: "word", text: "_" };
  const { symbols, offers } = document.findNames(tokens, index);

  const typedFrom =
    offset - (/\w*$/.exec(document.text.slice(Math.max(offset - 200, 0), offset))?.[0].length ?? 0);
  const items = new Map<string, CompletionItem>();
  const add = (label: string, kind: CompletionItemKind, detail?: string): void => {
    const start =
      label.startsWith("%") && document.text[typedFrom - 1] === "%" ? typedFrom - 1 : typedFrom;
    if (!items.has(label))
      items.set(label, {
        label,
        kind,
        detail,
        textEdit: document.editFor({ start, end: offset, text: label }),
      });
  };
  for (const place of offers) {
    for (const each of symbols.offeredAt(place))
      // What is being typed may declare itself.
      if (each.start !== tokens[index]?.offset || symbols.mentionsOf(each).length > 1)
        add(each.name, ICONS[each.kind][0], headOf(document, each));
    for (const keyword of (typeof place.keywords === "function"
      ? place.keywords()
      : place.keywords) ?? [])
      add(keyword, CompletionItemKind.Keyword);
  }
  return [...items.values()];
}
