// A chart's `Name.done` has no parameters. So a `<donedata>` is rewritten as data that its final state assigns:
//
//   <final><donedata><param name="code" expr="7"/></donedata></final>      Entry { payCode = 7 }
//   <transition event="done.state.pay" cond="_event.data.code == 7"/>      pay.done [payCode == 7]
import { camelCased, capitalized } from "../names.js";
import { doneEventOf } from "./events.js";
import { childrenOf } from "./states.js";
import { type Element, elementsIn, wordsOf } from "./xml.js";

/** Marks such data, which is never read before it is assigned. No XML attribute can have this name. */
export const GIVEN_WHEN_DONE = "given when done";

function made(
  name: string,
  like: Element,
  attributes: Readonly<Record<string, string>>,
  children: Element[] = [],
): Element {
  return {
    name,
    isForeign: false,
    attributes: new Map(Object.entries(attributes)),
    children,
    span: like.span,
    text: "",
  };
}

/** By its name, or under "" for a `<content>`: each value's expression. Undefined for one that has no plain expression. */
function valuesOf(final: Element): Map<string, string> | undefined {
  const values = new Map<string, string>();
  for (const { name, attributes, text, children } of childrenOf(final, "donedata").flatMap(
    (each) => each.children,
  )) {
    const body = text.trim();
    const written =
      name === "content" && children.length === 0 && /^([\w ]+|-?[\d.]+)$/.test(body)
        ? /^(-?[\d.]+|true|false)$/.test(body)
          ? body
          : JSON.stringify(body)
        : undefined;
    const expression = attributes.get("expr") ?? attributes.get("location") ?? written;
    if (expression === undefined || (name !== "param" && name !== "content")) return undefined;
    values.set(attributes.get("name") ?? "", expression);
  }
  return values;
}

function withNames(element: Element, ids: ReadonlyMap<string, string>): Element {
  const rewritten = (text: string): string =>
    text.replace(
      /"[^"]*"|'[^']*'|\b_event\.data\b(?:\.(\w+))?/g,
      (whole, key?: string) => (whole.startsWith("_") ? ids.get(key ?? "") : undefined) ?? whole,
    );
  const attributes = [...element.attributes].map(
    ([key, text]) => [key, key === "cond" || key === "expr" ? rewritten(text) : text] as const,
  );
  return {
    ...element,
    attributes: new Map(attributes),
    children: element.children.map((child) => withNames(child, ids)),
  };
}

/** It changes the document. A `<donedata>` that it leaves, as where two finals give different names, is refused later. */
export function withDoneDataAsData(document: Element): Element {
  const elements = elementsIn(document);
  const taken = new Set(elements.map(({ attributes }) => attributes.get("id")));
  for (const parent of elements.filter((each) =>
    childrenOf(each, "final").some((final) => childrenOf(final, "donedata").length > 0),
  )) {
    const finals = childrenOf(parent, "final").map((final) => ({ final, values: valuesOf(final) }));
    const [keys, ...others] = finals.map(({ values }) => values && [...values.keys()].sort());
    const owner = parent.attributes.get("id") ?? "result";
    // Nothing in the document can read what its top gives.
    if (
      !keys ||
      others.some((each) => !each || (parent !== document && each.join() !== keys.join()))
    )
      continue;
    const ids = new Map<string, string>();
    for (const key of new Set([keys, ...others].flatMap((each) => each ?? []))) {
      let id = `${camelCased(owner).replace(/^[\d_]*/, "")}${capitalized(camelCased(key || "data"))}`;
      while (taken.has(id)) id += "Data";
      taken.add(id);
      ids.set(key, id);
      document.children.push(
        made("datamodel", parent, {}, [made("data", parent, { id, [GIVEN_WHEN_DONE]: "" })]),
      );
    }
    for (const { final, values = [] } of finals) {
      const [origin = final] = childrenOf(final, "donedata");
      const assignments = [...values].map(([key, expr]) =>
        made("assign", origin, { location: ids.get(key) ?? "", expr }),
      );
      final.children.splice(
        0,
        Infinity,
        ...final.children.filter(({ name }) => name !== "donedata"),
        made("onentry", origin, {}, assignments),
      );
    }
    for (const { children } of elements)
      for (const [index, child] of children.entries())
        if (child.name === "transition" && wordsOf(child, "event").join() === doneEventOf(owner))
          children[index] = withNames(child, ids);
  }
  return document;
}
