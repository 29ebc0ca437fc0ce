// The tree of an SCXML document's states.
import type { ChartState } from "../../chart/model/chart.js";
import type { Sketch, SketchState } from "../sketch.js";
import { type Element, wordsOf } from "./xml.js";

const STATES = ["state", "parallel", "final", "history"];
/** What each element may hold beside states. */
const PARTS: Readonly<Record<string, readonly string[]>> = {
  scxml: ["datamodel", "initial", "transition"],
  state: ["datamodel", "initial", "transition", "onentry", "onexit"],
  parallel: ["datamodel", "transition", "onentry", "onexit"],
  final: ["onentry", "onexit"],
  history: ["transition"],
};

export function childrenOf({ children }: Element, name: string): Element[] {
  return children.filter((child) => child.name === name && !child.isForeign);
}

function kindOf({ name, attributes, children }: Element): ChartState["kind"] {
  if (name === "history" && attributes.get("type") === "deep") return "deep history";
  const isEmpty = name === "parallel" && !children.some((child) => STATES.includes(child.name));
  return isEmpty ? "state" : (name as ChartState["kind"]);
}

export class StateTree {
  /** The root comes first. */
  readonly elements = new Map<SketchState, Element>();
  readonly byId = new Map<string, SketchState>();

  constructor(
    private readonly sketch: Sketch,
    document: Element,
  ) {
    this.addInside(sketch.root, document);
    sketch.nameStates();
  }

  /** The states that an attribute names. */
  named(element: Element, attribute: string): SketchState[] {
    return [...new Set(wordsOf(element, attribute))].flatMap((id) => {
      const state = this.byId.get(id);
      if (!state)
        this.sketch.refuse(
          element.span,
          `The ${attribute} ${id}, which is the id of no state,`,
          "Mend it in the original.",
        );
      return state ?? [];
    });
  }

  private addInside(parent: SketchState, element: Element): void {
    const { sketch } = this;
    this.elements.set(parent, element);
    for (const child of element.children.filter(({ isForeign }) => !isForeign)) {
      const [{ name, span }, id] = [child, child.attributes.get("id")];
      if (!STATES.includes(name) || element.name === "history") {
        if (!PARTS[element.name]?.includes(name)) sketch.refuse(span, `<${name}>`);
        continue;
      }
      const state = sketch.add(
        id ?? `${name}${sketch.states.length + 1}`,
        span,
        kindOf(child),
        parent,
      );
      if (id !== undefined && this.byId.has(id))
        sketch.refuse(span, `A second state with the id ${id}`, "Rename one of them.");
      if (id !== undefined) this.byId.set(id, state);
      this.addInside(state, child);
    }
  }
}
