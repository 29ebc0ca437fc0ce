// An XML file as elements with their places. The parser fetches nothing, and expands no entity but XML's own five.
import { SaxesParser } from "saxes";
import { type Span, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { type Decoded, legacyBytes } from "../../syntax/decode.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";

export interface Element {
  /** Without a prefix, unless it is foreign. */
  readonly name: string;
  /** It is in another namespace than SCXML's, as an editor's notes on layout are. */
  readonly isForeign: boolean;
  /** By their names as written. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: Element[];
  readonly span: Span;
  text: string;
}

const SCXML = "http://www.w3.org/2005/07/scxml";

/** The element and all of SCXML's inside it, in document order. */
export function elementsIn(element: Element, into: Element[] = []): Element[] {
  into.push(element);
  for (const child of element.children) if (!child.isForeign) elementsIn(child, into);
  return into;
}

export function wordsOf({ attributes }: Element, attribute: string): string[] {
  return attributes.get(attribute)?.match(/\S+/g) ?? [];
}

/** Throws a `Failure` for a file that is not well formed. */
export function readXml(source: Decoded): Element {
  const parser = new SaxesParser({ xmlns: true, position: true });
  const spanAt = (start: number, length = 1): Span => ({ source, start, end: start + length });
  const lastAt = (text: string): number =>
    Math.max(source.text.lastIndexOf(text, parser.position - 1), 0);
  const top: Element = {
    name: "",
    isForeign: false,
    attributes: new Map(),
    children: [],
    span: spanAt(0),
    text: "",
  };
  const open = [top];
  const addText = (text: string): void => void ((open.at(-1) ?? top).text += text);

  parser.on("error", ({ message }) => {
    const reason = `This is not well-formed XML: ${message.replace(/^\d+:\d+: /, "")}`;
    throw new Failure([
      error("syntax", spanAt(Math.max(parser.position - 1, 0)), reason, "Mend it in the original."),
    ]);
  });
  parser.on("doctype", (declarations) => {
    if (!declarations.includes("[")) return;
    const message = "A DOCTYPE with declarations of its own cannot be imported.";
    throw new Failure([
      error(
        "cannot-import",
        spanAt(lastAt("<!DOCTYPE"), 9),
        message,
        "Write its entities and defaults out.",
      ),
    ]);
  });
  parser.on("opentag", ({ name, local, uri, attributes }) => {
    const [span, isForeign] = [spanAt(lastAt("<") + 1, name.length), uri !== SCXML && uri !== ""];
    const values = new Map(Object.values(attributes).map((each) => [each.name, each.value]));
    if (open.length > MAX_NESTING) throw new Failure([tooDeep(span)]);
    if (source.hasLegacyBytes && [...values.values()].some((value) => value.includes("\uFFFD")))
      throw new Failure([legacyBytes(span)]);
    const element = {
      name: isForeign ? name : local,
      isForeign,
      attributes: values,
      children: [],
      span,
      text: "",
    };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(source.text).close();
  return top.children[0] ?? top;
}
