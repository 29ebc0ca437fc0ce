// Hover, go to definition, references and the outline.
import type { DocumentSymbol, Hover, Location } from "vscode-languageserver";
import { groupBy } from "../../support/group.js";
import { commentsAbove } from "../../syntax/comments-above.js";
import type { Document } from "../document.js";
import type { Documents } from "../documents.js";
import type { Declaration, Extent } from "../symbols/symbols.js";
import { ICONS } from "./kinds.js";

const LONGEST_HEAD = 500;

export function declarationAt({ symbols }: Document, offset: number): Declaration | undefined {
  const mention = symbols.mentionAt(offset);
  return mention && symbols.resolve(mention);
}

/** The document itself, or the used one that has this declaration. */
function homeOf(document: Document, declaration: Declaration): Document {
  if (document.used.length === 0) return document;
  return document.withUsed.slice(1).find(({ symbols }) => symbols.has(declaration)) ?? document;
}

/** The documents that may mention it. */
export function documentsWith(
  documents: Documents,
  document: Document,
  declaration: Declaration,
): Promise<Document[]> {
  // A parent may name nearly anything of its child's.
  return declaration.kind !== "local"
    ? documents.withUsers(homeOf(document, declaration))
    : Promise.resolve([document]);
}

/** What it is, as its source has it, on one line. */
export function headOf(document: Document, declaration: Declaration): string {
  const { kind, name, owner, whole, start, headEnd, type } = declaration;
  const { text } = homeOf(document, declaration);
  if (kind === "value") return `${owner?.name ?? ""}.${name}`;
  if (kind === "local") return type === undefined ? name : `${name}: ${type}`;
  const head = text
    .slice(whole.start, Math.min(headEnd, whole.start + LONGEST_HEAD))
    .replace(/\s*\n\s*/g, " ");
  return whole.start === start ? `${kind} ${head}` : head;
}

export function hover(document: Document, offset: number): Hover | undefined {
  const [mention, found] = [document.symbols.mentionAt(offset), declarationAt(document, offset)];
  const builtIn = mention && document.symbols.explanationOf(mention);
  if (builtIn) return hoverOver(document, mention, builtIn.head, [builtIn.summary]);
  if (!mention || !found) return undefined;
  const place =
    (found.kind === "state" && found.container && `Inside ${found.container.name}.`) || "";
  const comments = commentsAbove({
    source: { path: document.name, text: homeOf(document, found).text },
    ...found.whole,
  });
  return hoverOver(document, mention, headOf(document, found), [comments.join("\n"), place]);
}

function hoverOver(
  document: Document,
  mention: Extent,
  head: string,
  paragraphs: readonly string[],
): Hover {
  // The source's own text stays text.
  const fence = "`".repeat(
    Math.max(2, ...(head.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  const prose = paragraphs
    .filter(Boolean)
    .map((text) => text.replace(/[\\`*_[\]<>&#~|!]/g, "\\$&"));
  return {
    range: document.rangeOf(mention),
    contents: {
      kind: "markdown",
      value: [`${fence}whip\n${head}\n${fence}`, ...prose].join("\n\n"),
    },
  };
}

function locationOf(document: Document, extent: Extent): Location {
  return { uri: document.uri, range: document.rangeOf(extent) };
}

export function definition(document: Document, offset: number): Location | undefined {
  const found = declarationAt(document, offset);
  return found && locationOf(homeOf(document, found), found);
}

export async function references(
  documents: Documents,
  document: Document,
  offset: number,
  withDeclaration: boolean,
): Promise<Location[]> {
  const found = declarationAt(document, offset);
  if (!found) return [];
  const home = homeOf(document, found);
  return (await documentsWith(documents, document, found)).flatMap((each) =>
    each.symbols
      .mentionsOf(found)
      .filter(({ start }) => withDeclaration || each !== home || start !== found.start)
      .map((mention) => locationOf(each, mention)),
  );
}

export function outline(document: Document): DocumentSymbol[] {
  const shown = document.symbols.declarations.filter(
    ({ kind }) => !/^(chart|parameter|local|event|method)$/.test(kind),
  );
  const isWithin = ({ start }: Declaration, outer?: Declaration): outer is Declaration =>
    outer !== undefined && outer.whole.start <= start && start < outer.whole.end;
  const byParent = groupBy(
    shown.filter((each) => each.kind !== "value" || isWithin(each, each.owner)),
    (each) =>
      [each.container, each.owner].find((outer) => isWithin(each, outer) && outer.name !== ""),
  );
  const inside = (parent: Declaration | undefined): DocumentSymbol[] =>
    (byParent.get(parent) ?? []).map((each) => ({
      name: each.name,
      kind: ICONS[each.kind][1],
      detail: /^\w+/.exec(headOf(document, each))?.[0],
      range: document.rangeOf(each.whole),
      selectionRange: document.rangeOf(each),
      children: inside(each),
    }));
  return inside(undefined);
}
