// An SCXML document as a chart.
import { isHistory, isInside } from "../../chart/model/structure.js";
import { faultyArithmetic } from "../../proving/verifying/findings.js";
import type { Decoded } from "../../syntax/decode.js";
import { type Imported, finish } from "../finish.js";
import { Sketch, type SketchState, blockOf } from "../sketch.js";
import { Content } from "./content.js";
import { DataModel } from "./data.js";
import { withDoneDataAsData } from "./done-data.js";
import { eventsIn, prefixesMatching, prefixesOf } from "./events.js";
import { Script } from "./script.js";
import { Sends } from "./sends.js";
import { StateTree, childrenOf } from "./states.js";
import { Transitions } from "./transitions.js";
import { mayBeReadUnset } from "./unset-data.js";
import { type Element, elementsIn, readXml, wordsOf } from "./xml.js";

/** How far to search for arithmetic that an Int cannot hold, as a number of situations. */
const SITUATIONS_FOR_OVERFLOW = 200;

function checkSettings(sketch: Sketch, document: Element, elements: readonly Element[]): void {
  const { name, attributes, span } = document;
  const [model = "ecmascript", binding] = [attributes.get("datamodel"), attributes.get("binding")];
  if (name !== "scxml")
    sketch.refuse(
      span,
      "A file whose outermost element is not <scxml>",
      "Check the file, and its xmlns.",
    );
  const hasCode = elements.some((each) => each.name === "data" || each.attributes.has("cond"));
  if (hasCode && model !== "ecmascript" && model !== "null")
    sketch.refuse(span, `The data model ${model}`);
  for (const holder of elements.filter((each) => each !== document && binding === "late"))
    for (const inner of childrenOf(holder, "datamodel"))
      sketch.refuse(inner.span, "A state's own data, with late binding,");
  for (const { children } of elements.filter((each) => each.name === "datamodel"))
    for (const child of children.filter((each) => each.name !== "data" && !each.isForeign))
      sketch.refuse(child.span, `<${child.name}>`);
}

/** The transition of an `<initial>` or of a history. */
function defaultTransitionOf(state: SketchState, element: Element): Element | undefined {
  const [holder] = isHistory(state) ? [element] : childrenOf(element, "initial");
  return holder && childrenOf(holder, "transition")[0];
}

/** Whether only its own `<initial>` ever leads into it, so that the content of that can follow its Entry. */
function isEnteredByDefaultAlone(state: SketchState, own: Element, tree: StateTree): boolean {
  const isWithin = (id: string): boolean => {
    const target = tree.byId.get(id);
    return target !== undefined && isInside(target, state);
  };
  return [...tree.elements].every(([holder, element]) => {
    if (holder.kind === "deep history" && holder.parent && isInside(state, holder.parent))
      return false;
    const ways = [
      ...childrenOf(element, "transition"),
      defaultTransitionOf(holder, element) ?? own,
    ].filter((each) => each !== own);
    const lists = [...ways.map((each) => wordsOf(each, "target")), wordsOf(element, "initial")];
    // A transition from inside to inside does not enter it at all.
    return lists.every(
      (ids) => !ids.some(isWithin) || (isInside(holder, state) && ids.every(isWithin)),
    );
  });
}

function addBlocks(
  sketch: Sketch,
  tree: StateTree,
  content: Content,
  [state, element]: readonly [SketchState, Element],
): void {
  const first = defaultTransitionOf(state, element);
  const onTheWayIn = content.statementsOf(first?.children ?? []);
  if (
    first &&
    onTheWayIn.length > 0 &&
    (isHistory(state) || !isEnteredByDefaultAlone(state, first, tree))
  )
    sketch.refuse(first.span, "Content that runs only when a state is entered by default");
  for (const [keyword, name, more] of [
    ["Entry", "onentry", onTheWayIn],
    ["Exit", "onexit", []],
  ] as const) {
    const handlers = childrenOf(element, name);
    const statements = [
      ...content.statementsOf(handlers.flatMap(({ children }) => children)),
      ...more,
    ];
    if (statements.length > 0)
      state.lines.push({
        text: `${keyword} ${blockOf(statements)}`,
        span: (handlers[0] ?? element).span,
      });
  }
}

function sketchOf(document: Element, stem: string, script: Script): readonly [Sketch, DataModel] {
  const [sketch, elements] = [
    new Sketch(document.attributes.get("name") ?? stem, document.span),
    elementsIn(document),
  ];
  checkSettings(sketch, document, elements);
  const tree = new StateTree(sketch, document);
  for (const [state, element] of tree.elements) {
    const first = defaultTransitionOf(state, element);
    if (first) state.initial = tree.named(first, "target");
    else if (state.kind === "state") state.initial = tree.named(element, "initial");
  }
  const data = new DataModel(sketch, script, (id) => tree.byId.get(id)?.name);
  data.declare(elements);
  const prefixes = new Set(
    elements.filter(({ name }) => name === "transition").flatMap(prefixesOf),
  );
  const named = eventsIn(elements);
  // An event that no transition of the chart takes is declared in its first state, or else at its top.
  const declaring =
    sketch.states.find(({ kind }) => kind === "state" || kind === "parallel") ?? sketch.root;
  const isTopInUse = declaring === sketch.root || childrenOf(document, "transition").length > 0;
  const events = sketch.nameEvents(named, new Set(isTopInUse ? named : []));
  const sends = new Sends(sketch, tree, events);
  const content = new Content(
    sketch,
    data,
    events,
    sends.carried,
    prefixesMatching("error.execution").some((each) => prefixes.has(each)),
  );
  const transitions = new Transitions(sketch, tree, data, content, events);
  for (const entry of tree.elements) {
    addBlocks(sketch, tree, content, entry);
    if (!isHistory(entry[0])) transitions.addTo(...entry);
  }
  sends.addTimers();
  for (const name of [...events.values()].filter((each) => !transitions.written.has(each)))
    declaring.lines.push({
      text: `${name} [false] nil {}`,
      span: document.span,
      comments: [`This only declares ${name}.`],
    });
  return [sketch, data];
}

async function importWith(
  document: Element,
  stem: string,
  script: Script,
): Promise<Imported | undefined> {
  const [sketch, data] = sketchOf(document, stem, script);
  if (script.needsDoubles && !script.usesDoubles) return undefined;
  const { chart } = await finish(sketch);
  for (const variable of chart.variables) {
    const element = data.unset.get(variable.name);
    if (element && mayBeReadUnset(chart, variable))
      sketch.refuse(
        element.span,
        "Data that may be read while it is still undefined",
        "Give it an expr.",
      );
  }
  const overflows = faultyArithmetic(chart, SITUATIONS_FOR_OVERFLOW).some(
    ({ kind }) => kind === "overflow",
  );
  return overflows ? undefined : finish(sketch);
}

/** `stem` names the chart if the document does not. */
export async function importScxml(source: Decoded, stem: string): Promise<Imported> {
  const document = withDoneDataAsData(readXml(source));
  return (
    (await importWith(document, stem, new Script(false))) ??
    ((await importWith(document, stem, new Script(true))) as Imported)
  );
}
